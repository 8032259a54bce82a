"""The compiled search.

``cartons`` shares the boxes among cartons, and asks ``oracle`` whether a set fits in one. The
oracle tries ``bounds``, ``greedy``, ``tiling`` and ``relations``, and ``rules`` judges each layout.
"""
