"""The cycle lengths that a line's limits and its lot policy leave."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

import numpy as np

from planner.wheel import Floats, Problem

ROUNDING = 1e-9  # relative; a wheel that fits its cycle exactly must not be lost to floating point
LONGEST_WHOLE_CYCLE = 87_600.0  # ten years round the clock; lots that are whole no sooner are of no use


@dataclass(frozen=True)
class Cycles:
    """From `low` to `high`: every length, the multiples of `step`, or those `listed`."""

    low: float
    high: float
    step: float | None = None
    listed: tuple[float, ...] | None = None

    @property
    def empty(self) -> bool:
        return self.low > self.high or self.low == math.inf

    def at_least(self, hours: Floats | float) -> Floats:
        """The shortest cycle from `hours` up, or infinity."""
        cycle = np.maximum(hours, self.low)
        if self.listed is not None:
            cycle = np.array([*self.listed, math.inf])[np.searchsorted(self.listed, cycle * (1 - ROUNDING))]
        elif self.step:
            cycle = np.ceil(cycle * (1 - ROUNDING) / self.step) * self.step
        return np.where(cycle <= self.high * (1 + ROUNDING), np.minimum(cycle, self.high), math.inf)

    def at_most(self, hours: Floats | float) -> Floats:
        """The longest cycle from `hours` down, or 0."""
        cycle = np.minimum(hours, self.high)
        if self.listed is not None:
            cycle = np.array([0.0, *self.listed])[np.searchsorted(self.listed, cycle * (1 + ROUNDING))]
        elif self.step:
            cycle = np.floor(cycle * (1 + ROUNDING) / self.step) * self.step
        return np.where(cycle >= self.low * (1 - ROUNDING), np.maximum(cycle, self.low), 0.0)

    def between(self, low: float, high: float) -> Self:
        return replace(self, low=float(self.at_least(low)), high=float(self.at_most(high)))

    def cheapest(
        self, a: Floats | float, c: Floats | float, shortest: Floats | float = 0.0
    ) -> tuple[Floats, Floats]:
        """The least `a/T + c*T` for a cycle `T` of at least `shortest`, and that `T`. Infinite if none."""
        with np.errstate(divide="ignore", invalid="ignore"):
            first = self.at_least(shortest)
            ideal = np.where(a > 0, np.sqrt(np.divide(a, c)), 0.0)
            ideal = np.maximum(np.minimum(ideal, self.high), first)
            below, above = self.at_most(ideal), self.at_least(ideal)
            cycle = np.where(a / below + c * below <= a / above + c * above, below, above)
            return np.where(first < math.inf, a / cycle + c * cycle, math.inf), cycle


def allowed_cycles(problem: Problem, *, whole: bool) -> Cycles:
    """The cycles that suit the lot limits and settings. Whether the changeovers fit depends on the tour."""
    low = float(problem.min_covers.max())
    high = min(float(problem.max_covers.min()), problem.max_cycle or math.inf)
    step = whole_period(problem) if whole else None
    if step == math.inf:
        return Cycles(math.inf, 0.0)
    if not problem.cycles:
        return Cycles(0.0, math.inf, step).between(
            low, max(low, high) if low <= high * (1 + ROUNDING) else high
        )
    listed = (c for c in problem.cycles if not step or math.isclose(c, round(c / step) * step, rel_tol=1e-7))
    return Cycles(0.0, math.inf, listed=tuple(sorted(listed))).between(low, high)


def whole_period(problem: Problem) -> float:
    """The shortest cycle in which every lot is a whole number of its `lot_multiple`, or infinity."""
    rates = [model.demand_rate / model.lot_multiple for model in problem.models]
    slowest, multiples = min(rates), 1
    for rate in rates:
        ratio = Fraction(rate / slowest).limit_denominator(10**6)
        multiples = math.lcm(multiples, ratio.denominator)
        too_long = multiples > 1 and multiples / slowest > LONGEST_WHOLE_CYCLE
        if too_long or not math.isclose(ratio, rate / slowest, rel_tol=ROUNDING):
            return math.inf
    return multiples / slowest
