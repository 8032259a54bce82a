"""Strict conversion between attrs classes and plain data, and the JSON Schemas of it."""
