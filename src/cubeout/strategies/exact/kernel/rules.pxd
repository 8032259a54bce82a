from cubeout.strategies.exact.kernel.structs cimport CuboidPtr, Mask, SubproblemPtr

cdef bint is_carried(SubproblemPtr subproblem, CuboidPtr spot, Mask placed) noexcept nogil
cdef bint may_add(SubproblemPtr subproblem, int piece, Mask placed) noexcept nogil
cdef bint accept(SubproblemPtr subproblem) noexcept nogil
