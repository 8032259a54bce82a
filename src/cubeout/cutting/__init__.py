"""Cartons that are made to size: which sizes to offer the engines, and the least for a load."""
