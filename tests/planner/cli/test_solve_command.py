import json
import subprocess
import sys

import pytest

from tests.plant import Plant, command
from tests.reference import CASES

EXAMPLE = CASES / "example-1.json"


def answer(*options, file=EXAMPLE, status=0):
    done = command("solve", file, "--json", *options)
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)


def test_one_run_gives_the_papers_optimum():
    found = answer("--one-run")
    assert found["status"] == "optimal"
    assert (found["cost_per_hour"], found["cycle_hours"]) == pytest.approx((37.926624, 50))
    assert {run["model"]: run["lot"] for run in found["runs"]} == {"P1": 15, "P2": 20, "P3": 5, "P4": 15}
    assert sum(found["costs"].values()) == pytest.approx(found["cost_per_hour"])


def test_repeats_are_shown_beside_the_one_run_cost():
    found = answer()
    assert found["lower_bound"] <= found["cost_per_hour"] < 36.88
    assert found["one_run_cost_per_hour"] == pytest.approx(37.926624)


def test_nlp_gives_its_own_cycle_and_lots():
    found = answer("--method", "nlp")
    assert found["cycle_hours"] == pytest.approx(43.043, abs=1e-3)
    assert [round(run["lot"], 1) for run in found["runs"]] == [12.9, 17.2, 4.3, 12.9]
    assert min(run["lot"] for run in found["wheel"]["runs"]) >= 5


def test_a_typed_wheel_is_priced_or_its_mismatch_told():
    assert answer("--wheel", "P1:15 P4:15 P2:20 P3:5")["cost_per_hour"] == pytest.approx(37.926624)
    assert "P2" in " ".join(answer("--wheel", "P1:15 P4:15 P2:25 P3:5", status=3)["problems"])


@pytest.mark.parametrize(
    ("options", "status"), [(["--cycle", "10"], 3), (["--time-limit", "nan"], 2), (["--max-runs", "0"], 2)]
)
def test_a_failure_is_one_json_document_too(options, status):
    assert answer(*options, status=status)["problems"]


def test_free_stock_needs_a_limit_on_the_cycle(tmp_path):
    problem = json.loads(EXAMPLE.read_text())
    problem["models"] = [model | {"holding_cost": 0} for model in problem["models"]]
    (file := tmp_path / "free.json").write_text(json.dumps(problem))
    assert "holding cost" in answer("--one-run", file=file, status=2)["problems"][0]
    assert answer("--one-run", "--cycle", 100, file=file)["cost_per_hour"] == pytest.approx(7.6)


def test_what_check_prints_solves_to_the_same_cost(tmp_path):
    problem = json.loads(Plant.build(tmp_path).command("check", "--json").stdout)["lines"]["L1"]
    (tmp_path / "L1.json").write_text(json.dumps(problem))
    assert answer("--one-run", file=tmp_path / "L1.json")["cost_per_hour"] == pytest.approx(37.926624)
    assert not (tmp_path / "plans.db").exists()


def test_names_stay_text_on_a_terminal(tmp_path):
    text = EXAMPLE.read_text().replace("P1", "[/red]:smile:").replace("P2", "a\\u001b[2Jb")
    (tmp_path / "names.json").write_text(text)
    printed = command("solve", tmp_path / "names.json", "--one-run").stdout
    assert "[/red]:smile:" in printed
    assert "a\\x1b[2Jb" in printed


def test_a_small_solve_imports_no_heavy_library():
    program = (
        "import sys; from planner.cli.app import app;"
        f"app(['solve', {str(EXAMPLE)!r}, '--one-run'], standalone_mode=False);"
        "sys.exit(' '.join({'pandas', 'pyomo', 'sqlalchemy', 'matplotlib'} & set(sys.modules)) or None)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_typed_wheel_with_a_model_off_it_has_a_bound_that_covers_it(tmp_path):
    problem = json.loads(EXAMPLE.read_text())
    problem["models"][2]["demand_rate"] = 0.001  # P3's smallest lot lasts 5,000 h
    (file := tmp_path / "rare.json").write_text(json.dumps(problem))
    found = answer("--wheel", "P1:60 P4:60 P2:80 off P3:5", file=file)
    better = answer("--wheel", "P1:15 P4:15 P2:20 off P3:5", file=file)
    assert found["status"] == "feasible"
    assert found["lower_bound"] <= better["cost_per_hour"] < found["cost_per_hour"]


def test_too_many_models_are_refused_before_their_changeovers_are_checked(tmp_path):
    models = [{"name": f"M{k}", "demand_rate": 1} for k in range(500)]
    (file := tmp_path / "wide.json").write_text(json.dumps({"stations": 2, "models": models}))
    [problem] = answer(file=file, status=2)["problems"]
    assert "500 models" in problem
