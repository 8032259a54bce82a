cdef struct Step:
    long long right
    long long z


cdef struct Gap:
    Py_ssize_t index
    long long left
    long long z
    long long width
    long long depth  # how far it lies behind its nearer neighbour
    long long room  # how far it is from the far side of the layer


cdef class Skyline:
    cdef Step* steps
    cdef Py_ssize_t count
    cdef long long end

    cdef void clear(self, long long width, long long end) noexcept nogil
    cdef Gap lowest(self) noexcept nogil
    cdef long long fill(self, Gap gap, long long dx, long long dz) noexcept nogil
    cdef void abandon(self, Gap gap) noexcept nogil
    cdef bint goes_right(self, Gap gap, long long front) noexcept nogil
    cdef void remove(self, Py_ssize_t index) noexcept nogil
    cdef void merge(self, Py_ssize_t index) noexcept nogil
