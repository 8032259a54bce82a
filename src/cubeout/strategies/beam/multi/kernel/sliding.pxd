from cubeout.strategies.beam.multi.kernel.structs cimport CargoP, InsertionP, LoadP

cdef void measure_slack(CargoP cargo, LoadP load) noexcept nogil
cdef void shake(CargoP cargo, LoadP load) noexcept nogil
cdef void find_gap(CargoP cargo, LoadP load, int number, InsertionP best) noexcept nogil
cdef void open_gap(LoadP load, InsertionP insertion) noexcept nogil
