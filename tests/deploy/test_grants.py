"""The real job under the accounts of deploy/grants/. Accounts span a server, so each test has its own."""

import re
import uuid
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pandas as pd
import pytest
from sqlalchemy import NullPool, create_engine, exc, make_url, text
from typer.testing import CliRunner

from planner.cli.app import app
from tests.deploy.plant import DEPLOY, LINES, write_plant

ACCOUNTS = ("source", "writer", "reader")
PASSWORD = "made-up"
DENIED = "permission denied|must be owner|command denied|Access denied"


@contextmanager
def connect(url):
    with create_engine(url, isolation_level="AUTOCOMMIT", poolclass=NullPool).connect() as connection:
        yield connection


def execute(url, *statements):
    with connect(url) as connection:
        for statement in statements:
            connection.execute(text(statement))


def statements_of(script, prefix):
    sql = re.sub(r"--.*", "", (DEPLOY / "grants" / script).read_text())
    return [each for each in sql.replace("taktwheel", prefix).split(";") if each.strip()]


def copy_tables(source, target):
    with connect(source) as reading, connect(target) as writing:
        for name in reading.scalars(text("SELECT name FROM sqlite_master WHERE type = 'table'")).all():
            dates = ["ordered_on", "started_at", "ended_at"]
            pd.read_sql_table(name, reading, parse_dates=dates).to_sql(name, writing, index=False)


@pytest.fixture(params=["postgresql", "mariadb"])
def plant(request, tmp_path):
    """The demo's tables and a private one on the server, both scripts run, and each account's URL."""
    postgres = request.param == "postgresql"
    erp = make_url(request.getfixturevalue("postgres_url" if postgres else "mariadb_url"))
    prefix = f"scratch{uuid.uuid4().hex[:12]}"
    config = write_plant(tmp_path)
    copy_tables(f"sqlite:///{tmp_path}/erp.db", erp)
    execute(erp, "CREATE TABLE payroll (salary int)")
    with ExitStack() as cleanup:
        if not postgres:
            cleanup.callback(execute, erp, f"DROP DATABASE IF EXISTS {prefix}")
        for script in ("source", "plans"):
            for statement in statements_of(f"{request.param}-{script}.sql", prefix):
                execute(erp, statement)
                if created := re.match(r"\s*CREATE (?:ROLE|USER) (\w+)", statement):
                    cleanup.callback(execute, erp, f"DROP USER {created[1]}")
                    if postgres:
                        cleanup.callback(execute, erp, f"DROP OWNED BY {created[1]} CASCADE")
        unlock = f"PASSWORD '{PASSWORD}'" if postgres else f"IDENTIFIED BY '{PASSWORD}' ACCOUNT UNLOCK"
        execute(erp, *(f"ALTER USER {prefix}_{account} {unlock}" for account in ACCOUNTS))
        urls = {account: erp.set(username=f"{prefix}_{account}", password=PASSWORD) for account in ACCOUNTS}
        if not postgres:
            urls |= {account: urls[account].set(database=prefix) for account in ("writer", "reader")}
        yield SimpleNamespace(
            config=config, erp_schema="public" if postgres else erp.database, plan_schema=prefix, **urls
        )


def taktwheel(plant, target, *arguments):
    urls = {"ERP_URL": plant.source, "PLAN_URL": target}
    environment = {name: url.render_as_string(hide_password=False) for name, url in urls.items()}
    return CliRunner().invoke(app, [*arguments, "-c", str(plant.config)], env=environment)


def assert_denied(url, *statements):
    with connect(url) as connection:
        for statement in statements:
            with pytest.raises(exc.DBAPIError, match=DENIED):
                connection.execute(text(statement))


def writes_to(table, column):
    return (
        f"INSERT INTO {table} SELECT * FROM {table}",
        f"UPDATE {table} SET {column} = {column}",
        f"DELETE FROM {table}",
        f"TRUNCATE TABLE {table}",
        f"ALTER TABLE {table} ADD COLUMN extra int",
        f"DROP TABLE {table}",
    )


def test_the_writer_plans_and_approves_and_the_reader_sees_it_all(plant):
    assert taktwheel(plant, plant.writer, "run").exit_code == 0
    with plant.config.open("a") as config:
        config.write("[approval]\nalways = true\n[lines.Vans.plan]\nhorizon_days = 14\n")
    assert taktwheel(plant, plant.writer, "run", "--line", "Vans").exit_code == 0
    assert taktwheel(plant, plant.writer, "approve").exit_code == 0

    with connect(plant.reader) as reader:
        statuses = reader.scalars(text("SELECT status FROM plan_run ORDER BY id")).all()
        lines = reader.scalars(text("SELECT DISTINCT line FROM plan_current_campaign ORDER BY line")).all()
    assert statuses == ["published", "superseded", "published"]
    assert lines == LINES
    assert "Curtainsider" in taktwheel(plant, plant.reader, "show").output
    assert "Everything agrees" in taktwheel(plant, plant.reader, "audit", "verify").output
    assert taktwheel(plant, plant.reader, "status").exit_code == 0


def test_the_reader_changes_nothing(plant):
    assert taktwheel(plant, plant.writer, "run", "--line", "Vans").exit_code == 0

    assert_denied(plant.reader, *writes_to("plan_cost", "run_id"), "CREATE TABLE extra (id int)")
    refused = taktwheel(plant, plant.reader, "run", "--line", "Flatbeds")
    assert refused.exit_code == 2
    assert re.search(DENIED, refused.output)


def test_the_source_account_reads_its_tables_and_does_nothing_else(plant):
    with connect(plant.source) as source:
        assert source.scalar(text("SELECT COUNT(*) FROM assembly_line")) == len(LINES)
    assert_denied(
        plant.source,
        *writes_to("order_line", "quantity"),
        "CREATE TABLE extra (id int)",
        f"CREATE TABLE {plant.plan_schema}.extra (id int)",
        "SELECT * FROM payroll",
    )


def test_the_plan_accounts_cannot_reach_the_production_tables(plant):
    orders = f"{plant.erp_schema}.order_line"
    for url in (plant.writer, plant.reader):
        assert_denied(url, f"SELECT * FROM {orders}", *writes_to(orders, "quantity"))
