from cubeout.strategies.beam.kernel.structs cimport Task, i64

cdef bint build_blocks(Task* task) noexcept nogil
cdef bint add_fixed(Task* task, int item, i64* size) noexcept nogil
