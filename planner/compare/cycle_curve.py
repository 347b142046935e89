"""What the wheel's sequence would cost at other cycle lengths."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planner.compare.refit import refit, thinning
from planner.wheel import Pricing, Problem

STRETCHES = 2 ** (np.arange(-8, 9) / 8)  # from half the wheel's cycle to twice it
FLAT = 0.02


def cycle_curve(problem: Problem, pricing: Pricing) -> list[Pricing]:
    """The best lots and timing at each length that the line's time and lot limits allow, shortest first."""
    cycles = (STRETCHES[:: thinning(pricing.wheel)] * pricing.cycle_hours).tolist()
    points = (refit(replace(problem, cycles=(cycle,), max_cycle=None), pricing.wheel) for cycle in cycles)
    return [point for point in points if point]


def flat_range(curve: Sequence[Pricing], cost_per_hour: float) -> tuple[float, float] | None:
    """The shortest and the longest cycle that cost at most `FLAT` more, interpolated between the points."""
    if len(curve) < 2:
        return None
    cycles = np.linspace(curve[0].cycle_hours, curve[-1].cycle_hours, 1001)
    costs = np.interp(cycles, [each.cycle_hours for each in curve], [each.cost_per_hour for each in curve])
    within = cycles[costs <= cost_per_hour * (1 + FLAT)]
    return (float(within[0]), float(within[-1])) if len(within) > 1 else None
