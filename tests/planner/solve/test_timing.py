from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from planner.solve.timing.average import average_lots
from planner.solve.timing.sequence import Timing
from planner.solve.timing.whole import whole_lots
from planner.wheel import InfeasibleError, Run, Wheel, evaluate
from tests.planner.solve.repeats.lines import awkward, changed
from tests.reference import EXPECTED, load_case

EXAMPLE = load_case("example-1")
ORDER = np.array([2, 0, 3, 1, 0, 3, 1])


@pytest.mark.parametrize("name", ["long-line-5", "one-station-6", "nearly-full-6"])
def test_the_best_timed_tour_is_the_proven_one_run_optimum(name):
    line = load_case(name)
    tours = (np.array([0, *rest]) for rest in permutations(range(1, len(line.models))))
    best = min(average_lots(Timing(line, tour)).cost_per_hour for tour in tours)
    assert best == pytest.approx(EXPECTED[name]["cost"], rel=1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_no_small_change_of_lots_idle_time_or_cycle_is_cheaper(seed):
    line = awkward(4, seed)
    line = replace(line, cycles=(), changeovers=tuple(replace(c, forbidden=False) for c in line.changeovers))
    line = replace(line, models=tuple(replace(model, max_lot=None) for model in line.models))
    timing, rng = Timing(line, ORDER), np.random.default_rng(seed)
    best, costs = average_lots(timing), []
    for _ in range(150):
        size = 10 ** rng.uniform(-3, -1)
        cycle = best.cycle_hours * (1 + size * rng.normal() * rng.integers(2))
        lots = np.array([run.lot for run in best.runs]) * np.exp(
            size * rng.normal(size=7) * (rng.random(7) < 0.3)
        )
        lots *= (line.demand_rates * cycle / np.bincount(ORDER, lots))[ORDER]
        idle = np.array([run.idle for run in best.runs]) + size * cycle * rng.random(7) ** 8
        idle *= timing.idle_hours(cycle, lots) / idle.sum()
        try:
            costs.append(
                evaluate(
                    line, Wheel(tuple(map(Run, (run.model for run in best.runs), lots, idle)))
                ).cost_per_hour
            )
        except InfeasibleError:
            continue
    assert min(costs) >= best.cost_per_hour * (1 - 1e-6)


def test_lots_pinned_by_their_limits_arrive_early_where_they_must():
    pricing = average_lots(Timing(changed(EXAMPLE, "P1", min_lot=12, max_lot=12), ORDER))
    own = [run for run in pricing.runs if run.model == "P1"]
    assert [run.lot for run in own] == [12, 12]
    assert pricing.cycle_hours == pytest.approx(80)
    assert max(run.opening_stock for run in own) > 0.5


def test_the_cheapest_of_many_allowed_cycles_is_taken():
    cycles = (30.0, 62.0, 69.0, 80.0, 120.0)
    each = [average_lots(Timing(replace(EXAMPLE, cycles=(hours,)), ORDER)) for hours in cycles]
    best = average_lots(Timing(replace(EXAMPLE, cycles=cycles), ORDER))
    assert each[0] is None
    assert best.cost_per_hour == pytest.approx(min(pricing.cost_per_hour for pricing in each[1:]))


def test_whole_lots_equal_the_best_of_all_nearby_splits():
    timing = Timing(EXAMPLE, ORDER)
    splits = (
        np.array([7.0, a, b, c, 21 - a, 21 - b, 28 - c])
        for a, b, c in product(range(7, 11), range(8, 12), range(12, 16))
    )
    best = min(evaluate(EXAMPLE, timing.best(70, lots)).cost_per_hour for lots in splits)
    assert whole_lots(timing, 71.9).cost_per_hour == pytest.approx(best)
