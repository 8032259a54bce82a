"""The engine for identical boxes."""
