import shutil
from pathlib import Path

import pytest

import taktwheel
from tests.plant import command


def test_the_starting_configuration_runs_as_it_stands(tmp_path):
    assert command("init", cwd=tmp_path).returncode == 0
    assert set(taktwheel.run(tmp_path / "plant.toml").campaigns.model) == {"Short", "Long"}


def test_the_example_configuration_gives_the_papers_optimum(tmp_path):
    config = shutil.copy(Path(__file__).parents[3] / "config" / "example-1.toml", tmp_path)
    assert taktwheel.run(config).runs.cost_per_hour[0] == pytest.approx(37.926624)


@pytest.mark.parametrize("arguments", [["init"], ["demo", "--dir", "."]])
def test_a_users_own_configuration_is_never_overwritten(tmp_path, arguments):
    (tmp_path / "plant.toml").write_text("# mine")
    done = command(*arguments, cwd=tmp_path)
    assert done.returncode == 2
    assert "plant.toml" in done.stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("plant.toml", "# mine")]


def test_a_missing_configuration_gets_a_message(tmp_path):
    done = command("run", "-c", "nowhere.toml", cwd=tmp_path)
    assert done.returncode == 2
    assert "nowhere.toml" in done.stderr
    assert "Traceback" not in done.stderr
