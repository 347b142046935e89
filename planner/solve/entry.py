"""The one way in to every method."""

import time
from dataclasses import replace

from planner.solve.options import Options, Progress
from planner.solve.solution import Solution
from planner.solve.wheel_method import solve_wheel
from planner.wheel import Problem, UnsupportedError

MODEL_LIMIT = 500
DEFAULTS = Options()


def solve(problem: Problem, options: Options = DEFAULTS, progress: Progress | None = None) -> Solution:
    """The cheapest wheel found, with a lower bound. Raises `InfeasibleError` or `UnsupportedError`."""
    if len(problem.models) >= MODEL_LIMIT:
        raise UnsupportedError(
            f"The line has {len(problem.models):,} models, and the limit is {MODEL_LIMIT - 1}. "
            "Plan families of models, or split the line."
        )
    if options.method == "wheel":
        started = time.monotonic()
        solution = solve_wheel(problem, options, progress)
    else:
        from planner.solve.paper import solve_paper  # only these methods may need Pyomo

        started = time.monotonic()
        solution = solve_paper(problem, options)
    return replace(solution, solve_seconds=time.monotonic() - started)
