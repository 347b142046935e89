"""Wheels in which a model may run more than once. docs/wheels.md has the method."""
