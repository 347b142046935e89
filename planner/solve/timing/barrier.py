"""A primal-dual barrier method for a quadratic cost per cycle over the cycle's length.

HiGHS takes neither the ratio nor a quadratic that is not convex, and ours is both. A point is a vector that
ends in the cycle's length and a 1, so that a row is an affine function of it.
"""

import numpy as np

from planner.wheel import Floats

TIGHT = 1e-9  # a row with less slack than this at the start is an equation
PRECISION = 1e-11
MOST_STEPS = 60


def minimise(form: Floats, rows: Floats, start: Floats) -> Floats:
    """A local minimum of `x @ form @ x / x[-2]` with `rows @ x >= 0`, for a cost and a cycle of about 1.

    The start must leave slack in every row that can have any. Each step stays feasible.
    """
    tight = rows @ start < TIGHT
    free = _free_directions(rows[tight]) if tight.any() else np.eye(len(start))[:, :-1]
    rows = rows[~tight]
    sides, curvature, stretch = rows @ free, free.T @ (form + form.T) @ free, free[-2]
    x, slack = start, rows @ start
    prices = 0.01 / len(slack) / slack
    for _ in range(MOST_STEPS):
        pull = (form @ x + x @ form) / x[-2]
        gradient = pull @ free - pull @ x / 2 / x[-2] * stretch
        gap = float(slack @ prices)
        if gap < PRECISION:
            break
        bend = np.outer(gradient, stretch)
        system = _convex((curvature - bend - bend.T) / x[-2] + (sides.T * (prices / slack)) @ sides)
        # Mehrotra's rule: a step that aims at no gap shows how much of the gap to keep.
        push = sides @ np.linalg.solve(system, -gradient)
        reprice = -prices * (1 + push / slack)
        reach = min(_reach(slack, push), _reach(prices, reprice))
        kept = max(1e-3, float((slack + reach * push) @ (prices + reach * reprice) / gap) ** 2)
        aim = (kept * gap / len(slack) - reach * push * reprice) / slack
        step = np.linalg.solve(system, aim @ sides - gradient)
        push = sides @ step
        reprice = aim - prices * (1 + push / slack)
        reach = min(_reach(slack, push), _reach(prices, reprice))
        x, slack, prices = x + reach * (free @ step), slack + reach * push, prices + reach * reprice
    return x


def _free_directions(equations: Floats) -> Floats:
    """A basis of the steps that keep the equations and the closing 1."""
    sizes, directions = np.linalg.eigh(equations[:, :-1].T @ equations[:, :-1])
    kept = directions[:, sizes < 1e-10]
    return np.vstack([kept, np.zeros(kept.shape[1])])


def _convex(system: Floats) -> Floats:
    """The matrix, with enough added to its diagonal to make it positive definite."""
    shift = 1e-9 + 1e-14 * np.abs(system.diagonal()).max()
    while True:
        shifted: Floats = system + shift * np.eye(len(system))
        try:
            np.linalg.cholesky(shifted)
        except np.linalg.LinAlgError:
            shift = max(10 * shift, 1e-3)
        else:
            return shifted


def _reach(values: Floats, change: Floats) -> float:
    """The share of the change that leaves every value positive."""
    return 0.995 / max(0.995, float((-change / values).max()))
