import math
import subprocess
import sys
from dataclasses import replace

import pytest

from benchmarks.lines import made_up_line, tight_line, wide_line
from planner.solve import solve
from planner.solve.one_run import solve_one_run
from planner.solve.options import Options
from planner.wheel import InfeasibleError, Model, Part, Problem, UnsupportedError
from tests.planner.solve.one_run.random_lines import enumerate_optimum, random_line
from tests.reference import EXPECTED, load_case

AVERAGE = Options(lots="average")


def with_each(problem, **changes):
    return replace(problem, models=tuple(replace(model, **changes) for model in problem.models))


@pytest.mark.parametrize("name", [name for name, case in EXPECTED.items() if case["proof"] == "enumeration"])
def test_reference_optima_are_found_and_proven(name):
    solution = solve_one_run(load_case(name), Options(lots=EXPECTED[name]["lots"]))
    assert solution.pricing.cost_per_hour == pytest.approx(EXPECTED[name]["cost"], rel=1e-9)
    assert solution.pricing.cycle_hours == pytest.approx(EXPECTED[name]["cycle"], rel=1e-6)
    assert solution.lower_bound == pytest.approx(EXPECTED[name]["cost"], rel=1e-9)


def test_example_1_gets_the_papers_wheel_with_the_idle_time_after_p4():
    pricing = solve_one_run(load_case("example-1"), Options()).pricing
    assert str(pricing.wheel) == "P1:15 P4:15 P2:20 P3:5"
    assert [run.idle for run in pricing.runs] == pytest.approx([0, 0.605, 0, 0])


@pytest.mark.parametrize("lots", ["average", "whole"])
@pytest.mark.parametrize("size", [1, 2, 3, 4, 5])
def test_random_small_lines_agree_with_plain_enumeration(size, lots):
    for seed in range(100 * size, 100 * size + (60 if size < 5 else 15)):
        problem = random_line(seed, size, on_grid=lots == "whole")
        optimum = enumerate_optimum(problem, lots)
        if optimum == math.inf:
            with pytest.raises(InfeasibleError):
                solve_one_run(problem, Options(lots=lots))
            continue
        solution = solve_one_run(problem, Options(lots=lots))
        assert solution.pricing.cost_per_hour == pytest.approx(optimum, rel=1e-6), seed
        assert optimum * (1 - 1e-6) <= solution.lower_bound <= optimum * (1 + 1e-9), seed


def test_whole_lots_respect_lot_multiples():
    problem = with_each(load_case("example-1"), lot_multiple=4)
    lots = {run.model: run.lot for run in solve_one_run(problem, Options(lots="whole")).pricing.runs}
    assert lots == {"P1": 24, "P2": 32, "P3": 8, "P4": 24}


@pytest.mark.parametrize("size", [4, 9])
def test_auto_takes_whole_lots_just_where_they_cost_at_most_one_percent_more(size):
    taken = []
    for seed in range(8):
        line = made_up_line(size, seed, stations=1, load=0.6, total_rate=0.3 * size, changeover_times=False)
        grid = 20 if seed % 2 else 50
        models = (replace(model, demand_rate=round(model.demand_rate * grid) / grid) for model in line.models)
        line = replace(line, models=tuple(models))
        average, whole, auto = (
            solve_one_run(line, Options(lots=lots)) for lots in ("average", "whole", "auto")
        )
        costs = [each.pricing.cost_per_hour - line.constant_cost for each in (average, whole)]
        taken.append(costs[1] <= 1.01 * costs[0])
        expected = whole if taken[-1] else average
        assert auto.pricing.cost_per_hour == pytest.approx(expected.pricing.cost_per_hour, rel=1e-5)
        assert auto.lower_bound <= average.pricing.cost_per_hour * (1 + 1e-12)
    assert set(taken) == {True, False}


def test_auto_says_what_whole_lots_cost():
    solution = solve_one_run(load_case("two-models"), Options())
    assert [run.lot for run in solution.pricing.runs] == [21, 21]
    line = with_each(load_case("two-models"), lot_multiple=2)
    assert solve_one_run(line, Options()).notes[0].startswith("Whole lots cost 0.")


