"""The searches for a wheel, and their bounds."""
