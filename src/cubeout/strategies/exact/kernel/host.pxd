from cubeout.strategies.exact.kernel.structs cimport MeterPtr, PuzzlePtr

cdef bint exhausted(MeterPtr meter) noexcept nogil
cdef bint confirms(PuzzlePtr puzzle) noexcept nogil
