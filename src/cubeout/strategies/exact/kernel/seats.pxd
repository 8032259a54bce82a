from cubeout.strategies.exact.kernel.network cimport NetworkPtr
from cubeout.strategies.exact.kernel.structs cimport PuzzlePtr, Steps, StepsPtr

# A piece on one other, and what is required of the rectangle that they share.
cdef struct Seat:
    int upper  # Nodes of the network.
    int lower
    StepsPtr upper_size
    StepsPtr lower_size
    double area  # The least that keeps min_support.
    Steps shortest  # Its length is between these.
    Steps longest

ctypedef Seat* SeatPtr

cdef bint could_carry(PuzzlePtr puzzle, int lower, int upper, StepsPtr size) noexcept nogil
cdef bint sit(NetworkPtr network, PuzzlePtr puzzle, SeatPtr seat) noexcept nogil
cdef bint lengthen(NetworkPtr network, SeatPtr seat, Steps shortest) noexcept nogil
cdef bint shorten(NetworkPtr network, SeatPtr seat, Steps longest) noexcept nogil
cdef bint round_up(NetworkPtr network, SeatPtr seat) noexcept nogil
cdef bint may_bridge(PuzzlePtr puzzle) noexcept nogil
