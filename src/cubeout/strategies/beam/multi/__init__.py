"""The search over several containers, which the beam engine fills one at a time."""
