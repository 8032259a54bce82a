"""The load plan as one HTML file that works offline."""
