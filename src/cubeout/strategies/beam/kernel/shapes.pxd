from cubeout.strategies.beam.kernel.structs cimport Placed, Space, State, Task, Worker, i64

cdef i64 wing_of(Task* task, Space* space) noexcept nogil
cdef bint jut(Task* task, Space* space, Placed* new) noexcept nogil
cdef bint keeps_shapes(Worker* w, State* state, Space* space, Placed* new) noexcept nogil
cdef void clear_moves(Task* task, State* state, int axis, i64* slide, i64* moves) noexcept nogil
