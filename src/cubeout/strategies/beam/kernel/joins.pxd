from cubeout.strategies.beam.kernel.structs cimport Maker

cdef bint add_joins(Maker* maker) noexcept nogil
