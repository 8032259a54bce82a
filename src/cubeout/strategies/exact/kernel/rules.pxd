from cubeout.strategies.exact.kernel.structs cimport CuboidPtr, Mask, PuzzlePtr

cdef bint is_carried(PuzzlePtr puzzle, CuboidPtr spot, Mask placed) noexcept nogil
cdef bint may_add(PuzzlePtr puzzle, int piece, Mask placed) noexcept nogil
cdef bint accept(PuzzlePtr puzzle) noexcept nogil
