import json

import pytest

import taktwheel
from tests.plant import MONDAY, Plant

NEXT_MONDAY = "2027-01-11T06:00"


def refusal(plant, **options):
    with pytest.raises(taktwheel.RunError) as caught:
        plant.run(**options)
    return caught.value


def test_example_1_goes_from_database_tables_to_plan_tables(tmp_path, database_url):
    plant = Plant.build(tmp_path, source=database_url, target=database_url)

    done = plant.command("run", "--as-of", MONDAY)

    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    [(cost, cycle)] = plant.rows("SELECT cost_per_hour, cycle_hours FROM plan_run WHERE status = 'published'")
    assert (float(cost), float(cycle)) == pytest.approx((37.926624, 50))
    campaigns = plant.rows("SELECT model, quantity FROM plan_current_campaign ORDER BY sequence_no")
    first = campaigns.index(("P1", 15))
    assert campaigns[first : first + 8] == [("P1", 15), ("P4", 15), ("P2", 20), ("P3", 5)] * 2
    [event] = plant.events("cost_breakdown")
    assert event["costs"] == pytest.approx({"changeover": 15.2, "finished_stock": 22.726624, "part_stock": 0})


@pytest.mark.parametrize("as_of", [MONDAY, None])
def test_the_same_inputs_again_change_nothing(tmp_path, as_of):
    plant = Plant.build(tmp_path)
    plant.run(as_of)
    log = (tmp_path / "audit.jsonl").read_bytes()

    again = plant.run(as_of)

    assert list(again.runs.status) == ["unchanged"]
    assert plant.statuses() == ["published"]
    assert (tmp_path / "audit.jsonl").read_bytes() == log


def test_new_inputs_give_a_new_plan_and_the_old_one_stays(tmp_path):
    plant = Plant.build(tmp_path)
    plant.run()
    plant.change("UPDATE erp_models SET holding_cost = 1.5 WHERE model = 'P1'")
    plant.run()
    assert plant.statuses() == ["superseded", "published"]
    assert plant.rows("SELECT DISTINCT run_id FROM plan_current_campaign") == [(2,)]


def test_a_bad_line_keeps_its_plan_and_does_not_stop_the_others(tmp_path):
    plant = Plant.build(tmp_path, lines=("L1", "L2"))
    plant.run()
    plant.change("UPDATE erp_models SET cycle_time = 0 WHERE line = 'L1' AND model = 'P1'")
    plant.change("DELETE FROM erp_changeovers WHERE line = 'L1' AND from_model = 'P2' AND to_model = 'P3'")

    done = plant.command("run", "--as-of", NEXT_MONDAY)

    assert done.returncode == 2
    headline, changeover, cycle_time = done.stderr.splitlines()
    assert headline == "Line L1 was not planned; plan 1 stays current. 2 problems:"
    assert "P1" in cycle_time
    assert "P2 to P3" in changeover
    assert plant.statuses() == ["published", "superseded", "failed", "published"]


def test_an_overloaded_line_is_told_by_how_much_and_by_which_models(tmp_path):
    plant = Plant.build(tmp_path)
    plant.change("UPDATE erp_demand SET demand_rate = 0.6 WHERE model = 'P2'")
    error = refusal(plant)
    assert error.exit_status == 3
    assert "114" in str(error)
    assert "P2" in str(error)
    assert plant.command("check").returncode == 3


def test_a_line_with_a_single_model_simply_runs_it(tmp_path):
    plant = Plant.build(tmp_path, plan="")
    plant.change("UPDATE erp_demand SET demand_rate = 0 WHERE model <> 'P2'")
    plans = plant.run()
    assert set(plans.campaigns.model) == {"P2"}
    assert "changeover" not in set(plans.costs.kind)
    assert "P3" in plant.command("show").stdout


@pytest.mark.parametrize("others", ["0", "0.0001"], ids=["alone", "the others off the wheel"])
def test_a_lone_model_is_priced_in_the_daily_lots_that_are_built(tmp_path, others):
    plant = Plant.build(tmp_path, plan="")
    plant.change(f"UPDATE erp_demand SET demand_rate = CASE model WHEN 'P2' THEN 0.5 ELSE {others} END")
    plans = plant.run()
    assert set(plans.campaigns.quantity[plans.campaigns.model == "P2"]) == {12}
    assert plant.rows("SELECT model, lot FROM plan_wheel WHERE NOT is_off_wheel") == [("P2", 12)]


def test_the_running_campaign_of_a_model_on_the_wheel_is_not_off_it(tmp_path):
    plant = Plant.build(
        tmp_path, extra='[source.running]\nrows = [{ line = "L1", model = "P2", remaining = 3 }]'
    )
    plant.run()
    assert plant.rows("SELECT model, is_off_wheel FROM plan_current_campaign WHERE is_running") == [("P2", 0)]


