"""Bookings become campaigns."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from planner.schedule.booking import LEEWAY, ROUNDING, Booking
from planner.schedule.calendar import Calendar
from planner.schedule.line import Line
from planner.schedule.plan import Campaign


def with_ends(line: Line, bookings: Sequence[Booking], frozen_until: datetime) -> list[Booking]:
    """The last units leave at their own pace, unless the next campaign enters behind them."""
    ended = []
    for booking, following in pairwise(bookings):
        end = booking.pure_end + line.drain_hours(booking.model)
        if following.start < end - ROUNDING:
            end = booking.pure_end + line.window(booking.model, following.model)
        unchanged = booking.published and abs(end - booking.end) <= ROUNDING
        binding = booking.is_frozen(frozen_until) and end <= booking.end + LEEWAY
        if unchanged or binding or booking.pure_end < 0:
            end = booking.end
        ended.append(replace(booking, end=end))
    return ended + list(bookings[-1:])


def to_campaign(
    number: int, booking: Booking, line: Line, calendar: Calendar, frozen_until: datetime
) -> Campaign:
    """Without its parts."""
    starts_at = calendar.moment(booking.start, "start")
    pure_starts_at = calendar.moment(booking.pure_start, "start")
    if booking.published and booking.start < 0:
        starts_at = booking.published.starts_at
    pure_ends_at = max(pure_starts_at, calendar.moment(booking.pure_end))
    changeover = line.changeover(booking.from_model, booking.model)
    return Campaign(
        number,
        booking.model,
        booking.quantity,
        starts_at,
        pure_starts_at,
        pure_ends_at,
        max(pure_ends_at, calendar.moment(booking.end)),
        from_model=booking.from_model,
        changeover_cost=changeover.cost,
        changeover_hours=changeover.time,
        position=booking.position,
        frozen=booking.running or booking.is_frozen(frozen_until) or starts_at < frozen_until,
        running=booking.running,
        on_line=booking.on_line,
    )
