"""What the author of a strategy can build on: a container's accounts, a loop over them, HiGHS."""
