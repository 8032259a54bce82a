from cubeout.strategies.beam.kernel.structs cimport Space, State, Task, Worker

cdef void aim(Task* task, Space* space) noexcept nogil
cdef void occupy(Worker* w, State* state) noexcept nogil
cdef int nearest(Worker* w, State* state) noexcept nogil
