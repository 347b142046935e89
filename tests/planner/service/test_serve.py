import subprocess
import threading
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

from planner.service.serve import serve
from planner.settings.load import load_settings
from planner.settings.sections import ScheduleSettings
from tests.plant import COMMAND, Plant


@contextmanager
def serving(plant):
    """Yield a function that reads up to a line with the given words. SIGTERM must then end it cleanly."""
    arguments = [COMMAND, "serve", "-c", plant.config]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        watchdog = threading.Timer(90, process.kill)
        watchdog.start()
        try:
            yield lambda words: next(line for line in process.stdout if words in line)
        finally:
            process.terminate()
            rest = process.stdout.read()
            watchdog.cancel()
    assert process.returncode == 0
    assert "Traceback" not in rest


def test_missed_runs_are_caught_up_once(tmp_path):
    plant = Plant.build(tmp_path, extra='[schedule]\ncron = "0 5 * * 0"')
    plant.run(datetime.now(UTC) - timedelta(weeks=3))
    with serving(plant) as wait_for:
        assert "Next run: Sunday" in wait_for("Next run")
        wait_for("plan 2 is published")
    with serving(plant) as wait_for:
        wait_for("Next run")
    assert plant.statuses() == ["superseded", "published"]


def test_sigterm_lets_the_run_finish(tmp_path):
    plant = Plant.build(tmp_path, lines=("A", "B", "C"))
    with serving(plant) as wait_for:
        wait_for("the job runs now")
        while not (tmp_path / "plans.db").exists():
            time.sleep(0.01)
    assert plant.statuses() == ["published"] * 3


def test_the_service_survives_a_failed_run(tmp_path):
    plant = Plant.build(tmp_path)
    plant.change("DROP TABLE erp_demand")
    with serving(plant) as wait_for:
        wait_for("No line was planned")
        wait_for("Next run")
    assert plant.statuses() == ["failed"]


def test_a_stop_waits_for_the_run_that_is_under_way(tmp_path):
    stop, finished = threading.Event(), threading.Event()

    def run_job():
        stop.set()
        finished.wait(0.2)
        finished.set()

    serve(load_settings(Plant.build(tmp_path).config), (), run_job, print, stop)
    assert finished.is_set()


def test_the_job_runs_again_each_time_that_it_is_due(tmp_path):
    every_second = ScheduleSettings.model_construct(cron="* * * * * *")
    settings = load_settings(Plant.build(tmp_path).config).model_copy(update={"schedule": every_second})
    stop, starts = threading.Event(), []

    def run_job():
        starts.append(datetime.now(UTC))
        if len(starts) == 3:
            stop.set()

    watchdog = threading.Timer(30, stop.set)
    watchdog.start()
    serve(settings, (), run_job, print, stop)
    watchdog.cancel()
    assert len(starts) == 3