def test_a_sole_model_runs_its_smallest_lot_with_no_changeover():
    problem = Problem(5, (Model("A", 0.5, 1.0, 2.0),), (), (Part("axle", "A", 2, 0.1),))
    solution = solve_one_run(problem, Options())
    assert (str(solution.pricing.wheel), solution.pricing.cycle_hours, solution.status) == (
        "A:5",
        10,
        "optimal",
    )


def test_a_full_line_has_a_wheel_if_its_changeovers_take_no_time():
    line = made_up_line(10, 1, stations=1, load=1.0, changeover_times=False)
    solution = solve_one_run(line, AVERAGE)
    assert solution.status == "optimal"
    assert not any(run.idle for run in solution.pricing.runs)


@pytest.mark.parametrize("size", [4, 10])
def test_free_changeovers_give_the_shortest_cycle(size):
    line = made_up_line(size, 1, load=0.3, changeover_times=False)
    line = replace(line, changeovers=tuple(replace(each, cost=0.0) for each in line.changeovers))
    for problem in (line, replace(with_each(line, holding_cost=0.0), parts=())):
        solution = solve_one_run(problem, AVERAGE)
        assert solution.status == "optimal"
        assert min(run.lot for run in solution.pricing.runs) == pytest.approx(line.stations)


@pytest.mark.parametrize("size", [4, 10])
def test_free_stock_takes_the_longest_cycle_and_needs_there_to_be_one(size):
    line = with_each(made_up_line(size, 1, parts=False), holding_cost=0.0)
    solution = solve_one_run(replace(line, max_cycle=500.0), AVERAGE)
    assert (solution.status, solution.pricing.cycle_hours) == ("optimal", pytest.approx(500))
    with pytest.raises(UnsupportedError, match="Every holding_cost is 0"):
        solve_one_run(line, AVERAGE)


@pytest.mark.parametrize("shape", [wide_line, tight_line])
def test_with_no_time_at_all_a_wide_line_gets_a_good_wheel_and_a_true_bound(shape):
    line = shape(40, 2)
    optimum = solve_one_run(line, AVERAGE).pricing.cost_per_hour
    hurried = solve_one_run(line, replace(AVERAGE, time_limit=1e-9))
    assert hurried.status == "feasible"
    assert 0.7 * optimum < hurried.lower_bound < optimum <= hurried.pricing.cost_per_hour < 1.03 * optimum


def test_progress_closes_in_on_the_optimum_from_both_sides():
    seen = []
    solution = solve_one_run(wide_line(30, 1), AVERAGE, lambda cost, bound: seen.append((cost, bound)))
    costs, bounds = zip(*seen[:-1], strict=True)
    assert len(set(bounds)) > 2
    assert (list(costs), list(bounds)) == (sorted(costs, reverse=True), sorted(bounds))
    assert bounds[-1] <= solution.pricing.cost_per_hour
    assert seen[-1] == (solution.pricing.cost_per_hour, solution.lower_bound)


def test_the_same_input_gives_the_same_wheel_among_ties():
    line = made_up_line(14, 1, stations=1, parts=False, changeover_times=False)
    line = replace(line, changeovers=tuple(replace(c, cost=c.cost // 300 * 300) for c in line.changeovers))
    assert len({solve_one_run(replace(line), AVERAGE).pricing.wheel for _ in range(3)}) == 1


def test_a_line_of_500_models_is_refused_before_any_work():
    line = Problem(1, tuple(Model(f"M{k}", 0.001, 1.0, 1.0) for k in range(500)), ())
    with pytest.raises(UnsupportedError, match="500 models"):
        solve(line, Options(one_run=True))


def test_a_small_line_loads_no_solver():
    script = (
        "import sys; from benchmarks.lines import wide_line; from planner.solve import solve;"
        "from planner.solve.options import Options;"
        "solve(wide_line(8, 1), Options(one_run=True)); solve(wide_line(8, 1), Options(method='nlp'));"
        "print({'highspy', 'pyomo'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
