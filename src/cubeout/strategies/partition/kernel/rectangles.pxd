from cubeout.strategies.partition.kernel.meter cimport Meter
from cubeout.strategies.partition.kernel.structs cimport Cell, Split

cdef class Rectangles:
    cdef readonly int length, width, a, b
    cdef int columns, rows
    cdef int* points
    cdef int* below
    cdef Cell* cells
    cdef Meter meter

    cdef Cell* cell(self, int length, int width) noexcept nogil
    cdef int raster(self, int side, int* cuts) noexcept nogil
    cdef void start(self, int length, int width, int most_cuts) noexcept nogil
    cdef int try_cuts(self, Cell* cell, int side, int other, Split split, int most) noexcept nogil
