from dataclasses import replace

import pytest

from benchmarks.lines import made_up_line
from planner.solve.one_run import solve_one_run
from planner.solve.options import Options
from planner.solve.paper import solve_paper
from planner.solve.paper.nlp import closed_form
from planner.solve.paper.pyomo_solver import run_solver
from planner.wheel import InfeasibleError, Model, Problem, UnsupportedError
from tests.reference import load_case

EXAMPLE = load_case("example-1")
MINLP = Options(method="minlp")


def on_a_grid(size, seed, stations, load):
    line = made_up_line(size, seed, stations=stations, parts=seed % 2 == 0, changeover_times=False)
    rates = [round(model.demand_rate, 1) for model in line.models]
    pace = load / (line.cycle_times @ rates)
    models = (
        replace(m, demand_rate=r, cycle_time=m.cycle_time * pace)
        for m, r in zip(line.models, rates, strict=True)
    )
    return replace(line, models=tuple(models))


def test_the_closed_form_gives_the_papers_cycle_and_lots():
    form = closed_form(EXAMPLE)
    assert form.cycle_hours == pytest.approx(43.043, abs=1e-3)
    assert form.lots == pytest.approx({"P1": 12.9, "P2": 17.2, "P3": 4.3, "P4": 12.9}, abs=0.05)
    assert form.objective == pytest.approx(2 * (680 + 620 + 580 + 660) / 3 / form.cycle_hours)


def test_nlp_is_priced_as_the_nearest_wheel_that_can_be_run():
    stretched = solve_paper(EXAMPLE, Options(method="nlp"))
    assert stretched.pricing.cycle_hours == pytest.approx(50)
    line = load_case("half-idle-6")
    solution = solve_paper(line, Options(method="nlp"))
    assert solution.pricing.cycle_hours == pytest.approx(closed_form(line).cycle_hours)
    assert solution.objective == closed_form(line).objective
    assert (solution.status, solution.lower_bound) == ("feasible", pytest.approx(185.0236195))


def test_nlp_takes_a_sole_model_and_refuses_free_stock():
    sole = Problem(3, (Model("A", 0.5, 1.0, 1.0),), ())
    assert str(solve_paper(sole, Options(method="nlp")).pricing.wheel) == "A:3"
    with pytest.raises(UnsupportedError, match="no finite cycle"):
        closed_form(replace(EXAMPLE, models=tuple(replace(m, holding_cost=0.0) for m in EXAMPLE.models)))


def test_minlp_gives_the_papers_wheel_for_example_1_in_silence(capfd):
    solution = solve_paper(EXAMPLE, replace(MINLP, largest_lot=30))
    assert (str(solution.pricing.wheel), solution.status) == ("P1:15 P4:15 P2:20 P3:5", "optimal")
    assert solution.pricing.cost_per_hour == pytest.approx(37.926624)
    assert capfd.readouterr() == ("", "")


def test_the_approximation_gives_the_papers_objective_beside_the_exact_cost():
    solution = solve_paper(EXAMPLE, Options(method="minlp-approx"))
    assert solution.objective == pytest.approx(37.52, abs=0.005)
    assert solution.pricing.cost_per_hour == pytest.approx(37.926624)


@pytest.mark.parametrize(
    ("size", "seed", "stations", "load"),
    [(1, 2, 4, 0.5), (2, 1, 30, 0.3), (2, 2, 5, 0.99), (2, 3, 1, 0.6), (3, 2, 3, 0.9), (3, 6, 12, 0.9)],
)
def test_the_printed_equations_have_the_optimum_of_our_own_solver(size, seed, stations, load):
    line = on_a_grid(size, seed, stations, load)
    ours = solve_one_run(line, Options(lots="whole")).pricing
    theirs = run_solver(line, MINLP, 2 * round(max(run.lot for run in ours.runs)))
    assert theirs.objective == pytest.approx(ours.cost_per_hour, rel=2e-4)
    assert theirs.cycle == pytest.approx(ours.cycle_hours)


def test_the_default_largest_lot_covers_a_cycle_far_beyond_the_closed_forms():
    line = on_a_grid(2, 1, 30, 0.99)
    solution = solve_paper(line, MINLP)
    assert solution.pricing.cycle_hours > 3 * closed_form(line).cycle_hours
    assert solution.status == "optimal"


def test_a_largest_lot_that_cuts_off_the_optimum_gives_no_false_proof():
    solution = solve_paper(load_case("two-models"), replace(MINLP, largest_lot=15))
    assert (solution.status, solution.lower_bound) == ("feasible", pytest.approx(46.7757512))
    assert "needs a largest_lot of 21, and it is 15" in solution.notes[-1]


def test_a_largest_lot_that_leaves_no_wheel_says_what_is_enough():
    with pytest.raises(InfeasibleError, match="Raise largest_lot to at least 20"):
        solve_paper(EXAMPLE, replace(MINLP, largest_lot=19))


def test_a_line_beyond_the_equations_is_refused_with_every_reason():
    line = load_case("real-rates-7")
    first, *others = line.changeovers
    line = replace(
        line,
        models=(replace(line.models[0], min_lot=50, max_lot=90, lot_multiple=5), *line.models[1:]),
        changeovers=(replace(first, forbidden=True, time=1.0), *others),
        cycles=(40.0,),
    )
    words = (
        "changeover times.*forbidden.*min_lot.*max_lot.*lot_multiple.*cycles.*whole lots in no usable cycle"
    )
    with pytest.raises(UnsupportedError, match=words):
        solve_paper(line, MINLP)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"lots": "average"}, "whole lots only"),
        ({"max_runs": 7}, "runs each model once"),
        ({"solver": "no_such_solver"}, "'no_such_solver' is unknown or not installed"),
        ({"solver": "highs"}, "'highs' failed on a mixed-integer nonlinear program"),
        ({"time_limit": 1e-6}, "ended with no wheel"),
    ],
)
def test_options_that_minlp_cannot_meet_are_refused_in_silence(changes, words, capfd):
    with pytest.raises(UnsupportedError, match=words):
        solve_paper(EXAMPLE, replace(MINLP, **changes))
    assert capfd.readouterr() == ("", "")


def test_a_line_too_wide_for_the_program_is_refused_before_it_is_built():
    line = made_up_line(31, 0, changeover_times=False)
    line = replace(line, models=tuple(replace(model, demand_rate=0.02) for model in line.models))
    with pytest.raises(UnsupportedError, match="31 models, and the method minlp takes at most 30"):
        solve_paper(line, MINLP)
