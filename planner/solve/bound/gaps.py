"""Why a model cannot keep to a few cheap neighbours: all other work must fit into its gaps.

Take a set of models that holds model i, and let the wheel leave the set y times an hour. Then at most y of
i's gaps an hour hold all the work outside the set. If y is small, those gaps are long, and so is i's stock.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.solve.bound.rates import Flags
from planner.wheel import Floats

LARGEST_SET = 50
LONGEST_GAP = 4  # in mean gaps; where a cut touches when the wheel never leaves the set


@dataclass(frozen=True)
class GapCut:
    """`squared gaps >= level - per_run * runs - per_exit * exits`, all an hour."""

    model: int
    inside: Flags
    level: float
    per_run: float
    per_exit: float


def gap_cuts(flows: Floats, runs: Floats, squares: Floats, busy: Floats, work: Floats) -> Iterator[GapCut]:
    """For each model, the most violated cut among sets grown from it along the heaviest flows.

    `work` is each model's share of the line's time if it is surely on the wheel, else 0.
    """
    size, everyone = len(runs), np.arange(len(runs))
    links = flows + flows.T
    np.fill_diagonal(links, 0)
    inside, attached = np.eye(size, dtype=np.bool_), links.copy()
    off_runs = np.maximum(0, runs - flows.sum(axis=1))  # an off-wheel run's gap may hold anything
    best: dict[int, GapCut] = {}
    worst = 1e-3 * squares
    for _ in range(min(size - 2, LARGEST_SET)):
        added = np.where(inside, -1, attached).argmax(axis=1)
        inside[everyone, added] = True
        attached += links[added]
        exits = np.where(inside, 0, attached).sum(axis=1) / 2 + off_runs
        outside = np.minimum(1, ~inside @ work / np.maximum(1e-9, 1 - busy))
        long = np.minimum(outside / np.maximum(exits, 1e-12), LONGEST_GAP / runs)
        short = np.minimum(long, (1 - outside) / np.maximum(runs - exits, 1e-12))
        level = 2 * short + 2 * (long - short) * outside
        violation = level - short**2 * runs - (long**2 - short**2) * exits - squares
        for i in np.flatnonzero((violation > worst) & (long > short)):
            worst[i] = violation[i]
            best[int(i)] = GapCut(
                int(i), inside[i].copy(), level[i], short[i] ** 2, long[i] ** 2 - short[i] ** 2
            )
    yield from best.values()
