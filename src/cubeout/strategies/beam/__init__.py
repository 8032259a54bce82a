"""Block-building beam search: the engine for mixed boxes."""
