"""The crontab's command, run as cron runs it: by sh, with next to no environment."""

import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing

from planner.settings.sections import ScheduleSettings
from tests.deploy.plant import DEPLOY, LINES, replaced, sqlite_urls, write_plant

ENTRY = re.compile(r"^(?P<schedule>(?:[\d*]\S* ){5})(?P<user>\S+) (?P<command>[^%\n]+)\n", re.MULTILINE)
(JOB,) = ENTRY.finditer((DEPLOY / "crontab").read_text())  # cron ends a command at %, and needs the line end


def run_as_cron(home, urls):
    secrets = home / "env"
    text = (DEPLOY / "env.example").read_text()
    secrets.write_text(
        re.sub(r"^(\w+)='.*'$", lambda found: f"{found[1]}='{urls[found[1]]}'", text, flags=re.M)
    )
    places = {"/etc/taktwheel/env": secrets, "/opt/taktwheel": sys.prefix, "/var/lib/taktwheel": home}
    return subprocess.run(
        ["/bin/sh", "-c", replaced(JOB["command"], places)],
        env={"HOME": str(home), "LOGNAME": JOB["user"], "PATH": os.defpath, "SHELL": "/bin/sh"},
        cwd="/",
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )


def test_it_keeps_the_default_schedule():
    assert JOB["schedule"].strip() == ScheduleSettings().cron


def test_a_good_run_publishes_every_line_and_sends_no_mail(tmp_path):
    config = write_plant(tmp_path)
    config.write_text(replaced(config.read_text(), {"[report]": '[report]\npath = "report.html"'}))

    done = run_as_cron(tmp_path, sqlite_urls(tmp_path))

    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    with closing(sqlite3.connect(tmp_path / "plans.db")) as plans:
        runs = plans.execute("SELECT line, status, started_by FROM plan_run ORDER BY line").fetchall()
    assert [(line, status) for line, status, _ in runs] == [(line, "published") for line in LINES]
    assert runs[0][2].startswith("cron (run by taktwheel@")
    assert (tmp_path / "audit.jsonl").read_text().count('"cost_breakdown"') == len(LINES)
    assert (tmp_path / "report.html").is_file()


def test_a_bad_run_sends_mail_that_says_why_and_keeps_its_exit_status(tmp_path):
    write_plant(tmp_path)
    (tmp_path / "erp.db").unlink()

    done = run_as_cron(tmp_path, sqlite_urls(tmp_path))

    assert done.returncode == 2
    assert "erp.db" in done.stderr
    assert "Traceback" not in done.stderr
