"""A live warehouse in one SQLite file (Murthy 2012, §5.1 and §6)."""
