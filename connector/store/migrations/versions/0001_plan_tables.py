"""Create the plan tables and views.

MariaDB does not roll DDL back, so each step of each revision must be safe to repeat. That also lets this one
create the tables as they are defined today: a later revision finds its work done.
"""

from alembic import op
from sqlalchemy import Connection, inspect, select

from connector.store.columns import LONGEST_NAME, MARIADB
from connector.store.tables import metadata, plan_chain, plan_run
from connector.store.views import view_statements

revision = "0001"
down_revision = None


def upgrade() -> None:
    connection = op.get_bind()
    metadata.create_all(connection)
    if connection.dialect.name in MARIADB:
        _finish_plan_run(connection)
    for statement in view_statements(connection.dialect):
        connection.execute(statement)
    if connection.scalar(select(plan_chain.c.id)) is None:
        connection.execute(plan_chain.insert().values(id=1, run_id=0, event_no=0, hash=""))


def _finish_plan_run(connection: Connection) -> None:
    """Its indexes, which an interruption may have left out. A hidden column stands in for a partial one."""
    for index in plan_run.indexes:
        index.create(connection, checkfirst=True)
    if not inspect(connection).has_index("plan_run", "plan_run_one_published"):
        op.execute(
            f"ALTER TABLE plan_run ADD COLUMN published_line VARBINARY({4 * LONGEST_NAME}) "
            "AS (CASE WHEN status = 'published' THEN line END) STORED INVISIBLE, "
            "ADD UNIQUE INDEX plan_run_one_published (published_line)"
        )
