"""The Dockerfile and the compose file are validated, and their steps are run without an engine."""

import re
import shutil
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from docker.utils import exclude_paths

from tests.deploy.plant import DEPLOY, ROOT, STATE, replaced, sqlite_urls, validate, write_plant

pytestmark = pytest.mark.deploy

DOCKERFILE = (DEPLOY / "Dockerfile").read_text()
COMPOSE = (DEPLOY / "compose.yaml").read_text()


def hadolint(folder, text):
    (folder / "Dockerfile").write_text(text)
    return validate("hadolint", folder / "Dockerfile")


def check_compose(folder, text):
    (folder / "compose.yaml").write_text(text)
    return validate("check-jsonschema", "--builtin-schema", "vendor.compose-spec", folder / "compose.yaml")


def build_context(root):
    patterns = [line for line in (ROOT / ".dockerignore").read_text().splitlines() if line[0] != "#"]
    return {Path(path) for path in exclude_paths(root, patterns)}


@pytest.fixture
def service():
    import yaml

    return yaml.safe_load(COMPOSE)["services"]["taktwheel"]


def test_the_dockerfile_is_valid(tmp_path):
    done = hadolint(tmp_path, DOCKERFILE)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("slip", [{"USER 10001": "USER root"}, {"--from=build": "--from=built"}])
def test_a_slip_in_the_dockerfile_is_caught(tmp_path, slip):
    assert hadolint(tmp_path, replaced(DOCKERFILE, slip)).returncode != 0


def test_the_image_runs_as_the_owner_of_its_folder():
    last_stage = DOCKERFILE.rpartition("\nFROM ")[2]
    (user,) = re.findall(r"^USER (\d+)$", last_stage, re.MULTILINE)
    assert int(user) > 0
    assert f"--uid {user} --create-home --home-dir {STATE} " in last_stage
    assert f"\nWORKDIR {STATE}\n" in last_stage


def test_what_the_dockerfile_copies_is_enough_to_build_the_package(tmp_path):
    context = build_context(ROOT)
    for copy in re.findall(r"^COPY (?!--from)(.+)$", DOCKERFILE, re.MULTILINE):
        *sources, target = copy.split()
        for source in map(Path, sources):
            assert source in context
            if (ROOT / source).is_dir():
                shutil.copytree(ROOT / source, tmp_path / target)
            else:
                shutil.copy(ROOT / source, tmp_path / target)

    subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "."], cwd=tmp_path, check=True)

    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {"taktwheel/__init__.py", "planner/demo/plant.toml"} <= set(wheel.namelist())


def test_no_configuration_or_password_reaches_the_build(tmp_path):
    for name in ("deploy/taktwheel.env", "deploy/plant.toml", "plans.db", "planner/api.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert build_context(tmp_path) == {Path("planner"), Path("planner/api.py")}


def test_the_compose_file_is_valid(tmp_path, service):
    done = check_compose(tmp_path, COMPOSE)
    assert done.returncode == 0, done.stdout
    assert (DEPLOY / service["build"]["context"] / service["build"]["dockerfile"]).samefile(
        DEPLOY / "Dockerfile"
    )


@pytest.mark.parametrize("slip", [{"stop_grace_period": "stop_grace"}, {"type: bind": "type: bound"}])
def test_a_slip_in_the_compose_file_is_caught(tmp_path, slip):
    assert check_compose(tmp_path, replaced(COMPOSE, slip)).returncode != 0


def test_the_service_turns_healthy_with_its_first_plans_and_stops_cleanly(tmp_path, service):
    write_plant(tmp_path)
    place = {"cwd": tmp_path, "env": {"PATH": f"{sys.prefix}/bin", **sqlite_urls(tmp_path)}, "text": True}
    _, *health_check = service["healthcheck"]["test"]
    assert subprocess.run(health_check, capture_output=True, **place).returncode != 0

    with subprocess.Popen(["taktwheel", *service["command"]], stdout=subprocess.PIPE, **place) as serving:
        try:
            assert any("is published" in line for line in serving.stdout)
            assert subprocess.run(health_check, capture_output=True, **place).returncode == 0
        finally:
            serving.send_signal(signal.SIGTERM)
            serving.communicate()
    assert serving.returncode == 0
