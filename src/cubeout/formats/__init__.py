"""The formats that problems and plans are read from and saved in."""
