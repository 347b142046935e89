"""How to search. What shapes the wheel itself is in `Problem`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

Method = Literal["wheel", "minlp", "minlp-approx", "nlp"]
Lots = Literal["auto", "whole", "average"]
Progress = Callable[[float, float], None]  # called with the best cost and the lower bound so far


@dataclass(frozen=True)
class Options:
    method: Method = "wheel"
    one_run: bool = False
    max_runs: int | None = None  # when given, repeats take any saving
    lots: Lots = "auto"
    time_limit: float = 60.0
    seed: int = 0
    repeat_saving: float = 0.01  # the least share that repeats must save
    largest_lot: int | None = None  # the paper's n_max, for the `minlp` methods
    solver: str = "scip_direct"  # the Pyomo solver of the `minlp` methods
