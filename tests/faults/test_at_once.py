import os
import signal
import time

from tests.faults.checks import recovers, whole_plan
from tests.faults.processes import FORK, Command, as_of, before_statement, freeze, start_run
from tests.plant import Plant

WHILE_PLANNING = r"SELECT plan_document"  # the line is held, and no write has begun


def test_four_first_runs_at_once_make_one_plan(plant):
    gate = FORK.Barrier(4)
    results = [run.wait() for run in [start_run(plant, 0, gate.wait) for _ in range(4)]]
    assert (0, "") in results
    assert all(result == (0, "") or (result[0] == 75 and "under way" in result[1]) for result in results)
    assert (whole_plan(plant), plant.statuses()) == (1, ["published"])
    assert recovers(plant, day=1) == 2


def test_four_lines_at_once_share_one_chain_and_one_log(warmed_up, tmp_path, database_url):
    lines, gate = ("L1", "L2", "L3", "L4"), FORK.Barrier(4)
    plant = Plant.build(tmp_path, target=database_url, lines=lines)
    runs = [Command(plant, "run", "--line", line, "--as-of", as_of(0), prepare=gate.wait) for line in lines]
    assert [run.wait() for run in runs] == [(0, "")] * 4
    assert sorted(event["line"] for event in plant.events("cost_breakdown")) == list(lines)
    assert Command(plant, "audit", "verify").wait()[0] == 0


def test_a_living_holder_keeps_the_line_and_a_dead_one_does_not(plant):
    recovers(plant, day=0)
    holding = FORK.Event()

    def linger():
        holding.set()
        time.sleep(60)

    holder = start_run(plant, 1, before_statement("INSERT INTO plan_campaign", 1, linger))
    try:
        assert holding.wait(60)
        assert plant.rows("SELECT DISTINCT run_id FROM plan_current_campaign") == [(1,)]
        status, output = start_run(plant, day=2).wait()
    finally:
        holder.process.kill()
        holder.wait()
    assert (status, "under way" in output) == (75, True)
    assert recovers(plant, day=2) == 2


def test_a_holder_that_has_gone_silent_loses_the_line_and_cannot_undo_its_successor(served_plant):
    plant = served_plant
    recovers(plant, day=0)
    patient = plant.config.read_text()
    plant.config.write_text(patient.replace("[target]", "[target]\ntimeout_seconds = 2"))
    silent = start_run(plant, 2, before_statement(WHILE_PLANNING, 1, freeze))
    os.waitid(os.P_PID, silent.process.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
    try:
        plant.config.write_text(patient)
        time.sleep(3)
        assert start_run(plant, day=1).wait() == (0, "")
    finally:
        os.kill(silent.process.pid, signal.SIGCONT)
        status, output = silent.wait()
    # It either sees that it was overtaken, or starts again from the new plan.
    assert status == 0 or (status == 75 and "Another run published" in output)
    assert whole_plan(plant) == (3 if status == 0 else 2)
    assert plant.rows("SELECT id FROM plan_run WHERE previous_run_id = 1") == [(2,)]
    assert recovers(plant, day=2) == 3
