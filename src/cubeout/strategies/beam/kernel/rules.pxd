from cubeout.strategies.beam.kernel.structs cimport (
    Block, Cuboid, Placed, Rect, Space, State, Task, Worker, i64,
)

cdef bint keeps_stops(Worker* w, State* state, Cuboid* at, int stop) noexcept nogil
cdef bint is_shut_off(Worker* w, State* state, Space* space, int stop) noexcept nogil
cdef double headroom_at(Worker* w, State* state, Rect* base, i64 level) noexcept nogil
cdef bint bear(Worker* w, State* state, Placed* new, bint commit) noexcept nogil
cdef double moment_of(Block* block, Placed* placed, int axis) noexcept nogil
cdef double imbalance(Task* task, State* state, i64* slide) noexcept nogil
cdef bint may_stack(Worker* w, State* state, Placed* new) noexcept nogil
cdef double spare_of(Task* task, Block* block) noexcept nogil
