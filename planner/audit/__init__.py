"""The finance record: plans as rows, the hash chain, the log, and the checks on them."""
