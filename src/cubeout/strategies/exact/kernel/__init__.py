"""The compiled search.

``bins`` shares the boxes among bins, and asks ``feasibility`` whether a set fits in one. That tries
``bounds``, ``greedy``, ``tiling`` and ``relations``, and ``rules`` judges each layout.
"""
