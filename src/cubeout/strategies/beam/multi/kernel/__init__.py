"""The compiled search that moves boxes between containers."""
