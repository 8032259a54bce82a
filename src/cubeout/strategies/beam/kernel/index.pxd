from cubeout.strategies.beam.kernel.structs cimport Task

cdef bint build_index(Task* task) noexcept nogil
cdef void free_index(Task* task) noexcept nogil
