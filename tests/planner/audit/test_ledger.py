from tests.planner.audit.plans import add, ledger_at, make_plan, read_log


def test_a_plan_is_read_back_and_every_event_is_logged(database_url, tmp_path):
    with ledger_at(database_url, write=False) as ledger:
        assert ledger.lines() == []
    with ledger_at(database_url, tmp_path / "a.jsonl") as ledger:
        with ledger.hold("L1"):
            add(ledger)
            d = add(ledger, make_plan(week=1), "why")
        ledger.complete_log()
        ledger.approve(d.run_id, "me")
        ledger.add_failure("*", d.created_at, "bad", "x")
        ledger.add_unchanged("L1", d.created_at, "x")
        ledger.complete_log()
        assert ledger.current("L1").content == make_plan(week=1)
    assert len(read_log(tmp_path / "a.jsonl")) == 6
