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
TRIAL_TURNS = 100
MOST_PATIENCE = 8  # turns; a catch-up may have to wait for those that it would starve
NEGLIGIBLE = 0.3  # regret; an approach that is tried later must gain more
GOOD_ENOUGH = 0.02  # regret for each campaign


class Trial(NamedTuple):
    approach: Approach
    bookings: list[Booking]  # the firm ones, then the new
    regret: Regret

    @property
    def is_good_enough(self) -> bool:
        return not self.regret.shortage and self.regret.total < GOOD_ENOUGH * len(self.bookings)


def join_wheel(outlook: Outlook, until: float) -> Trial:
    """The first turns decide, so a short wheel is searched on those alone, unless a later peak hurts."""
    near = outlook.free + outlook.rhythm.cycle * max(3, TRIAL_TURNS / len(outlook.rhythm.turns))
    if near >= until:
        return _search(outlook, until)
    opening = _search(outlook, near)
    whole = _try(Judge(outlook), opening.approach, until)
    is_dated = any(demand.is_dated for demand in outlook.demand.values())
    return _search(outlook, until) if is_dated and whole.regret.shortage > opening.regret.shortage else whole


def _try(judge: Judge, approach: Approach, until: float) -> Trial:
    bookings = [*judge.outlook.firm, *lay_out(judge.outlook, approach, until)]
    return Trial(approach, bookings, judge.regret(bookings))


def _search(outlook: Outlook, until: float) -> Trial:
    judge, tried = Judge(outlook), set[Approach]()

    def attempt(approach: Approach) -> Trial:
        tried.add(approach)
        return _try(judge, approach, until)

    def best_of(best: Trial, approaches: Iterator[Approach]) -> Trial:
        while not best.is_good_enough and (approach := next(approaches, None)):
            if approach not in tried:
                trial = attempt(approach)
                best = trial if trial.regret.total < best.regret.total - NEGLIGIBLE else best
        return best

    openings = _openings(outlook)
    best = best_of(attempt(next(openings)), openings)
    for _ in range(ROUNDS):
        before, best = best, best_of(best, _remedies(outlook, best))
        if best is before:
            break
    return best


def _openings(outlook: Outlook) -> Iterator[Approach]:
    """First the wheel as it goes on, then the entries that fit the stock best."""
    yield from _timings(outlook, outlook.next_position)
    entries = sorted(range(len(outlook.rhythm.turns)), key=lambda k: _misfit(outlook, _slacks(outlook, k)))
    for entry in entries[:ENTRIES]:
        yield from _timings(outlook, entry)


def _timings(outlook: Outlook, entry: int) -> Iterator[Approach]:
    """The last hour that has every turn in time; if that is past, also the line's first."""
    earliest, slacks = outlook.earliest_hour(entry), _slacks(outlook, entry)
    # The fraction by which stock may dip is for rounding, not for waiting: on the whole, none is to be used.
    rates = {model: outlook.demand[model].rate for model in slacks}
    spare = sum(slacks[m] * rate + outlook.floor[m] - outlook.safety[m] for m, rate in rates.items())
    slack = min(*slacks.values(), spare / sum(rates.values()))
    yield Approach(entry, earliest + max(slack, -_most_hurry(outlook)))
    if slack < 0:
        yield Approach(entry, earliest)


def _slacks(outlook: Outlook, entry: int) -> dict[str, float]:
    """How long each model's stock would outlast its first turn, if the wheel were entered at once."""
    earliest, slacks = outlook.earliest_hour(entry), {}
    for model, (hours, turn) in outlook.rhythm.first_turns(entry).items():
        spare = outlook.supply[model] - outlook.floor[model] - turn.opening_stock
        slacks[model] = outlook.demand[model].exceeds(spare) - earliest - hours
    return slacks


def _misfit(outlook: Outlook, slacks: dict[str, float]) -> tuple[float, float]:
    """The lots that would be lacking, and then those that would be early."""
    wait = max(0.0, min(slacks.values()))
    lots = [(slack - wait) * outlook.demand[m].rate / outlook.rhythm.lots[m] for m, slack in slacks.items()]
    return -sum(min(share, 0.0) for share in lots), sum(min(max(share, 0.0), 1.0) for share in lots)


def _remedies(outlook: Outlook, trial: Trial) -> Iterator[Approach]:
    """Skip small lots, wait or hurry, let models out of turn, or spread a catch-up over several lots."""
    approach, regret = trial.approach, trial.regret
    yield replace(approach, thrift=0.25)
    yield replace(approach, hour=approach.hour + outlook.rhythm.cycle / 4)
    late = sorted(regret.late, key=regret.late.__getitem__, reverse=True)
    if not late:
        return
    yield replace(approach, thrift=0.0)
    hours = regret.late[late[0]][1]
    for hurry in (hours, 4 * hours, outlook.rhythm.cycle / 2):
        yield replace(approach, hour=approach.hour - min(hurry, _most_hurry(outlook)))
    on_wheel = [model for model in late if model in outlook.rhythm.positions]
    for models in (on_wheel[:1], on_wheel, outlook.rhythm.positions):
        yield replace(approach, expedited=approach.expedited.union(models))
    if regret.shortage:
        first = approach.expedited.union(on_wheel[:1])
        turns = range(min(len(outlook.rhythm.turns), MOST_PATIENCE))
        yield from (replace(approach, expedited=first, patience=turn) for turn in turns)
        yield replace(approach, stretch=1.5, stretched=len(outlook.rhythm.turns))
        yield from (replace(approach, stretch=factor, stretched=math.inf) for factor in (1.5, 3.0, math.inf))


def _most_hurry(outlook: Outlook) -> float:
    return 4 * outlook.rhythm.cycle
