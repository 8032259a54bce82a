"""The `cubeout` command: parsing and printing only."""
