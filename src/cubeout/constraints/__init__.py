"""The rules that a plan must keep, one a file."""
