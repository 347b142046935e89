"""A wheel and the state of the line become dated campaigns, part supply and alerts."""
