"""The demo plant, configured as the files of deploy/ expect it."""

import re
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

from planner.demo import build_demo

ROOT = Path(__file__).parents[2]
DEPLOY = ROOT / "deploy"
STATE = "/var/lib/taktwheel"
LINES = ["Flatbeds", "Vans"]
NEED_A_PERSON = [1, 2, 3, 4, 5]  # the exit statuses that no further try would change


def write_plant(folder):
    """Return the configuration's path. It takes its URLs from the environment, and is quick to run."""
    config = build_demo(folder, datetime.now(UTC))
    text = config.read_text(encoding="utf-8")
    text = replaced(text, {"sqlite:///erp.db": "${ERP_URL}", "sqlite:///plans.db": "${PLAN_URL}"})
    text = replaced(text, {"[plan]": "[plan]\none_run = true", 'path = "report.html"': ""})
    config.write_text(text + "[job]\nretries = 0\n", encoding="utf-8")
    return config


def sqlite_urls(folder):
    return {"ERP_URL": f"sqlite:///{folder}/erp.db", "PLAN_URL": f"sqlite:///{folder}/plans.db"}


def replaced(text, pairs):
    """In one pass. Fails if the text has changed so that a replacement would do nothing."""
    assert all(old in text for old in pairs), list(pairs)
    return re.sub("|".join(map(re.escape, pairs)), lambda found: str(pairs[found[0]]), text)


def run_in(folder, arguments):
    """Run the command line of a unit or a container on a new plant, with `folder` as its own."""
    write_plant(folder)
    return subprocess.run(
        [f"{sys.prefix}/bin/taktwheel", *(each.replace(STATE, str(folder)) for each in arguments)],
        env={"HOME": str(folder), **sqlite_urls(folder)},
        cwd=folder,
        capture_output=True,
        text=True,
    )


def validate(tool, *arguments):
    """Run a validator of requirements.txt."""
    return subprocess.run([f"{sys.prefix}/bin/{tool}", *arguments], capture_output=True, text=True)
