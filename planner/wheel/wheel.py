"""A wheel, as a solver or a planner proposes it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Run:
    model: str
    lot: float
    idle: float = 0.0  # hours added to the window after the run


@dataclass(frozen=True)
class OffWheel:
    """A rare model: one lot is slotted in whenever its stock calls for it."""

    model: str
    lot: float
    reason: str = ""


@dataclass(frozen=True)
class Wheel:
    """A cyclic list of runs in launch order. A model may have several."""

    runs: tuple[Run, ...]
    off_wheel: tuple[OffWheel, ...] = ()

    def __str__(self) -> str:
        return " ".join(f"{run.model}:{round(run.lot, 1):.12g}" for run in self.runs)
