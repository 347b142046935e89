"""What new campaigns are planned against: the line, its wheel, and each model's stock and demand."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from planner.schedule.booking import LEEWAY, Booking
from planner.schedule.demand import Demand
from planner.schedule.line import Line
from planner.schedule.rhythm import Rhythm


@dataclass(frozen=True)
class Outlook:
    line: Line
    rhythm: Rhythm
    demand: Mapping[str, Demand]
    stock: Mapping[str, float]  # at the as-of time
    set_up_for: str | None  # the model that the line built last, if there is no firm booking
    position: int | None  # of that run in the wheel
    firm: Sequence[Booking]  # new ones come after these

    @property
    def last_model(self) -> str | None:
        return self.firm[-1].model if self.firm else self.set_up_for

    @property
    def free(self) -> float:
        """The hour from which a new campaign may enter the line."""
        return max(0.0, self.firm[-1].pure_end) if self.firm else 0.0

    def free_for(self, model: str) -> float:
        """Later than `free` if the model would slow a frozen campaign's last units: those leave first."""
        last = self.firm[-1] if self.firm else None
        if last and last.binding and last.pure_end + self.line.window(last.model, model) > last.end + LEEWAY:
            return last.pure_end + self.line.drain_hours(last.model)
        return self.free

    @property
    def next_position(self) -> int:
        """Where the wheel goes on after the firm bookings."""
        guess = self.rhythm.positions.get(self.last_model or "", [-1])[0]
        positions = [guess, self.position, *(booking.position for booking in self.firm)]
        last = [position for position in positions if position is not None][-1]
        return (last + 1) % len(self.rhythm.turns)

    def earliest_hour(self, position: int) -> float:
        """At which that turn's pure phase could open."""
        model = self.rhythm.turns[position].model
        return self.free_for(model) + self.line.window(self.last_model, model)

    @cached_property
    def safety(self) -> dict[str, float]:
        return {model.name: model.safety_stock or 0.0 for model in self.line.problem.models}

    @cached_property
    def floor(self) -> dict[str, float]:
        """The lowest stock to plan for.

        Rounding every lot up would hold half a unit of each model for good, so stock may dip by a fraction.
        With what is sold while a run's first unit is finished, the dip stays short of a whole unit.
        """
        return {
            model.name: self.safety[model.name] - (1 - model.demand_rate * model.cycle_time) / 2
            for model in self.line.problem.models
        }

    @cached_property
    def supply(self) -> dict[str, float]:
        """Each model's stock, and all that the firm bookings have yet to add to it."""
        supply = dict(self.stock)
        for booking in self.firm:
            if booking.model in supply:
                supply[booking.model] += booking.output - booking.finished(self.line.q)
        return supply
