cdef class Colours:
    cdef int a, b
    cdef short* long_tallies
    cdef short* short_tallies

    cdef int waste(self, int n, int length, int width, int x, int y) noexcept nogil
    cdef int bound(self, int length, int width, int x, int y) noexcept nogil
