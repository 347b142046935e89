"""The weekly job: read, check, solve, schedule, publish, log."""