def test_a_dry_run_writes_nothing(tmp_path):
    plant = Plant.build(tmp_path)
    before = set(tmp_path.iterdir())
    done = plant.command("run", "--dry-run")
    assert done.returncode == 0
    assert "37.93 an hour" in done.stdout
    assert set(tmp_path.iterdir()) == before


def test_workers_make_the_same_plans_as_one_process(tmp_path):
    plant = Plant.build(tmp_path, lines=("A", "B", "C"))
    alone = plant.run(dry_run=True).campaigns.drop(columns="run_id")
    assert plant.command("run", "--as-of", MONDAY, "--workers", 2).returncode == 0
    assert taktwheel.show(plant.config).campaigns.drop(columns="run_id").equals(alone)


def test_a_line_has_its_own_calendar_and_rules(tmp_path):
    extra = '[lines.B.calendar]\nshifts = ["Mon-Fri 08:00-16:00"]\n[lines.B.plan]\ncycles = [100]'
    plans = Plant.build(tmp_path, lines=("A", "B"), extra=extra).run()
    assert list(plans.runs.cycle_hours) == pytest.approx([50, 100])
    hours = plans.campaigns.query("line == 'B' and sequence_no > 1").starts_at.dt.hour
    assert len(hours) > 0
    assert hours.between(8, 15).all()


def test_settings_for_a_line_that_does_not_exist_are_refused(tmp_path):
    error = refusal(Plant.build(tmp_path, extra="[lines.L9.plan]\none_run = false"))
    assert "[lines.L9]: there is no such line. Name one of L1" in str(error)


def test_a_source_that_is_away_is_tried_again_and_its_password_kept(tmp_path, closed_port):
    plant = Plant.build(tmp_path, extra="[job]\nretries = 1")
    away = f"postgresql://erp:s3cr3t@127.0.0.1:{closed_port}/erp"
    plant.config.write_text(plant.config.read_text().replace(plant.source, away))

    done = plant.command("run")

    assert done.returncode == 75
    assert plant.statuses() == ["failed"]
    written = (tmp_path / "plans.db").read_bytes() + (tmp_path / "audit.jsonl").read_bytes()
    assert b"s3cr3t" not in done.stdout.encode() + done.stderr.encode() + written


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("UPDATE erp_demand SET demand_rate = demand_rate / 2", "Demand has moved by -50%"),
        ("UPDATE erp_models SET cycle_time = cycle_time / 60", "The load has moved from 95% to 2%"),
        ("UPDATE erp_changeovers SET cost = cost * 100", "The mean changeover cost has moved"),
    ],
)
def test_implausible_inputs_wait_as_a_draft_until_approved(tmp_path, statement, reason):
    plant = Plant.build(tmp_path)
    plant.run()
    plant.change(statement)

    for _ in range(2):
        error = refusal(plant, as_of=NEXT_MONDAY)
        assert error.exit_status == 5
        assert reason in str(error)
        assert plant.statuses() == ["published", "draft"]

    assert plant.command("approve", "--by", "planning desk").returncode == 0
    assert plant.statuses() == ["superseded", "published"]
    assert plant.rows("SELECT approved_by FROM plan_run WHERE id = 2")[0][0].startswith("planning desk (")
    assert len(plant.events("cost_breakdown")) == 2


def test_an_empty_demand_table_leaves_the_plan_current(tmp_path):
    plant = Plant.build(tmp_path)
    plant.run()
    plant.change("DELETE FROM erp_demand")
    assert "demand" in str(refusal(plant, as_of=NEXT_MONDAY))
    assert plant.statuses() == ["published", "failed"]


def test_an_older_as_of_time_does_not_replace_a_newer_plan(tmp_path):
    plant = Plant.build(tmp_path)
    plant.run(NEXT_MONDAY)
    assert "is before that of the current plan" in str(refusal(plant))
    assert plant.statuses() == ["published", "draft"]


def test_a_plant_may_hold_every_plan_and_that_is_no_failure(tmp_path):
    plant = Plant.build(tmp_path, extra="[approval]\nalways = true")
    assert list(plant.run().runs.status) == ["draft"]
    assert plant.rows("SELECT * FROM plan_current_campaign") == []


def test_a_report_that_cannot_be_written_leaves_the_plan_published(tmp_path):
    plant = Plant.build(tmp_path, extra='[report]\npath = "erp.db/report.html"')
    assert "The report was not written; the plans stand" in str(refusal(plant))
    assert plant.statuses() == ["published", "failed"]


def test_a_what_if_cycle_costs_what_the_setting_does(tmp_path):
    plant = Plant.build(tmp_path)
    plant.change("UPDATE erp_changeovers SET cost = cost * 20")  # so that P3 would rather leave the wheel
    what_if = json.loads(plant.command("compare", "--cycle", 50, "--json").stdout)["lines"]["L1"]["what_if"]
    plant.config.write_text(plant.config.read_text().replace("[plan]", "[plan]\ncycles = [50]"))
    assert plant.run().runs.cost_per_hour[0] == pytest.approx(what_if["cost_per_hour"])
