"""The exact search for the cheapest wheel with one run a model. docs/solver.md has the method."""

from planner.solve.one_run.solver import solve_one_run

__all__ = ["solve_one_run"]
