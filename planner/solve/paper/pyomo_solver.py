"""Hands the paper's program to a Pyomo solver and reads its answer."""

from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module

import numpy as np
import pyomo.environ as pyo
from pyomo.common.log import LoggingIntercept

from planner.solve.options import Options
from planner.solve.paper.equations import build_minlp
from planner.solve.solution import PROVEN_GAP
from planner.wheel import Ints, Problem, UnsupportedError

with suppress(ImportError):  # Pyomo would load it in the middle of the timed solve
    import_module("pyscipopt")


@dataclass(frozen=True)
class MinlpAnswer:
    order: Ints
    cycle: float
    objective: float


def run_solver(problem: Problem, options: Options, largest_lot: int) -> MinlpAnswer:
    with LoggingIntercept(module="pyomo"):  # its warnings would go to standard output
        solver = _solver(options.solver)
        program = build_minlp(problem, largest_lot, approximate=options.method == "minlp-approx")
        try:
            results = solver.solve(program, load_solutions=False, timelimit=options.time_limit)
        except Exception as error:  # each solver's plug-in has errors of its own
            raise UnsupportedError(
                f"The solver {options.solver!r} failed on a mixed-integer nonlinear program: "
                f"{' '.join(str(error).split())[:200]}. Name another, such as scip_direct."
            ) from error
        if len(results.solution):
            program.solutions.load_from(results)
    if program.T.value is None:
        raise UnsupportedError(
            f"The solver {options.solver!r} ended with no wheel ({results.solver.termination_condition}), "
            "though the line has one. Raise time_limit, or use the method wheel."
        )
    order = [max(program.I, key=lambda i: program.y[k, i].value) for k in program.not_first]
    lot = round(program.N[program.runs.last()].value)
    return MinlpAnswer(np.array(order), lot / problem.models[0].demand_rate, float(pyo.value(program.z)))


def _solver(name: str) -> pyo.SolverFactory:
    solver = pyo.SolverFactory(name)
    if not solver.available(exception_flag=False):
        raise UnsupportedError(
            f"The Pyomo solver {name!r} is unknown or not installed. For SCIP, install taktwheel with its "
            "scip extra and name scip_direct."
        )
    if "rel_gap" in getattr(solver, "config", ()):  # older plug-ins keep their solver's default gap
        solver.config.rel_gap = PROVEN_GAP
    return solver
