"""Where a plan starts from, and what has to be assumed about it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from planner.schedule.booking import Booking
from planner.schedule.calendar import Calendar
from planner.schedule.carry_over import carry_overs
from planner.schedule.demand import Demand
from planner.schedule.line import Line
from planner.schedule.opening_stock import continued_stock, reconciled_stock, steady_stock
from planner.schedule.outlook import Outlook
from planner.schedule.rhythm import Rhythm
from planner.schedule.situation import Situation
from planner.schedule.wording import some
from planner.wheel import Pricing, Problem


class StartingPoint(NamedTuple):
    outlook: Outlook  # its firm bookings are those under way
    pending: list[Booking]  # what the last plan has still to come
    opening_stock: dict[str, float]  # as given or assumed
    notes: tuple[str, ...]


class _Reading(NamedTuple):
    """One place at which the line may be, and the stock that it would have left."""

    outlook: Outlook
    pending: list[Booking]
    projected: dict[str, float]


def starting_point(
    problem: Problem, pricing: Pricing, calendar: Calendar, situation: Situation
) -> StartingPoint:
    line, rhythm = Line(problem, situation), Rhythm.of(pricing)
    previous = situation.previous
    published = [Booking.of(campaign, calendar) for campaign in (previous.campaigns if previous else ())]
    published = [replace(b, position=rhythm.place(b.model, b.position)) for b in published]
    demand = {
        m.name: Demand.of(m.demand_rate, situation.forecast.get(m.name, {}), calendar) for m in problem.models
    }
    readings = []
    for set_up_for, position, on_line, pending in carry_overs(line, published, situation.running):
        outlook = Outlook(line, rhythm, demand, {}, set_up_for, position, on_line)
        projected = continued_stock(outlook, previous, published, pending, calendar) if previous else {}
        readings.append(_Reading(outlook, pending, projected))
    outlook, pending, projected = _borne_out(readings, situation.stock)
    under_way = outlook.firm

    notes = []
    if situation.stock is not None:
        opening = {model: float(situation.stock.get(model, 0.0)) for model in demand}
        stock = reconciled_stock(outlook, opening, projected, published)
    elif projected:
        notes.append("There is no stock dataset, so stock is taken to be what the last plan projected.")
        opening = stock = projected
        if new := [model for model in demand if model not in projected]:
            notes.append(f"The last plan had no {some(new)}: that stock is taken to last until its turn.")
            opening = stock = steady_stock(replace(outlook, firm=[*under_way, *pending])) | projected
    else:
        notes.append("There is no stock dataset and no plan to go on from, so the steady state is assumed.")
        if outlook.last_model is None:
            outlook = replace(outlook, set_up_for=rhythm.turns[-1].model, position=len(rhythm.turns) - 1)
        opening = stock = steady_stock(replace(outlook, firm=[*under_way, *pending]))
    if outlook.last_model is None:
        notes.append("It is not known what is on the line, so the first campaign has no changeover.")
    return StartingPoint(replace(outlook, stock=stock), pending, opening, tuple(notes))


def _borne_out(readings: Sequence[_Reading], stock: Mapping[str, float] | None) -> _Reading:
    """The first, unless the stock lacks three quarters of what another takes to be unbuilt.

    In doubt a campaign counts as built: to order its parts twice is better than to run without them.
    """
    first = readings[0]
    if stock is None:
        return first

    def lots_apart(reading: _Reading, other: Mapping[str, float]) -> float:
        lots = reading.outlook.rhythm.lots
        return sum(abs(units - other.get(m, 0.0)) / lots[m] for m, units in reading.projected.items())

    misfit = lots_apart(first, stock)
    likely = (r for r in readings[1:] if lots_apart(r, stock) < misfit - lots_apart(r, first.projected) / 2)
    return min(likely, key=lambda reading: lots_apart(reading, stock), default=first)
