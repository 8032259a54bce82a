"""Counts of identical boxes, and the choice of a pallet for each product."""
