"""Seeded, made-up lines, and plain enumeration to hold the search against."""

from dataclasses import replace
from itertools import product

import numpy as np

from benchmarks.lines import made_up_line
from planner.solve.timing.average import average_lots
from planner.solve.timing.sequence import Timing


def skewed(size, seed):
    return made_up_line(size, seed, skew=1.3, changeover_times=False)


def changed(problem, name, **changes):
    return replace(
        problem, models=tuple(replace(m, **changes) if m.name == name else m for m in problem.models)
    )


def awkward(size, seed):
    """Any number of stations, load and scale of cost, with some lot limits, bans and fixed cycles."""
    rng = np.random.default_rng(seed)
    line = made_up_line(
        size,
        seed,
        stations=int(rng.choice([1, 2, 5, 30])),
        load=rng.choice([0.3, 0.6, 0.9, 0.99]),
        total_rate=rng.choice([1, 5, 40]),
        skew=rng.choice([0, 1, 2, 3]),
        parts=rng.random() < 0.6,
        changeover_times=rng.random() < 0.6,
    )
    money = 10.0 ** rng.choice([-6, 0, 0, 6])
    cycle = max((line.min_lots / line.demand_rates).max(), np.sqrt(300 * size / line.stock_slopes.sum()))

    def sometimes(value):
        return value if rng.random() < 0.2 else None

    models = (
        replace(
            model,
            holding_cost=model.holding_cost * money * (sometimes(0.1) or 1),
            min_lot=sometimes(model.demand_rate * cycle * rng.uniform(0.2, 0.5)),
            max_lot=sometimes(model.demand_rate * cycle * rng.uniform(0.5, 1.5) + line.stations),
        )
        for model in line.models
    )
    changeovers = (
        replace(c, cost=c.cost * money * rng.uniform(0.3, 2), forbidden=rng.random() < 0.08)
        for c in line.changeovers
    )
    return replace(
        line,
        models=tuple(models),
        changeovers=tuple(changeovers),
        parts=tuple(replace(part, holding_cost=part.holding_cost * money) for part in line.parts),
        cycles=sometimes((1.1 * cycle, 1.6 * cycle, 2.5 * cycle)) or (),
    )


def every_wheel(problem, most_runs):
    """The best timing of each sequence that fits, one rotation of each."""
    size = len(problem.models)
    for runs in range(size, most_runs + 1):
        for order in product(range(size), repeat=runs):
            if (
                len(set(order)) == size
                and order == min(order[k:] + order[:k] for k in range(runs))
                and problem.allowed[order, order[1:] + order[:1]].all()
                and (pricing := average_lots(Timing(problem, np.array(order))))
            ):
                yield pricing
