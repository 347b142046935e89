"""The units are validated and their command is run. No test starts systemd."""

import re
import shlex
import shutil
import subprocess
import sys
from configparser import ConfigParser

import pytest

from tests.deploy.plant import DEPLOY, LINES, NEED_A_PERSON, replaced, run_in
from tests.reference import skip_or_fail

pytestmark = pytest.mark.deploy

UNITS = ("taktwheel.service", "taktwheel.timer")


def section(name):
    units = ConfigParser(interpolation=None)
    units.read(DEPLOY / unit for unit in UNITS)
    return units[name]


def analyze(*arguments):
    if not shutil.which("systemd-analyze"):
        skip_or_fail("needs systemd-analyze")
    return subprocess.run(["systemd-analyze", *arguments], capture_output=True, text=True)


def verify(folder, right="", wrong=""):
    for unit in UNITS:
        text = (DEPLOY / unit).read_text().replace(right, wrong)
        (folder / unit).write_text(text.replace("/opt/taktwheel", sys.prefix))
    # Without this option a misspelt key is only a warning.
    return analyze("verify", "--recursive-errors=no", *(folder / unit for unit in UNITS))


def test_the_units_are_valid(tmp_path):
    done = verify(tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("RestartSec", "RestartSecs"), ("Sun 04:00", "Sun 44:00"), ("bin/taktwheel", "bin/taktweel")],
)
def test_a_slip_in_a_unit_is_caught(tmp_path, right, wrong):
    assert verify(tmp_path, right, wrong).returncode != 0


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Europe/Helsinki", "Europe/London", "America/New_York"])
def test_the_timer_fires_on_every_sunday_of_a_year(zone):
    calendar = replaced(section("Timer")["OnCalendar"], {"Europe/Berlin": zone})
    shown = analyze("calendar", "--base-time=2027-01-01", "--iterations=52", calendar).stdout
    days = sorted(set(re.findall(r"Sun (\d{4}-\d\d-\d\d) \S+ UTC", shown)))
    assert (len(days), days[0], days[-1]) == (52, "2027-01-03", "2027-12-26")


def test_only_a_passing_failure_is_tried_again():
    assert list(map(int, section("Service")["RestartPreventExitStatus"].split())) == NEED_A_PERSON


def test_the_command_plans_every_line_and_tells_the_journal(tmp_path):
    _, *arguments = shlex.split(section("Service")["ExecStart"])
    done = run_in(tmp_path, arguments)
    assert done.returncode == 0, done.stderr
    assert re.findall(r"Line (\w+): plan \d+ is published", done.stdout) == LINES
