from cubeout.strategies.beam.kernel.structs cimport Pose, State, Task

cdef void read_pose(Pose* pose, object size, object limits) except *
cdef void read_task(Task* task, object given, object tuning) except *
cdef list list_stacks(Task* task, State* state, int n_placed, bint slid)
cdef void plan_stops(Task* task) except *
