"""The best lots and idle time for a given sequence."""
