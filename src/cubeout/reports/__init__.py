"""Pictures, pages and load lists."""
