"""A wheel's sequence on a changed line, with no search."""

from dataclasses import replace

import numpy as np

from planner.solve.rare import on_wheel_part
from planner.solve.timing.average import average_lots
from planner.solve.timing.sequence import Timing
from planner.wheel import Pricing, Problem, Wheel, evaluate


def thinning(wheel: Wheel) -> int:
    """A refit's time grows with the cube of the runs, so a long wheel gets so many times fewer."""
    return 1 if len(wheel.runs) <= 64 else 2 if len(wheel.runs) <= 128 else 4


def refit(problem: Problem, wheel: Wheel) -> Pricing | None:
    """The best lots and timing, or None if the sequence no longer fits.

    Lots are averages and those off the wheel stay as they are, or rounding would drown a small change.
    """
    part = on_wheel_part(problem, wheel.off_wheel)
    best = average_lots(Timing(part, np.array([part.index[run.model] for run in wheel.runs])))
    return best and evaluate(problem, replace(wheel, runs=best.wheel.runs))
