from cubeout.strategies.exact.kernel.network cimport NetworkPtr
from cubeout.strategies.exact.kernel.structs cimport SubproblemPtr, Steps, StepsPtr

# A piece on one other, and what is required of the rectangle that they share.
cdef struct Contact:
    int upper  # Nodes of the network.
    int lower
    StepsPtr upper_size
    StepsPtr lower_size
    double area  # The least that keeps min_support.
    Steps shortest  # Its length is between these.
    Steps longest

ctypedef Contact* ContactPtr

cdef bint could_carry(SubproblemPtr subproblem, int lower, int upper, StepsPtr size) noexcept nogil
cdef bint sit(NetworkPtr network, SubproblemPtr subproblem, ContactPtr contact) noexcept nogil
cdef bint lengthen(NetworkPtr network, ContactPtr contact, Steps shortest) noexcept nogil
cdef bint shorten(NetworkPtr network, ContactPtr contact, Steps longest) noexcept nogil
cdef bint round_up(NetworkPtr network, ContactPtr contact) noexcept nogil
cdef bint may_bridge(SubproblemPtr subproblem) noexcept nogil
