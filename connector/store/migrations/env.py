"""Alembic's entry. `connector.store.migrate` hands over the connection, with its lock and transaction."""

from alembic import context

from connector.store.migrate import VERSION_TABLE

context.configure(connection=context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
