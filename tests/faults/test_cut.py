import pytest

from tests.faults.checks import recovers, whole_plan
from tests.faults.processes import start_run
from tests.faults.proxy import cutting_proxy

CUTS = {
    "among the campaigns": ([b"INSERT INTO plan_campaign"], False),
    "once the old plan is superseded": ([b"UPDATE plan_run"], True),
    "before the commit": ([b"INSERT INTO plan_event", b"COMMIT"], False),
    "before the answer to the commit": ([b"INSERT INTO plan_event", b"COMMIT"], True),
    "after the log line": ([b"UPDATE plan_log_file"], False),
}


def run_with_cut(plant, day, markers, delivered, retries):
    direct = plant.config.read_text()
    with cutting_proxy(plant.target, markers, delivered=delivered) as (url, cut):
        plant.config.write_text(f"{direct.replace(plant.target, url)}\n[job]\nretries = {retries}\n")
        result = start_run(plant, day).wait()
        assert cut.is_set()
    plant.config.write_text(direct)
    return result


def test_a_cut_connection_is_retried_and_the_plan_is_published_once(served_plant):
    recovers(served_plant, day=0)
    for day, (where, (markers, delivered)) in enumerate(CUTS.items(), start=1):
        assert run_with_cut(served_plant, day, markers, delivered, retries=1) == (0, ""), where
        assert whole_plan(served_plant) == day + 1, where
        assert len(served_plant.events("cost_breakdown")) == day + 1, where


@pytest.mark.parametrize("where", ["once the old plan is superseded", "before the answer to the commit"])
def test_without_retries_a_cut_ends_with_75_and_one_whole_plan(served_plant, where):
    recovers(served_plant, day=0)
    status, output = run_with_cut(served_plant, 1, *CUTS[where], retries=0)
    assert (status, "Try again later" in output, "Traceback" in output) == (75, True, False)
    assert whole_plan(served_plant) == (2 if "commit" in where else 1)
    assert recovers(served_plant, day=1) == 2


def test_a_cut_in_the_first_migration_is_retried(served_plant):
    assert run_with_cut(served_plant, 0, [b"CREATE TABLE plan_cost"], True, retries=1) == (0, "")
    assert recovers(served_plant, day=1) == 2
