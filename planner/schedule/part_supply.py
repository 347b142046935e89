"""The parts of each campaign: how many, when they are needed, and when to release them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime

from planner.schedule.calendar import Calendar
from planner.schedule.plan import Campaign, PartSupply
from planner.schedule.situation import LeadTime, Situation
from planner.wheel import Part, Problem

DIGITS = 9  # of a quantity; 100 x 1.1 is 110


class PartCalls:
    """Hands out what earlier plans have released, before it calls for more."""

    def __init__(self, problem: Problem, calendar: Calendar, situation: Situation) -> None:
        self.problem, self.calendar = problem, calendar
        self._lead_times = situation.lead_times
        self._unclaimed: dict[str, list[PartSupply]] = defaultdict(list)

    def take_back(self, campaign: Campaign) -> None:
        """The released parts of a campaign that will not run as published go to the next that needs them."""
        for supply in self._released(campaign):
            self._unclaimed[supply.part].append(supply)

    def first_release(self, model: str, needed_at: datetime) -> datetime:
        return min(self._releases(model, needed_at).values(), default=needed_at)

    def supplies(self, campaign: Campaign, published: Campaign | None) -> tuple[PartSupply, ...]:
        if published and campaign.model not in self.problem.index:
            return self._as_published(published, campaign)
        own: dict[str, list[PartSupply]] = defaultdict(list)
        for supply in self._released(published) if published else ():
            own[supply.part].append(supply)
        supplies, needed_at = [], campaign.starts_at
        for part, release_at in self._releases(campaign.model, needed_at).items():
            need = round(part.per_unit * campaign.quantity, DIGITS)
            drawn = list(_draw(own[part.part], need))
            if not campaign.running:
                drawn += _draw(self._unclaimed[part.part], need - _total(drawn))
            carried = need if campaign.running else _total(drawn)
            if carried:
                released_at = max((supply.release_at for supply in drawn), default=release_at)
                supplies.append(PartSupply(part.part, carried, released_at, needed_at, carried_forward=True))
            if rest := round(need - carried, DIGITS):
                supplies.append(PartSupply(part.part, rest, release_at, needed_at))
        return tuple(supplies)

    def _as_published(self, published: Campaign, campaign: Campaign) -> tuple[PartSupply, ...]:
        """Of a model that has left the problem, only the last plan still knows the parts."""
        if campaign.quantity != published.quantity:
            return ()  # the rest of a campaign on the line, whose parts are all there
        released = self._released(published)
        return tuple(
            replace(supply, needed_at=campaign.starts_at, carried_forward=supply in released)
            for supply in published.supplies
        )

    def _released(self, campaign: Campaign) -> list[PartSupply]:
        return [supply for supply in campaign.supplies if supply.release_at < self.calendar.as_of]

    def _releases(self, model: str, needed_at: datetime) -> dict[Part, datetime]:
        parts = self.problem.parts_of(model) if model in self.problem.index else ()
        leads = {part: self._leads(part) for part in parts}
        releases = {
            (build_up, order): self._before(self._before(needed_at, build_up), order)
            for build_up, order in set(leads.values())
        }
        return {part: releases[lead] for part, lead in leads.items()}

    def _leads(self, part: Part) -> tuple[LeadTime, LeadTime]:
        given = self._lead_times.get((part.model, part.part))
        return given or ((part.lead_time, "hours"), (part.order_lead_time, "hours"))

    def _before(self, moment: datetime, lead_time: LeadTime) -> datetime:
        amount, unit = lead_time
        if not amount:
            return moment
        if unit == "days":
            return self.calendar.days_before(moment, amount).replace(microsecond=0)
        if unit == "working_days":
            return self.calendar.working_days_before(moment, amount)
        return self.calendar.moment(self.calendar.hours(moment) - amount, "start")


def _draw(released: list[PartSupply], quantity: float) -> Iterator[PartSupply]:
    """Take up to so many off the front of the list."""
    while released and round(quantity, DIGITS) > 0:
        first = released.pop(0)
        if (left := round(first.quantity - quantity, DIGITS)) > 0:
            released.insert(0, replace(first, quantity=left))
        yield replace(first, quantity=min(first.quantity, quantity))
        quantity -= first.quantity


def _total(supplies: Iterable[PartSupply]) -> float:
    return round(sum(supply.quantity for supply in supplies), DIGITS)
