"""A lower bound for wheels with any number of runs. docs/wheels.md has the proof."""

from planner.solve.bound.program import lower_bound

__all__ = ["lower_bound"]
