"""Tables that a person reads in a terminal, or in cron's mail."""
