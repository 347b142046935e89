"""The plan tables: migrations, locking and publishing."""
