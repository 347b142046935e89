"""The one way in to every method."""

import time
from dataclasses import replace

from planner.solve.one_run import solve_one_run
from planner.solve.options import Options, Progress
from planner.solve.rare import off_wheel_choices, on_wheel_part
from planner.solve.solution import Solution
from planner.wheel import Problem, UnsupportedError, evaluate

MODEL_LIMIT = 500
DEFAULTS = Options()


def solve(problem: Problem, options: Options = DEFAULTS, progress: Progress | None = None) -> Solution:
    """The cheapest wheel found, with a lower bound. Raises `InfeasibleError` or `UnsupportedError`."""
    if len(problem.models) >= MODEL_LIMIT:
        raise UnsupportedError(
            f"The line has {len(problem.models):,} models, and the limit is {MODEL_LIMIT - 1}. "
            "Plan families of models, or split the line."
        )
    if options.method != "wheel":
        from planner.solve.paper import solve_paper

        started = time.monotonic()
        solution = solve_paper(problem, options)
    else:
        started = time.monotonic()
        off_wheel = next(off_wheel_choices(problem))
        solution = solve_one_run(on_wheel_part(problem, off_wheel), options, progress)
        pricing = evaluate(problem, replace(solution.pricing.wheel, off_wheel=off_wheel))
        bound = solution.lower_bound if options.one_run and not off_wheel else problem.constant_cost
        solution = replace(solution, pricing=pricing, lower_bound=bound)
    return replace(solution, solve_seconds=time.monotonic() - started)
