from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from planner.service.cron import Cron

BERLIN = ZoneInfo("Europe/Berlin")


def runs(expression, start, days):
    cron, moment = Cron(expression, BERLIN), datetime(*start, tzinfo=BERLIN).astimezone(UTC)
    end, found = moment + timedelta(days=days), []
    while (moment := cron.next_after(moment)) < end:
        assert cron.last_due(moment) == cron.last_due(moment + timedelta(minutes=45)) == moment
        found.append(f"{moment.astimezone(BERLIN):%a %d %H:%M}")
    return found


@pytest.mark.parametrize(("weekday", "day"), [("0", "Sun 10"), ("7", "Sun 10"), ("1", "Mon 04")])
def test_weekdays_are_crons(weekday, day):
    assert runs(f"0 5 * * {weekday}", (2027, 1, 4), 7) == [f"{day} 05:00"]


def test_a_day_of_the_month_and_a_weekday_are_alternatives():
    assert runs("0 5 6 * 0", (2027, 1, 4), 7) == ["Wed 06 05:00", "Sun 10 05:00"]


@pytest.mark.parametrize(
    ("start", "run"), [((2027, 3, 25), "Sun 28 03:00"), ((2027, 10, 28), "Sun 31 02:30")]
)
def test_a_clock_change_leaves_exactly_one_run(start, run):
    assert runs("30 2 * * 0", start, 7) == [run]


def test_a_start_in_the_repeated_hour_does_not_run_again():
    second_time = datetime(2027, 10, 31, 1, 10, tzinfo=UTC)
    assert Cron("30 2 * * 0", BERLIN).next_after(second_time) == datetime(2027, 11, 7, 1, 30, tzinfo=UTC)
