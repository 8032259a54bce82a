from cubeout.strategies.beam.kernel.structs cimport (
    Choice, Placed, Result, State, Task, Worker
)

cdef void free_state(State* state) noexcept nogil
cdef void start(Worker* w, State* state) noexcept nogil
cdef void copy(Worker* w, State* state, State* source) noexcept nogil
cdef void put(Worker* w, State* state, Placed* new) noexcept nogil
cdef void place(Worker* w, State* state, int entry) noexcept nogil
cdef int options(Worker* w, State* state, Choice* best, int wanted) noexcept nogil
cdef Result complete(Worker* w, State* state) noexcept nogil
cdef void rewind(Task* task, State* state, int n_placed) noexcept nogil
