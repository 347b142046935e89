"""The searches for a wheel, and their bounds."""

from planner.solve.entry import solve

__all__ = ["solve"]
