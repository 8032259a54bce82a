from cubeout.strategies.exact.kernel.structs cimport MAX_WAYS, PiecePtr, PuzzlePtr, StepsPtr

cdef enum:
    # The identity, and roundings to halves, thirds, quarters and fifths: 5 * 10**18 fits 64 bits.
    FUNCTIONS = 5

# A piece's sides as shares of the room, for each way, axis and function.
cdef struct Mapped:
    double share[MAX_WAYS][3][FUNCTIONS]

cdef bint can_share(PiecePtr one, PiecePtr other, StepsPtr room) noexcept nogil
cdef void tighten(PuzzlePtr puzzle) noexcept nogil
cdef bint is_refuted(PuzzlePtr puzzle) noexcept nogil
