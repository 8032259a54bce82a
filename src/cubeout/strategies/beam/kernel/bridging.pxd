from cubeout.strategies.beam.kernel.structs cimport Placed, Space, State, Task, Worker

cdef bint is_held(Worker* w, State* state, Placed* new) noexcept nogil
cdef bint step_back(Task* task, Space* space) noexcept nogil
