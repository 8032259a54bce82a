from cubeout.arrangement.kernel.structs cimport PieceP

cdef class Pieces:
    cdef PieceP items
    cdef readonly int count
    cdef int products
    cdef double tolerance

    cdef void _merge(self, int axis, int fixed) noexcept
