from cubeout.strategies.beam.kernel.structs cimport Choice, State, Worker

cdef int rank_blocks(Worker* w, State* state, Choice* best, int wanted) noexcept nogil
