"""The evaluator against a line that is simulated tick by tick, and knows none of its formulas."""

import random
from collections import defaultdict
from itertools import permutations

import numpy as np
import pytest

from planner.wheel import Changeover, Model, Part, Problem, Run, Wheel, evaluate

LAPS = 4  # the first fills the line, and the last empties it


def random_line(seed):
    """A wheel with whole lots, perhaps with repeats, and the facts of its line except the demand."""
    rng = random.Random(seed)
    stations, names = rng.choice([1, 2, 3, 5, 9]), "ABCDE"[: rng.randint(2, 5)]
    while True:
        sequence = list(names) + rng.choices(names, k=rng.randint(0, 4))
        rng.shuffle(sequence)
        if all(a != b for a, b in zip(sequence, sequence[1:] + sequence[:1], strict=True)):
            break
    runs = tuple(
        Run(name, stations + rng.randint(0, 12), rng.choice([0, rng.uniform(0, 9)])) for name in sequence
    )
    takts = {name: rng.uniform(0.2, 2) for name in names}
    changeovers = tuple(
        Changeover(a, b, rng.uniform(10, 500), rng.choice([0, rng.uniform(0, 3)]))
        for a, b in permutations(names, 2)
    )
    parts = tuple(
        Part(part, name, rng.randint(1, 4), rng.uniform(0.01, 0.2), rng.uniform(0, 30))
        for name in names
        for part in rng.sample("xyz", rng.randint(0, 3))
    )
    return stations, runs, takts, changeovers, parts


def simulate(stations, runs, takts, changeovers):
    """For each launch, when its first unit enters and when each of its units leaves.

    All units move on together when the slowest is done. A changeover's stop and the idle time are spread
    over the ticks with two models on the line; with one station there are none, and the line just waits.
    """
    stops = {(c.from_model, c.to_model): c.time for c in changeovers}
    launches = list(runs) * LAPS
    feed = [k for k, run in enumerate(launches) for _ in range(run.lot)]
    line, now = [None] * stations, 0.0
    enters, leaves = {}, defaultdict(list)
    for unit in feed:
        previous, line = line[0], [unit, *line[:-1]]
        enters.setdefault(unit, now)
        present = sorted({k for k in line if k is not None})
        now += max(takts[launches[k].model] for k in present)
        if len(present) == 2 or (stations == 1 and previous not in (None, unit)):
            old = launches[unit - 1]
            now += (stops[old.model, launches[unit].model] + old.idle) / max(1, stations - 1)
        if line[-1] is not None:
            leaves[line[-1]].append(now)
    return enters, leaves


@pytest.mark.parametrize("seed", range(150))
def test_times_and_costs_match_a_simulated_line(seed):
    stations, runs, takts, changeovers, parts = random_line(seed)
    enters, leaves = simulate(stations, runs, takts, changeovers)
    lap = range(len(runs), 2 * len(runs))
    origin = enters[lap.start]
    cycle = enters[lap.stop] - origin
    # With one station the last unit is out before the stop, which the evaluator counts to both runs.
    ends = {
        k: leaves[k][-1] if stations > 1 else leaves[k + 1][0] - takts[runs[(k + 1) % len(runs)].model]
        for k in range(3 * len(runs))
    }
    rates = {name: sum(run.lot for run in runs if run.model == name) / cycle for name in takts}
    models = tuple(Model(name, rates[name], takt, 0.5 + takt) for name, takt in takts.items())

    pricing = evaluate(Problem(stations, models, changeovers, parts), Wheel(runs))

    assert pricing.cycle_hours == pytest.approx(cycle)
    assert [run.start for run in pricing.runs] == pytest.approx([enters[k] - origin for k in lap])
    assert [run.end for run in pricing.runs] == pytest.approx([ends[k] - origin for k in lap])

    def flow(name):
        """Output so far. A unit flows into stock over the tick that ends as it leaves."""
        times, units = [], []
        for k in range(3 * len(runs)):
            if runs[k % len(runs)].model == name:
                built = units[-1] if units else 0
                times += [leaves[k][0] - takts[name], *leaves[k]]
                units += range(built, built + len(leaves[k]) + 1)
        return times, units

    finished = 0.0
    for model in models:
        times, units = flow(model.name)
        start = enters[lap.start + 1]
        grid = np.union1d(
            np.linspace(start, start + cycle, 50), [t for t in times if start < t < start + cycle]
        )
        stock = np.interp(grid, times, units) - model.demand_rate * grid
        finished += model.holding_cost * np.trapezoid(stock - stock.min(), grid) / cycle
    part_stock = sum(
        part.holding_cost
        * np.trapezoid([0, part.per_unit * run.lot, 0], [enters[k] - part.lead_time, enters[k], ends[k]])
        for k, run in zip(lap, runs, strict=True)
        for part in parts
        if part.model == run.model
    )
    costs = {(c.from_model, c.to_model): c.cost for c in changeovers}
    changeover = sum(costs[runs[k - 1].model, run.model] for k, run in enumerate(runs))
    assert pricing.by_kind == pytest.approx(
        {"changeover": changeover / cycle, "finished_stock": finished, "part_stock": part_stock / cycle}
    )
