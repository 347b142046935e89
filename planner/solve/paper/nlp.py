"""The closed form of the paper's section 2.1: one stage, no sequence and no windows."""

import math
from dataclasses import dataclass

import numpy as np

from planner.solve.one_run.diagnosis import check_load
from planner.wheel import Problem, UnsupportedError


@dataclass(frozen=True)
class ClosedForm:
    cycle_hours: float
    lots: dict[str, float]
    objective: float


def closed_form(problem: Problem) -> ClosedForm:
    """Equations 4 and 5. Launching a model costs the mean of the allowed changeovers into it."""
    check_load(problem)
    rates, allowed = problem.demand_rates, problem.allowed
    launches = float(((problem.changeover_costs * allowed).sum(0) / np.maximum(allowed.sum(0), 1)).sum())
    holding = max(0.0, float(problem.holding_costs @ (rates * (1 - rates * problem.cycle_times))))
    if launches and not holding:
        raise UnsupportedError(
            "Every holding_cost is 0, so the paper's closed form has no finite cycle. Give holding costs, "
            "or use the method wheel."
        )
    cycle = math.sqrt(2 * launches / holding) if launches else 0.0
    lots = {model.name: model.demand_rate * cycle for model in problem.models}
    return ClosedForm(cycle, lots, holding * cycle / 2 + (launches / cycle if launches else 0.0))
