"""Murthy's generalised transportation problem, in numbers alone."""
