"""Solving a problem file, with no database."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from connector.errors import Fault, InputError
from connector.sources.problem_file import check_problem, read_problem_file
from planner.problem_file import to_problem
from planner.settings.plan import PlanSettings
from planner.solve import solve
from planner.solve.options import Options, Progress
from planner.solve.solution import Solution
from planner.solve.typed import parse_wheel, price_wheel
from planner.wheel import Problem

ProblemSource = str | os.PathLike[str] | Mapping[str, Any]


def solve_file(
    source: ProblemSource,
    given: Mapping[str, Any],
    wheel: str | None = None,
    progress: Progress | None = None,
) -> tuple[Problem, Options, Solution]:
    """Solve under the `given` keys of [plan], or price a typed wheel beside the best one."""
    settings = _checked(given)
    data = (
        check_problem(source, "problem") if isinstance(source, Mapping) else read_problem_file(Path(source))
    )
    problem = to_problem(data.problem)
    problem = replace(
        problem, cycles=settings.cycles or problem.cycles, max_cycle=settings.max_cycle or problem.max_cycle
    )
    if wheel is None:
        solution = solve(problem, settings.options, progress)
    else:
        solution = _typed(problem, wheel, settings.options, progress)
    return problem, settings.options, replace(solution, notes=(*data.warnings, *data.notes, *solution.notes))


def _typed(problem: Problem, wheel: str, options: Options, progress: Progress | None) -> Solution:
    pricing = price_wheel(problem, parse_wheel(wheel, problem))
    # The bound has to cover the typed wheel, whatever kind it is.
    best = solve(problem, Options(lots="average", time_limit=options.time_limit, seed=options.seed), progress)
    note = f"The best wheel found costs {best.pricing.cost_per_hour:.6g} an hour: {best.pricing.wheel}"
    return Solution(pricing, min(best.lower_bound, pricing.cost_per_hour), best.solve_seconds, notes=(note,))


def _checked(given: Mapping[str, Any]) -> PlanSettings:
    try:
        return PlanSettings.model_validate(given)
    except ValidationError as error:
        raise InputError(
            *(
                Fault("options", str(each["loc"][0]), f"{each['input']!r} will not do. {each['msg']}.")
                for each in error.errors()
            )
        ) from None
