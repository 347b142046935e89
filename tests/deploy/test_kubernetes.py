"""The manifest is validated and its command is run. No test has a cluster."""

import re
from zoneinfo import available_timezones

import pytest

from planner.settings.sections import ScheduleSettings
from tests.deploy.plant import DEPLOY, LINES, NEED_A_PERSON, STATE, replaced, run_in, validate

pytestmark = pytest.mark.deploy

MANIFEST = (DEPLOY / "cronjob.yaml").read_text()


def specs(text):
    import yaml

    return {each["kind"]: each["spec"] for each in yaml.safe_load_all(text)}


def job_of(text):
    return specs(text)["CronJob"]["jobTemplate"]["spec"]


def check(folder, text):
    (folder / "cronjob.yaml").write_text(text)
    done = validate("kubernetes-validate", "--strict", folder / "cronjob.yaml")
    assert done.returncode == 0, done.stdout
    # The schema lets all of the following pass.
    assert list(specs(text)) == ["CronJob", "PersistentVolumeClaim"]
    assert done.stdout.count("against version") == 2, done.stdout
    cron_job, pod = specs(text)["CronJob"], job_of(text)["template"]["spec"]
    ScheduleSettings(cron=cron_job["schedule"])
    assert cron_job["timeZone"] in available_timezones()
    assert cron_job["concurrencyPolicy"] == "Forbid"
    assert pod["restartPolicy"] == "Never"  # or podFailurePolicy is refused
    mounts = {mount["mountPath"]: mount["name"] for mount in pod["containers"][0]["volumeMounts"]}
    volumes = {volume["name"]: volume for volume in pod["volumes"]}
    assert set(mounts.values()) == set(volumes)
    assert f"  name: {volumes[mounts[STATE]]['persistentVolumeClaim']['claimName']}\n" in text


def test_the_manifest_is_valid(tmp_path):
    check(tmp_path, MANIFEST)


@pytest.mark.parametrize(
    "slip",
    [
        {"backoffLimit": "backOffLimit"},
        {"kind: CronJob": "kind: Cronjobs"},
        {"batch/v1": "batch/v9"},
        {"0 4 * * 0": "0 44 * * 0"},
        {"Europe/Berlin": "Europe/Berln"},
        {"name: tmp, emptyDir": "name: temp, emptyDir"},
    ],
    ids=lambda slip: next(iter(slip.values())),
)
def test_a_slip_in_the_manifest_is_caught(tmp_path, slip):
    text = replaced(MANIFEST, slip)
    with pytest.raises((AssertionError, ValueError)):
        check(tmp_path, text)


def test_only_a_passing_failure_is_tried_again():
    (rule,) = job_of(MANIFEST)["podFailurePolicy"]["rules"]
    assert rule == {"action": "FailJob", "onExitCodes": {"operator": "In", "values": NEED_A_PERSON}}


def test_the_command_plans_every_line(tmp_path):
    (container,) = job_of(MANIFEST)["template"]["spec"]["containers"]
    done = run_in(tmp_path, container["args"])
    assert done.returncode == 0, done.stderr
    assert re.findall(r"Line (\w+): plan \d+ is published", done.stdout) == LINES
