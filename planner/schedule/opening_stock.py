"""The stock to plan from, where no dataset gives it."""

from collections.abc import Sequence
from dataclasses import replace

from planner.schedule.booking import Booking
from planner.schedule.calendar import Calendar
from planner.schedule.layout import Approach, lay_out
from planner.schedule.line import CRUMB
from planner.schedule.outlook import Outlook
from planner.schedule.plan import Plan
from planner.schedule.shift import DAY


def steady_stock(outlook: Outlook) -> dict[str, float]:
    """What the wheel holds as it goes on from the firm bookings; half a lot of an off-wheel model."""
    outlook = replace(outlook, stock=dict.fromkeys(outlook.demand, 0.0))
    entry = outlook.next_position
    hour = outlook.earliest_hour(entry)
    stock = {model: outlook.safety[model] + lot / 2 for model, lot in outlook.rhythm.off_wheel.items()}
    for model, (hours, turn) in outlook.rhythm.first_turns(entry).items():
        needed = outlook.demand[model].by(hour + hours) + turn.opening_stock - outlook.supply[model]
        stock[model] = outlook.safety[model] + max(needed, 0.0)

    # Whole lots take a little longer than the wheel's, and the stock must last until each first one.
    bookings = [*outlook.firm, *lay_out(replace(outlook, stock=stock), Approach(entry, hour), until=0)]
    firsts = {b.model: b for b in reversed(bookings) if b.pure_start > 0 and b.model in stock}
    under_way = replace(outlook, firm=[b for b in outlook.firm if b.pure_start <= 0]).supply
    for model, first in firsts.items():
        needed = outlook.safety[model] + outlook.demand[model].by(first.pure_start) - under_way[model]
        if needed > stock[model] + CRUMB:
            stock[model] = needed
    return stock


def continued_stock(
    outlook: Outlook, previous: Plan, published: Sequence[Booking], calendar: Calendar
) -> dict[str, float]:
    """What the last plan projects for the as-of time, for the models that it knew."""
    yesterday = calendar.day(calendar.as_of) - DAY
    stock = {level.model: level.quantity for level in previous.stock if level.day == yesterday}
    since = calendar.hours(calendar.midnight(yesterday + DAY) if stock else previous.as_of)
    stock = stock or dict(previous.opening_stock)
    for booking in published:
        if booking.model in stock:
            q = outlook.line.q
            stock[booking.model] += booking.output_by(0, q) - booking.output_by(since, q)
    return {
        model: stock[model] + demand.by(since) for model, demand in outlook.demand.items() if model in stock
    }
