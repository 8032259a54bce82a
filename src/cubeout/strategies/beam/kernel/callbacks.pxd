from cubeout.strategies.beam.kernel.structs cimport Choice, State, Worker

cdef int approved_blocks(Worker* w, State* state, Choice* best, int wanted) noexcept nogil
