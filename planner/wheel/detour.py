"""What it takes to slot one run of an off-wheel model in between two runs of the wheel."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from planner.wheel.errors import InfeasibleError
from planner.wheel.problem import Floats, Problem


@dataclass(frozen=True)
class Detour:
    cost: float
    window_before: float
    window_after: float
    added_hours: float  # of windows, net of the one that the detour replaces


def detour(problem: Problem, name: str, on_wheel: Collection[str]) -> Detour:
    """The mean way in and the mean way out, less the cheapest changeover that they could replace.

    Where the run will land is not known in advance, so this depends on no sequence. It is exact where all
    changeovers are alike, and errs on the dear side elsewhere.
    """
    model = problem.index[name]
    others = np.array(sorted(problem.index[other] for other in on_wheel))
    before, after = others[problem.allowed[others, model]], others[problem.allowed[model, others]]
    if not (len(before) and len(after)):
        raise InfeasibleError(
            f"{name} is off the wheel, and every changeover between it and the wheel is forbidden one way. "
            "Allow one each way, or put it on the wheel."
        )
    between = np.ix_(others, others)
    replaceable = problem.allowed[between] | (len(others) == 1)

    def added(matrix: Floats) -> float:
        replaced = matrix[between][replaceable].min() if replaceable.any() else 0.0
        return max(0.0, float(matrix[before, model].mean() + matrix[model, after].mean() - replaced))

    return Detour(
        cost=added(problem.changeover_costs),
        window_before=float(problem.windows[before, model].mean()),
        window_after=float(problem.windows[model, after].mean()),
        added_hours=added(problem.windows),
    )
