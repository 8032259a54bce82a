# cython: language_level=3
"""Puts stacks of boxes in loading order."""
