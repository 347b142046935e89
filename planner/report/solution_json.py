"""The answer of `solve --json`."""

from typing import Any

from planner.solve.options import Options
from planner.solve.paper.nlp import closed_form
from planner.solve.solution import Solution
from planner.wheel import Problem


def solution_json(problem: Problem, options: Options, solution: Solution) -> dict[str, Any]:
    pricing = solution.pricing
    answer: dict[str, Any] = {
        "status": solution.status,
        "cost_per_hour": pricing.cost_per_hour,
        "lower_bound": solution.lower_bound,
        "cycle_hours": pricing.cycle_hours,
        "solve_seconds": solution.solve_seconds,
        "costs": pricing.by_kind,
        "runs": [
            {"model": run.model, "lot": _whole(run.lot), "start": run.start, "end": run.end, "idle": run.idle}
            for run in pricing.runs
        ],
        "off_wheel": [
            {
                "model": rare.model,
                "lot": _whole(rare.lot),
                "cost_per_hour": sum(
                    c.per_hour for c in pricing.costs if c.scope == "off_wheel" and c.model == rare.model
                ),
                "reason": rare.reason,
            }
            for rare in pricing.wheel.off_wheel
        ],
        "notes": list(solution.notes),
    }
    if solution.one_run_cost is not None:
        answer["one_run_cost_per_hour"] = solution.one_run_cost
    if solution.objective is not None:
        answer["objective"] = solution.objective
    if options.method == "nlp":
        answer |= _closed_form_json(problem, answer)
    return answer


def _closed_form_json(problem: Problem, runnable: dict[str, Any]) -> dict[str, Any]:
    """The closed form's lots may be too small to run, so the nearest wheel that can stands beside them."""
    estimate = closed_form(problem)
    runs, start = [], 0.0
    for name, lot in estimate.lots.items():
        end = start + lot * problem.model(name).cycle_time
        runs.append({"model": name, "lot": lot, "start": start, "end": end})
        start = end
    return {
        "cycle_hours": estimate.cycle_hours,
        "objective": estimate.objective,
        "runs": runs,
        "wheel": {key: runnable[key] for key in ("cycle_hours", "runs")},
    }


def _whole(lot: float) -> float:
    return int(lot) if float(lot).is_integer() else lot
