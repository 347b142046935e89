"""What has become of each campaign of the last plan, in a planner's words."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from planner.schedule.booking import LEEWAY
from planner.schedule.calendar import Calendar
from planner.schedule.plan import Campaign
from planner.schedule.wording import count

MOST_LISTED = 20


@dataclass(frozen=True)
class Change:
    before: Campaign | None
    after: Campaign | None

    @property
    def moved(self) -> bool:
        if not (self.before and self.after):
            return False
        return abs(self.after.starts_at - self.before.starts_at) > timedelta(hours=LEEWAY)

    @property
    def added_units(self) -> int:
        return (self.after.quantity if self.after else 0) - (self.before.quantity if self.before else 0)

    @property
    def campaign(self) -> Campaign:
        campaign = self.before or self.after
        assert campaign is not None
        return campaign

    def describe(self, calendar: Calendar) -> str:
        first = self.campaign
        subject = f"{first.model}, {count(first.quantity, 'unit')} on {calendar.label(first.starts_at)},"
        if not (self.before and self.after):
            return f"{subject} is {'new' if self.after else 'dropped'}."
        verbs = []
        if self.moved:
            way = "is put back" if self.after.starts_at > first.starts_at else "is brought forward"
            verbs.append(f"{way} to {calendar.label(self.after.starts_at)}")
        if self.added_units:
            verbs.append(f"{'grows' if self.added_units > 0 else 'shrinks'} to {self.after.quantity:,}")
        return f"{subject} {' and '.join(verbs)}."


def pair_up(before: Sequence[Campaign], after: Sequence[Campaign]) -> list[Change]:
    """A model's first campaign with its first, its second with its second, and so on."""
    waiting: dict[str, deque[Campaign]] = defaultdict(deque)
    for campaign in after:
        waiting[campaign.model].append(campaign)
    pairs = [Change(old, waiting[old.model].popleft() if waiting[old.model] else None) for old in before]
    pairs += (Change(None, new) for rest in waiting.values() for new in rest)
    return sorted(pairs, key=lambda pair: pair.campaign.starts_at)


def tell(pairs: Sequence[Change], previous_end: datetime, calendar: Calendar) -> Iterator[str]:
    further = [pair for pair in pairs if not pair.before and pair.campaign.starts_at >= previous_end]
    within = [pair for pair in pairs if pair.before or pair.campaign.starts_at < previous_end]
    changed = [pair for pair in within if pair.moved or pair.added_units]
    if published := sum(pair.before is not None for pair in pairs):
        same = len(within) - len(changed)
        yield f"Unchanged: {same:,} of the {count(published, 'campaign')} still to come."
    yield from (pair.describe(calendar) for pair in changed[:MOST_LISTED])
    if later := changed[MOST_LISTED:]:
        yield f"From {calendar.label(later[0].campaign.starts_at)} on: {count(len(later), 'more change')}."
    if further:
        since = calendar.label(further[0].campaign.starts_at)
        yield f"The plan goes on with {count(len(further), 'further campaign')} from {since}."
