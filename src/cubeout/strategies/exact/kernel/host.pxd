from cubeout.strategies.exact.kernel.structs cimport MeterPtr, SubproblemPtr

cdef bint exhausted(MeterPtr meter) noexcept nogil
cdef bint confirms(SubproblemPtr subproblem) noexcept nogil
