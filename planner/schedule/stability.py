"""Keep as much of the last plan as is worth keeping."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from planner.schedule.booking import Booking
from planner.schedule.entry import Trial, join_wheel
from planner.schedule.outlook import Outlook

UPSET = 0.25  # the regret of reopening a published campaign
GAIN = 0.2  # the share of the regret that a change must remove besides
MOST_RELIEF = 2.0  # that is asked for a shortage, or one that nothing can cure would hide one that can be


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

    def keeping(count: int) -> Trial:
        return join_wheel(replace(outlook, firm=[*outlook.firm, *pending[:count]]), until)

    kept, *fewer = sorted(counts, reverse=True)
    best = keeping(kept)
    for count in fewer:
        upset, regret = UPSET * (kept - count), best.regret
        if not regret.shortage and (count < released or best.is_good_enough or regret.total <= upset):
            break
        trial = keeping(count)
        relief = min(GAIN * regret.shortage, MOST_RELIEF)
        allowed = count >= released or trial.regret.shortage < regret.shortage - relief
        if allowed and trial.regret.total + upset < regret.total - GAIN * regret.rest - relief:
            best, kept = trial, count
    return best.bookings


def _through_last(flags: Sequence[bool]) -> int:
    return max((count for count, flag in enumerate(flags, 1) if flag), default=0)
