"""Databases and files. Knows nothing of wheels or solvers."""
