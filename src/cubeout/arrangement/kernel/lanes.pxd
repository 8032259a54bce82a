from cubeout.arrangement.kernel.structs cimport FloorP, LotP

cdef void lay_out(FloorP floor, LotP lots, int count) noexcept nogil
cdef double penalty(FloorP floor, LotP lots, int count) noexcept nogil
