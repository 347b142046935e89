"""The job on its schedule, and whether it has kept to it."""
