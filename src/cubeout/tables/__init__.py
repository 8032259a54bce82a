"""The table reader and writer that every command shares."""
