"""Packing and checking in two stages: boxes onto pallets, and pallets into containers."""
