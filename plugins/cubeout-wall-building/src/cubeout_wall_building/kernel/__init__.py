"""The compiled loops.

They keep the thesis's axes: layers are stacked along y, and each is filled along x and then z.
"""
