from cubeout.strategies.exact.kernel.structs cimport MAX_ORIENTATIONS, PiecePtr, SubproblemPtr, StepsPtr

cdef enum:
    # The identity, and roundings to halves, thirds, quarters and fifths: 5 * 10**18 fits 64 bits.
    FUNCTIONS = 5

# A piece's sides as shares of the room, for each way, axis and function.
cdef struct Mapped:
    double share[MAX_ORIENTATIONS][3][FUNCTIONS]

cdef bint can_share(PiecePtr one, PiecePtr other, StepsPtr room) noexcept nogil
cdef void tighten(SubproblemPtr subproblem) noexcept nogil
cdef bint is_refuted(SubproblemPtr subproblem) noexcept nogil
