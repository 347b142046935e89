"""The way in to the paper's methods."""

import time
from dataclasses import replace

from planner.solve.one_run.diagnosis import check_load
from planner.solve.options import Options
from planner.solve.paper.nlp import solve_nlp
from planner.solve.solution import Solution
from planner.wheel import Problem, UnsupportedError


def solve_paper(problem: Problem, options: Options) -> Solution:
    """The wheel of `options.method`, priced exactly.

    The bound is our own solver's: the paper's objectives and its largest lot would each give a false one.
    """
    check_load(problem)
    if (options.max_runs or 0) > len(problem.models):
        raise UnsupportedError(
            f"The method {options.method} runs each model once, and max_runs is {options.max_runs}. "
            "Leave max_runs out, or use the method wheel."
        )
    method = solve_nlp
    if options.method != "nlp":
        from planner.solve.paper.minlp import solve_minlp  # Pyomo is slow to load

        method = solve_minlp
    started = time.monotonic()
    solution = method(problem, options)
    lower_bound = min(solution.lower_bound, solution.pricing.cost_per_hour)
    return replace(solution, lower_bound=lower_bound, solve_seconds=time.monotonic() - started)
