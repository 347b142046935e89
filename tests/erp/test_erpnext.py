"""Against tables of ERPNext's shape. ERPNext itself does not run here."""

from pathlib import Path

import pytest

from connector.errors import InputError
from tests.erp.plant import (
    assert_is_the_plant,
    assert_publishes,
    changeovers,
    execute,
    read_line,
    unedited_preset,
)


@pytest.fixture
def settings(mariadb_url, tmp_path):
    execute(mariadb_url, Path(__file__).with_name("erpnext.sql").read_text())
    return unedited_preset("erpnext", mariadb_url, tmp_path)


def test_the_unedited_preset_plans_the_plant(settings):
    line = read_line(settings)
    assert_is_the_plant(line)
    assert changeovers(line) == {"TR-1": (0, 100), "TR-2": (45, 145)}
    assert_publishes(settings)


def test_a_phantom_row_of_a_later_version_is_exploded(settings, mariadb_url):
    execute(
        mariadb_url,
        """ALTER TABLE `tabBOM Item` ADD is_phantom_item int DEFAULT 0;
        UPDATE `tabBOM Item` SET is_phantom_item = 1 WHERE item_code = 'FRAME'""",
    )
    parts = read_line(settings).problem["parts"]
    assert [(part["part"], part["per_unit"]) for part in parts if part["model"] == "TR-2"] == [("TUBE", 3)]


def test_two_active_boms_without_a_default_are_refused(settings, mariadb_url):
    execute(mariadb_url, "UPDATE `tabBOM` SET is_default = 0 WHERE name = 'BOM-TR-1'")
    with pytest.raises(InputError, match=r"TR-1: has 2 active BOMs \(BOM-OTHER, BOM-TR-1\)"):
        read_line(settings)


def test_the_job_cards_of_a_work_order_count_its_units_once(settings, mariadb_url):
    execute(
        mariadb_url,
        """INSERT INTO `tabJob Card` VALUES ('a', 1, 'WO', 'Assembly', 'TR-1', 'Mount', 0),
          ('b', 1, 'WO', 'Assembly', 'TR-1', 'Finish', 0), ('c', 2, 'WO', 'Assembly', 'TR-1', 'Finish', 0);
        INSERT INTO `tabJob Card Time Log` VALUES ('a', '2027-02-23 09:00', '2027-02-23 09:40', 100),
          ('b', '2027-02-23 09:40', '2027-02-23 10:00', 100),
          ('c', '2027-02-23 11:00', '2027-02-23 12:00', 7)""",
    )
    [run] = read_line(settings).past_runs
    assert (run.model, run.quantity, run.started_at.hour, run.ended_at.hour) == ("TR-1", 100, 9, 10)
