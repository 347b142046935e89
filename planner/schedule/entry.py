"""Find the way of joining the wheel that prevents stock-outs best, and of those the cheapest."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from planner.schedule.booking import Booking
from planner.schedule.layout import Approach, lay_out
from planner.schedule.outlook import Outlook
from planner.schedule.regret import Judge, Regret

ENTRIES = 4  # tried in full, of those that fit the stock best
ROUNDS = 6
NEGLIGIBLE = 0.2  # regret


class Trial(NamedTuple):
    approach: Approach
    bookings: list[Booking]  # the firm ones, then the new
    regret: Regret


def join_wheel(outlook: Outlook, until: float) -> Trial:
    judge, tried = Judge(outlook), dict[Approach, Trial]()

    def best_with(approaches: Iterator[Approach]) -> Trial:
        for approach in approaches:
            if approach not in tried:
                bookings = [*outlook.firm, *lay_out(outlook, approach, until)]
                tried[approach] = Trial(approach, bookings, judge.regret(bookings))
                if tried[approach].regret.total < NEGLIGIBLE and not tried[approach].regret.shortage:
                    break
        return min(tried.values(), key=lambda trial: round(trial.regret.total, 6))

    best = best_with(_openings(outlook))
    for _ in range(ROUNDS):
        before, best = best, best_with(_remedies(outlook, best))
        if before.regret.total - best.regret.total < NEGLIGIBLE:
            break
    return best


def _openings(outlook: Outlook) -> Iterator[Approach]:
    """Each likely entry, at the last hour that has every model's turn in time, and at the line's first."""
    slacks = [_slacks(outlook, entry) for entry in range(len(outlook.rhythm.turns))]
    ranked = sorted(range(len(slacks)), key=lambda entry: _misfit(outlook, slacks[entry]))
    for entry in dict.fromkeys([outlook.next_position, *ranked[:ENTRIES]]):
        earliest, slack = outlook.earliest_hour(entry), min(slacks[entry].values())
        yield Approach(entry, earliest + max(slack, -_most_hurry(outlook)))
        if slack < 0:
            yield Approach(entry, earliest)


def _slacks(outlook: Outlook, entry: int) -> dict[str, float]:
    """How long each model's stock would outlast its first turn, if the wheel were entered at once."""
    earliest = outlook.earliest_hour(entry)
    return {
        model: outlook.demand[model].exceeds(
            outlook.supply[model] - outlook.safety[model] - turn.opening_stock
        )
        - (earliest + hours)
        for model, (hours, turn) in outlook.rhythm.first_turns(entry).items()
    }


def _misfit(outlook: Outlook, slacks: dict[str, float]) -> tuple[float, float]:
    """The lots that would be lacking, and then those that would be early."""
    wait = max(0.0, min(slacks.values()))
    lots = [(slack - wait) * outlook.demand[m].rate / outlook.rhythm.lots[m] for m, slack in slacks.items()]
    return -sum(min(share, 0.0) for share in lots), sum(min(max(share, 0.0), 1.0) for share in lots)


def _remedies(outlook: Outlook, trial: Trial) -> Iterator[Approach]:
    approach, regret = trial.approach, trial.regret
    if regret.total < NEGLIGIBLE and not regret.shortage:
        return
    yield replace(approach, thrift=0.25 - approach.thrift)
    late = sorted(regret.late, key=regret.late.__getitem__, reverse=True)
    if not late:
        return
    hours = regret.late[late[0]][1]
    for hurry in (hours, 4 * hours, outlook.rhythm.cycle / 2):
        yield replace(approach, hour=approach.hour - min(hurry, _most_hurry(outlook)))
    on_wheel = [model for model in late if model in outlook.rhythm.positions]
    for models in (on_wheel[:1], on_wheel, outlook.rhythm.positions):
        yield replace(approach, expedited=approach.expedited.union(models))
    if regret.shortage:
        yield from (replace(approach, stretch=stretch) for stretch in (1.5, 3.0, math.inf))


def _most_hurry(outlook: Outlook) -> float:
    return 4 * outlook.rhythm.cycle
