"""The cheapest tour and its proof: by trying all on a small line, by branch and cut on a wide one."""

import math
import time
from dataclasses import dataclass
from functools import cache
from itertools import permutations

import numpy as np

from planner.solve.one_run.costs import Ints, Tour, TourCosts
from planner.solve.options import Progress

ENUMERATED = 8  # models; 5,040 tours are priced in less time than HiGHS takes to load


@dataclass(frozen=True)
class Effort:
    """How long a search may go on, and who hears of it."""

    deadline: float  # on `time.monotonic`
    seed: int = 0
    progress: Progress | None = None
    gap: float = 1e-5
    good_enough: float = -math.inf  # the search stops at a tour that costs no more
    ceiling: float = math.inf  # tours that cost more are of no interest

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())


def search(costs: TourCosts, start: Ints, effort: Effort) -> tuple[Tour, float]:
    """The best tour found, and a bound on all. `start` must be feasible, or the ceiling finite."""
    if costs.size <= ENUMERATED:
        best = costs.cheapest(_all_tours(costs.size))
        return best, best.cost
    from planner.solve.one_run.branch_and_cut import BranchAndCut  # small lines never load HiGHS

    return BranchAndCut(costs, start, effort).run()


@cache
def _all_tours(size: int) -> Ints:
    return np.array([(0, *rest) for rest in permutations(range(1, size))])
