"""How long a search may go on, and who hears of it."""

import math
import time
from dataclasses import dataclass

from planner.solve.options import Progress


@dataclass(frozen=True)
class Effort:
    deadline: float  # on `time.monotonic`
    seed: int = 0
    progress: Progress | None = None
    gap: float = 1e-5  # a share of the changeover cost, lest heavy stock costs hide a poor sequence
    good_enough: float = 0.0  # the search stops at a tour that costs no more
    ceiling: float = math.inf  # tours that cost more are of no interest

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())
