"""Seeded small lines of every shape, and their optimum by plain enumeration."""

import math
import random
from dataclasses import replace
from itertools import permutations

from planner.wheel import Changeover, Model, Part, Problem


def random_line(seed, size, *, on_grid=False):
    rng = random.Random(seed)
    stations, load = rng.choice([1, 2, 5, 12, 30]), rng.choice([0.3, 0.6, 0.9, 0.99])
    launch, holding = (rng.choice([1e-6, 1e-2, 1, 1, 1, 1e2, 1e6]) for _ in range(2))
    rates = [rng.randint(1, 8) / 10 if on_grid else rng.uniform(0.1, 1) for _ in range(size)]
    times = [rng.uniform(0.7, 1.3) for _ in rates]
    pace = load / sum(rate * time for rate, time in zip(rates, times, strict=True))
    models = [
        Model(f"M{k}", rate, time * pace, holding * rng.uniform(0.2, 2))
        for k, (rate, time) in enumerate(zip(rates, times, strict=True))
    ]
    stop, forbidden = rng.choice([0, 0.5, 5]), rng.choice([0, 0, 0.3, 0.6])
    changeovers = [
        Changeover(
            a.name, b.name, launch * rng.randint(0, 500), stop * rng.random(), rng.random() < forbidden
        )
        for a, b in permutations(models, 2)
    ]
    part_cost = rng.choice([0, 0.2, 3]) * holding
    parts = [Part("p", m.name, 2, part_cost * rng.random(), rng.choice([0, 8])) for m in models if part_cost]
    problem = Problem(stations, tuple(models), tuple(changeovers), tuple(parts))

    # Limits lie near the cycle that the line would take by itself, so that they bind or just rule it out.
    lost = size * (stop / 3 + (stations - 1) * pace / 12)
    natural = max(math.sqrt(300 * launch / holding), lost / (1 - load), stations / min(rates))
    near = [round(natural * rng.uniform(0.3, 1.5), -1) + 10 for _ in range(3)]
    limited = rng.choice(
        [{"min_lot": near[0] * rates[0]}, {"max_lot": near[0] * rates[0]}, {"lot_multiple": 4}]
    )
    return rng.choice(
        [
            problem,
            problem,
            replace(problem, models=(replace(models[0], **limited), *models[1:])),
            replace(problem, cycles=tuple(near[: rng.randint(1, 3)])),
            replace(problem, max_cycle=near[0]),
            replace(problem, reserved=(1 - load) * rng.random()),
        ]
    )


def enumerate_optimum(problem, lots):
    """The least cost over every sequence and idle place, counted run by run. It may be infinite."""
    first, *others = range(len(problem.models))
    return min(
        _best_cycle(problem, (first, *rest), idle_after, lots)
        for rest in permutations(others)
        for idle_after in range(len(problem.models))
    )


def _best_cycle(problem, order, idle_after, lots):
    q, models = problem.q, [problem.models[i] for i in order]
    arcs = list(zip(order, order[1:] + order[:1], strict=True))
    if not all(problem.allowed[arc] for arc in arcs):
        return math.inf
    least = [float(problem.windows[arc]) for arc in arcs]
    changeovers = sum(float(problem.changeover_costs[arc]) for arc in arcs)

    def cost(cycle):
        pure = [(model.demand_rate * cycle - q) * model.cycle_time for model in models]
        windows, total = list(least), changeovers
        windows[idle_after] += cycle - sum(pure) - sum(least)
        for k, (model, a) in enumerate(zip(models, pure, strict=True)):
            lot = model.demand_rate * cycle
            total += model.holding_cost * (lot * cycle / 2 - (lot - q) * a / 2 - q * a - q * windows[k] / 2)
            for part in problem.parts_of(model.name):
                waiting = windows[k - 1] + a + windows[k] + part.lead_time
                total += lot / 2 * part.holding_cost * part.per_unit * waiting
        return total / cycle

    lost = sum(least) - q * sum(model.cycle_time for model in models)
    low = max(
        lost / (1 - problem.load - problem.reserved), *(problem.min_lots / problem.demand_rates).tolist()
    )
    high = min(problem.max_cycle or 1e12, *(problem.max_lots / problem.demand_rates).tolist())
    cycles = problem.cycles or [_least_of(cost, low, high)]
    if lots == "whole":
        # With rates in tenths and multiples of at most 4, whole lots come round at least every 40 h.
        step = 1 / models[0].demand_rate
        nearest = round(cycles[0] / step)
        cycles = problem.cycles or [k * step for k in range(max(1, nearest - 33), nearest + 34)]
        cycles = [c for c in cycles if all(_is_whole(m.demand_rate * c / m.lot_multiple) for m in models)]
    return min((cost(c) for c in cycles if low * (1 - 1e-9) <= c <= high * (1 + 1e-9)), default=math.inf)


def _least_of(cost, low, high):
    for _ in range(50):
        third = (high / low) ** (1 / 3)
        low, high = (low, high / third) if cost(low * third) < cost(high / third) else (low * third, high)
    return low


def _is_whole(number):
    return abs(number - round(number)) < 1e-5
