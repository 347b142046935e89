"""Keep as much of the last plan as is worth keeping."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from planner.schedule.booking import Booking
from planner.schedule.entry import join_wheel
from planner.schedule.outlook import Outlook

UPSET = 0.25  # the regret of reopening a published campaign
GAIN = 0.2  # the share of the regret that a change must remove besides


def keep_and_extend(
    outlook: Outlook,
    pending: Sequence[Booking],
    *,
    as_of: datetime,
    frozen_until: datetime,
    until: float,
    same_wheel: bool,
) -> list[Booking]:
    """Reopen ever more of the pending campaigns, from the far end, for as long as that pays.

    Frozen ones are never reopened, and those whose parts are released only against a stock-out.
    """
    frozen = _through_last([booking.is_frozen(frozen_until) for booking in pending])
    released = max(frozen, _through_last([booking.is_released(as_of) for booking in pending]))
    counts = {released, (frozen + released) // 2, frozen}
    if same_wheel:
        counts |= {len(pending), max(released, len(pending) * 2 // 3)}

    best, best_count = None, 0
    for count in sorted(counts, reverse=True):
        upset = UPSET * (best_count - count)
        if (
            best
            and not best.regret.shortage
            and (count < released or best.is_good_enough or best.regret.total <= upset)
        ):
            break
        trial = join_wheel(replace(outlook, firm=[*outlook.firm, *pending[:count]]), until)
        if best is None:
            best, best_count = trial, count
        elif count < released and trial.regret.shortage >= (1 - GAIN) * best.regret.shortage:
            continue
        elif trial.regret.total + upset < (1 - GAIN) * best.regret.total:
            best, best_count = trial, count
    assert best is not None
    return best.bookings


def _through_last(flags: Sequence[bool]) -> int:
    return max((count for count, flag in enumerate(flags, 1) if flag), default=0)
