from cubeout.strategies.beam.kernel.structs cimport Pose, Task

cdef bint build_blocks(Task* task) noexcept nogil
cdef void add_clusters(Task* task, object clusters)
cdef bint add_fixed(Task* task, int item, Pose* pose) noexcept nogil
