"""The three methods of Cafaro et al., as the paper prints them."""

from planner.solve.paper.methods import solve_paper

__all__ = ["solve_paper"]
