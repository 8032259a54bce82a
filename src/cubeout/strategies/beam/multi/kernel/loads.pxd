from cubeout.strategies.beam.kernel.structs cimport u64
from cubeout.strategies.beam.multi.kernel.structs cimport CargoP, ItemP, LoadP

cdef u64 rivals_of(CargoP cargo, LoadP load, ItemP item) noexcept nogil
cdef u64 lightened(CargoP cargo, LoadP load, ItemP item, u64 ejected) noexcept nogil
cdef void remove(LoadP load, u64 ejected) noexcept nogil
