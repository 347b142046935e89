import pytest

from connector.errors import InputError
from planner.compare.comparison import what_if
from planner.compare.what_if import check_names, parse_changes
from planner.solve import solve
from planner.solve.options import Options
from tests.reference import load_case

LINE = load_case("example-1")


def changed(problem, figure, text):
    (change,) = parse_changes({figure: [text]})
    return change.apply(problem)


def one_run(problem):
    return solve(problem, Options(one_run=True, lots="average"))


@pytest.mark.parametrize(
    ("text", "rates"),
    [
        ("P1=+15%", [0.345, 0.4, 0.1, 0.3]),
        (" P2 = -50 % ", [0.3, 0.2, 0.1, 0.3]),
        ("x0.5", [0.15, 0.2, 0.05, 0.15]),
        ("*=+100%", [0.6, 0.8, 0.2, 0.6]),
        ("P3=.25", [0.3, 0.4, 0.25, 0.3]),
    ],
)
def test_a_change_is_a_share_a_factor_or_a_value(text, rates):
    assert list(changed(LINE, "demand", text).demand_rates) == pytest.approx(rates)


@pytest.mark.parametrize(("name", "count"), [("P1:P2", 1), ("*:P2", 3), ("P1:*", 3), ("*:*", 12)])
def test_changeovers_are_named_by_either_end(name, count):
    after = changed(LINE, "changeover_cost", f"{name}=-50%")
    assert (after.changeover_costs != LINE.changeover_costs).sum() == count
    assert after.changeover_costs[0, 1] == 100


def test_every_bad_change_is_refused_at_once():
    with pytest.raises(InputError) as refusal:
        parse_changes({"demand": ["50%", "-100%", "P1"], "lead_time": ["-120%", "nan", "x" + "9" * 400]})
    assert [fault.dataset for fault in refusal.value.faults] == ["--demand"] * 3 + ["--lead-time"] * 3


def test_a_change_that_changes_nothing_is_refused():
    with pytest.raises(InputError, match=r"(?s)The nearest is P1\..*no parts to change"):
        check_names(parse_changes({"demand": ["p1=+5%"], "lead_time": ["-10%"]}), [LINE])


def test_a_shorter_lead_time_moves_the_cost_and_not_the_wheel():
    problem = load_case("parts-5")
    before = one_run(problem).pricing
    after = what_if(problem, parse_changes({"lead_time": ["-50%"]}), None, one_run).solution.pricing
    assert str(after.wheel) == str(before.wheel)
    assert before.cost_per_hour - after.cost_per_hour == pytest.approx(problem.constant_cost / 2)


def test_a_change_that_leaves_no_wheel_is_an_answer():
    after = what_if(LINE, parse_changes({"demand": ["+15%"]}), None, one_run)
    assert after.solution is None
    assert after.load == pytest.approx(LINE.load * 1.15)
    assert after.obstacles
