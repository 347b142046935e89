"""The wheel as the beat that a dated plan falls in with."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

from planner.wheel import Pricing


class Turn(NamedTuple):
    """A run of the wheel."""

    model: str
    lot: float
    hour: float  # of the cycle, at which its pure phase opens
    opening_stock: float  # above the safety stock


@dataclass(frozen=True)
class Rhythm:
    cycle: float
    turns: tuple[Turn, ...]
    off_wheel: dict[str, float]  # the lots

    @classmethod
    def of(cls, pricing: Pricing) -> Self:
        turns = (Turn(run.model, run.lot, run.pure_start, run.opening_stock) for run in pricing.runs)
        return cls(
            pricing.cycle_hours, tuple(turns), {rare.model: rare.lot for rare in pricing.wheel.off_wheel}
        )

    @cached_property
    def positions(self) -> dict[str, list[int]]:
        positions: dict[str, list[int]] = {}
        for position, turn in enumerate(self.turns):
            positions.setdefault(turn.model, []).append(position)
        return positions

    @cached_property
    def lots(self) -> dict[str, float]:
        """Each model's largest."""
        on_wheel = {model: max(self.turns[k].lot for k in own) for model, own in self.positions.items()}
        return on_wheel | self.off_wheel

    @cached_property
    def steps_to_next(self) -> dict[int, int]:
        """By position: how many turns later the same model comes again."""
        return {
            position: following - position
            for own in self.positions.values()
            for position, following in pairwise([*own, own[0] + len(self.turns)])
        }

    def hour(self, count: int) -> float:
        """When a turn's pure phase opens, counting turns on through later cycles."""
        cycles, position = divmod(count, len(self.turns))
        return cycles * self.cycle + self.turns[position].hour

    def first_turns(self, entry: int) -> dict[str, tuple[float, Turn]]:
        """Each model's first turn from that position on, with the hours that it comes after that one."""
        counts = reversed(range(entry, entry + len(self.turns)))
        turns = (
            (self.hour(count) - self.hour(entry), self.turns[count % len(self.turns)]) for count in counts
        )
        return {turn.model: (hours, turn) for hours, turn in turns}

    def place(self, model: str, position: int | None) -> int | None:
        """The position for a campaign that had this one, perhaps in another wheel."""
        own = self.positions.get(model)
        if position is None or not own:
            return None
        return min(own, key=lambda k: abs(k - position))

    def longest_gap(self, model: str) -> float:
        """The most hours between two turns of the model; 0 off the wheel."""
        gaps = (self.hour(k + self.steps_to_next[k]) - self.hour(k) for k in self.positions.get(model, ()))
        return max(gaps, default=0.0)
