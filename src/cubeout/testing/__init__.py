"""The conformance suite for strategies. It needs no test framework."""

from cubeout.testing.conformance import check_strategy

__all__ = ["check_strategy"]
