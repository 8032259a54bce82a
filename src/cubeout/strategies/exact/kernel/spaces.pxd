from cubeout.strategies.exact.kernel.structs cimport Cuboid, CuboidPtr, StepsPtr

cdef enum:
    MAX_SPACES = 256  # Forty boxes seldom leave half as many.

cdef struct Spaces:
    int count
    bint partial  # Some were dropped for lack of room in the list.
    Cuboid list[MAX_SPACES]

ctypedef Spaces* SpacesPtr

cdef void empty_room(SpacesPtr spaces, StepsPtr room) noexcept nogil
cdef void carve(SpacesPtr before, CuboidPtr box, StepsPtr least, SpacesPtr after) noexcept nogil
