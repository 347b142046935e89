import re
from dataclasses import replace
from itertools import permutations

import pytest

from benchmarks.lines import made_up_line, tight_line
from planner.solve.one_run import solve_one_run
from planner.solve.options import Options
from planner.wheel import Changeover, InfeasibleError, Model, Problem
from tests.planner.solve.one_run.random_lines import random_line
from tests.reference import load_case


def reasons(problem, lots="auto", time_limit=60):
    with pytest.raises(InfeasibleError) as raised:
        solve_one_run(problem, Options(lots=lots, time_limit=time_limit))
    return raised.value.reasons


def with_model(problem, name, **changes):
    return replace(
        problem, models=tuple(replace(m, **changes) if m.name == name else m for m in problem.models)
    )


def forbidding(problem, rule):
    changeovers = (replace(c, forbidden=rule(c.from_model, c.to_model)) for c in problem.changeovers)
    return replace(problem, changeovers=tuple(changeovers))


def three_models(cycle):
    """Runs take 37 h of 40, and the changeovers 1, 1 and, back to the first model, 3 h."""
    models = (Model("A", 0.5, 1.0, 1.0), Model("B", 0.25, 1.0, 1.0), Model("C", 0.175, 1.0, 1.0))
    times = {("A", "B"): 1.0, ("B", "C"): 1.0, ("C", "A"): 3.0}
    changeovers = (Changeover(*arc, 10.0, times.get(arc, 9.0)) for arc in permutations("ABC", 2))
    return Problem(1, models, tuple(changeovers), cycles=(cycle,))


def test_an_overload_says_by_how_much_and_which_models_take_the_time():
    assert reasons(with_model(three_models(40), "B", demand_rate=0.575)) == (
        "The line is loaded to 125%, 25% past its working time, before any changeover. The time goes to "
        "B 57.5%, A 50%, C 17.5%. Cut demand or cycle times by more than 20%, or add more than "
        "25% of working time.",
    )


def test_an_overload_counts_reserved_time_and_sums_up_the_small_models():
    (reason,) = reasons(replace(made_up_line(12, 1), reserved=0.15))
    assert re.search(r"loaded to 105%.* the other 7 [\d.]+%, work off the wheel 15%", reason)


def test_a_full_line_has_no_time_for_changeovers():
    (reason,) = reasons(with_model(three_models(40), "C", demand_rate=0.25))
    assert "loaded to 100%, which leaves nothing for the 5 h" in reason


def test_the_closing_changeover_counts_against_a_fixed_cycle():
    assert reasons(three_models(40.0)) == (
        "A cycle of 40 h, the longest that the cycles setting allows, is too short by 2 h: the runs take "
        "37 h and the quickest round of changeovers, back to the first model, 5 h.",
        "A cycle of 66.6667 h would be enough: add it to cycles (now 40).",
    )


def test_a_wheel_that_fills_its_cycle_exactly_is_feasible():
    assert solve_one_run(three_models(5 / 0.075), Options()).pricing.cycle_hours == pytest.approx(200 / 3)


def test_one_models_smallest_lot_against_anothers_largest_names_both():
    obstacle, remedy = reasons(with_model(load_case("example-1"), "P2", max_lot=16))
    assert re.search(
        "smallest lot of P3 is 5 .* covers 50 h .* max_lot of P2 allows a cycle of only 40 h", obstacle
    )
    assert remedy == "A cycle of 50 h would be enough: raise the max_lot of P2 from 16 to 20."


def test_every_model_whose_lot_limits_cross_is_named():
    line = with_model(
        with_model(load_case("example-1"), "P1", max_lot=4), "P4", min_lot=9, max_lot=11, lot_multiple=6
    )
    first, second = reasons(line)
    assert re.fullmatch("P1 has a max_lot of 4, .* at least 5.", first)
    assert re.fullmatch("P4 has a max_lot of 11, .* at least 12.", second)


def test_listed_cycles_either_side_of_what_would_do_are_explained():
    obstacle, _ = reasons(replace(load_case("example-1"), cycles=(40.0, 80.0), max_cycle=70.0))
    assert obstacle.endswith(
        "at least 50 h, max_cycle allows at most 70 h, and cycles lists none in between."
    )


def test_whole_lots_are_named_when_only_they_are_in_the_way():
    assert "Set lots to average" in reasons(load_case("real-rates-7"), "whole")[0]
    obstacle, _ = reasons(replace(load_case("example-1"), cycles=(55.0,)), "whole")
    assert obstacle.startswith("Lots are whole only in a multiple of 10 h")


@pytest.mark.parametrize("size", [2, 6, 14])
def test_forbidden_changeovers_come_with_the_fewest_that_would_give_a_sequence(size):
    def downhill(before, after):
        return after < before

    line = tight_line(size, 1)
    (reason,) = reasons(forbidding(line, downhill))
    needed = re.findall(r"(M\d+) to (M\d+)", reason)
    assert reason.startswith("The forbidden changeovers leave no sequence")
    assert needed == [(line.models[-1].name, "M01")]
    mended = forbidding(line, lambda *arc: downhill(*arc) and arc not in needed)
    assert [run.model for run in solve_one_run(mended, Options()).pricing.runs] == sorted(line.index)


def test_a_line_with_every_changeover_forbidden_needs_one_for_each_model():
    (reason,) = reasons(forbidding(tight_line(10, 1), lambda *_: True))
    assert len(re.findall(r"M\d+ to M\d+", reason)) == 10


def test_running_out_of_time_is_not_passed_off_as_a_proof():
    line = replace(tight_line(40, 2), max_cycle=1.0, stations=1)
    shortest = float(re.search(r"A cycle of ([\d.]+) h would be enough", reasons(line)[-1])[1])
    assert "ran out of time" in reasons(replace(line, max_cycle=shortest * 0.999), time_limit=1e-9)[-1]


@pytest.mark.parametrize("lots", ["average", "whole"])
def test_every_remedy_is_enough_when_followed(lots):
    followed = 0
    for seed in range(60):
        line = random_line(seed, 3 + seed % 8, on_grid=True)
        line = replace(line, max_cycle=30.0) if seed % 2 else line
        try:
            solve_one_run(line, Options(lots=lots))
            continue
        except InfeasibleError as error:
            remedy = error.reasons[-1]
        if not (cycle := re.match(r"A cycle of ([\d.]+) h would be enough: \w", remedy)):
            assert "Allowing" in remedy or "Raise max_lot" in remedy, seed
            continue
        if "add it to cycles" in remedy:
            line = replace(line, cycles=(*line.cycles, float(cycle[1])))
        for hours in re.findall(r"max_cycle from \S+ to ([\d.]*\d)", remedy):
            line = replace(line, max_cycle=float(hours))
        for name, lot in re.findall(r"max_lot of (\w+) from \S+ to (\d+)", remedy):
            line = with_model(line, name, max_lot=int(lot))
        assert solve_one_run(line, Options(lots=lots)).status == "optimal", seed
        followed += 1
    assert followed > 10
