"""Many problems, packed side by side in constant memory."""

from cubeout.batch.many import pack_many

__all__ = ["pack_many"]
