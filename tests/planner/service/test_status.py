import json
from contextlib import suppress
from datetime import UTC, datetime

import pytest

import taktwheel
from planner.service.status import health
from planner.settings.load import load_settings
from tests.plant import Plant


def states(plant, *now):
    found = health(load_settings(plant.config), datetime(*now, tzinfo=UTC))
    return [(each.state, each.exit_status) for each in found]


def try_run(plant, as_of="2027-01-03T02:00"):
    with suppress(taktwheel.RunError):
        plant.run(as_of)


def test_a_plan_is_overdue_once_the_grace_has_passed(tmp_path):
    plant = Plant.build(tmp_path)
    try_run(plant)
    assert states(plant, 2027, 1, 10, 3, 59) == [("ok", 0)]
    assert states(plant, 2027, 1, 10, 4, 1) == [("overdue", 75)]


@pytest.mark.parametrize(
    ("damage", "repair"),
    [
        ("UPDATE erp_models SET cycle_time = -cycle_time", "UPDATE erp_models SET cycle_time = -cycle_time"),
        ("ALTER TABLE erp_lines RENAME TO away", "ALTER TABLE away RENAME TO erp_lines"),
    ],
)
def test_a_failure_shows_until_a_run_succeeds(tmp_path, damage, repair):
    plant = Plant.build(tmp_path)
    try_run(plant)
    plant.change(damage)
    try_run(plant)
    assert states(plant, 2027, 1, 4)[0] == ("failed", 2)
    plant.change(repair)
    try_run(plant)
    assert states(plant, 2027, 1, 4) == [("ok", 0)]


def test_an_expected_draft_may_wait_until_the_next_run(tmp_path):
    plant = Plant.build(tmp_path, extra="[approval]\nalways = true")
    try_run(plant)
    assert states(plant, 2027, 1, 5) == [("draft", 0)]
    try_run(plant, "2027-01-10T02:00")
    assert states(plant, 2027, 1, 11) == [("draft", 5)]


def test_a_monitor_gets_an_exit_status_and_json(tmp_path):
    plant = Plant.build(tmp_path)
    assert plant.command("status").returncode == 75
    plant.run(None)
    done = plant.command("status", "--json")
    assert (done.returncode, json.loads(done.stdout)["lines"]["L1"]["state"]) == (0, "ok")


def test_a_run_that_took_the_time_of_one_just_before_it_is_not_overdue(tmp_path):
    plant = Plant.build(tmp_path)
    try_run(plant, "2027-01-03T01:44")
    assert states(plant, 2027, 1, 4) == [("overdue", 75)]
    try_run(plant, "2027-01-03T01:45")  # the run at 02:00 takes this as-of time
    assert states(plant, 2027, 1, 4) == [("ok", 0)]
