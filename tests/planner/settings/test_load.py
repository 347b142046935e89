from pathlib import Path

import pytest

from connector.errors import InputError
from planner.settings.load import load_settings


def faults(config):
    with pytest.raises(InputError) as caught:
        load_settings(config, optional=["source", "target"])
    return [str(fault) for fault in caught.value.faults]


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"plan": {"horizon_day": 7}}, "[plan], horizon_day: unknown key. Did you mean horizon_days?"),
        ({"calender": {}}, "[calender]: unknown key. Did you mean calendar?"),
        ({"plan": {"timezone": "UTC"}}, "[plan], timezone: unknown key. It belongs in [calendar]."),
        (
            {"lines": {"A": {"plan": {"onerun": True}}}},
            "[lines.A.plan], onerun: unknown key. Did you mean one_run?",
        ),
        ({"source": {"modles": {"table": "m"}}}, "[source], modles: unknown key. Did you mean models?"),
        ({"plan": {"time_limit": -1}}, "[plan], time_limit: -1 will not do. It should be greater than 0."),
        ({"plan": {"cycles": 80}}, "[plan], cycles: it is a single value. Make it a list, in brackets."),
        (
            {"target": {"url": "${NO_SUCH_URL}"}},
            "[target], url: the environment variable NO_SUCH_URL is not set. Set it.",
        ),
        ({"target": {}}, "[target], url: it is missing. Add it."),
    ],
)
def test_a_bad_setting_is_named_with_its_remedy(config, message):
    assert faults(config) == [message]


def test_all_faults_come_at_once_and_an_inherited_one_only_once():
    found = faults({"plan": {"seed": -1}, "schedule": {"cron": "0 2 30 2 *"}, "lines": {"A": {}, "B": {}}})
    assert [fault.partition(":")[0] for fault in found] == ["[plan], seed", "[schedule], cron"]


@pytest.mark.parametrize(
    "config",
    [
        {"source": "postgresql://erp:s3cr3t@host/erp"},
        {"source": {"url": "postgresql:/erp:s3cr3t@host/erp"}},
        {"source": {"uri": "postgresql://erp:s3cr3t@host/erp"}},
        {"target": {"url": ["postgresql://erp:s3cr3t@host/erp"]}},
        {"target": "Server=host;PWD=s3cr3t"},
    ],
)
def test_no_password_reaches_a_message(config):
    assert "s3cr3t" not in " ".join(faults(config))


def test_a_line_inherits_what_it_does_not_set():
    settings = load_settings({"plan": {"seed": 7}, "lines": {"A": {"plan": {"one_run": True}}}}, [])
    assert (settings.for_line("A").plan.seed, settings.for_line("A").plan.one_run) == (7, True)
    assert not settings.for_line("B").plan.one_run


def test_paths_start_from_the_file_and_variables_from_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANS", "mine")
    (tmp_path / "plant.toml").write_text(
        '[source]\nurl = "${UNSET}"\n[target]\nurl = "sqlite:///${PLANS}.db"'
    )
    settings = load_settings(tmp_path / "plant.toml", ["target"])
    assert Path(settings.target.url.database) == tmp_path / "mine.db"
    assert settings.audit.log == tmp_path / "audit.jsonl"
