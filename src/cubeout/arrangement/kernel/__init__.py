"""The compiled loops of arranging."""
