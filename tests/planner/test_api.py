import subprocess
import sys

import pytest

import taktwheel
from tests.plant import MONDAY, Plant, example_datasets


def test_dataframes_go_in_and_come_out_with_no_database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plans = taktwheel.run(
        {"plan": {"one_run": True}}, datasets=example_datasets(), as_of=MONDAY, dry_run=True
    )
    assert plans.costs.cost_per_hour.sum() == pytest.approx(37.926624)
    assert str(plans.campaigns.starts_at[0]) == "2027-01-04 06:00:00+00:00"
    assert list(tmp_path.iterdir()) == []


def test_a_failed_line_raises_and_the_others_are_at_hand(tmp_path):
    plant = Plant.build(tmp_path, lines=("A", "B"))
    plant.change("UPDATE erp_models SET holding_cost = NULL WHERE line = 'A'")
    with pytest.raises(taktwheel.RunError, match="Line A was not planned") as caught:
        plant.run()
    assert list(caught.value.tables.runs.line) == list(taktwheel.show(plant.config).runs.line) == ["B"]
    with pytest.raises(taktwheel.InputError, match="line A: models"):
        taktwheel.check(plant.config)


def test_the_hosts_logging_and_output_are_left_alone(tmp_path):
    program = f"""
import logging, structlog, taktwheel
logging.basicConfig(level=logging.WARNING)
before = list(logging.root.handlers), logging.root.level
taktwheel.run({str(Plant.build(tmp_path).config)!r})
assert (logging.root.handlers, logging.root.level) == before
assert not structlog.is_configured()
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
