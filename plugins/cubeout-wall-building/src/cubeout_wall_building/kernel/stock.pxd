from cubeout_wall_building.kernel.skyline cimport Gap


cdef struct Kind:  # a type of box
    long long quantity
    long long weight
    long long thinnest
    long long left


cdef struct Way:  # a type of box, turned one way
    Py_ssize_t kind
    long long dx
    long long dy
    long long dz


cdef struct Kink:  # a point where a type's distance to a layer thickness changes slope
    Py_ssize_t kind
    long long twice  # twice the thickness, so that a midpoint is whole
    int turn
    Py_ssize_t listed  # of a side: the index of the first way that has it as dy
    double unevenness


cdef class Stock:
    cdef Kind* kinds
    cdef Way* ways
    cdef Kink* kinks
    cdef Py_ssize_t kind_count, way_count, kink_count
    cdef long long payload, spare_weight, work

    cdef void refill(self) noexcept nogil
    cdef bint has(self, Py_ssize_t kind) noexcept nogil
    cdef void take(self, Py_ssize_t kind) noexcept nogil
    cdef Py_ssize_t first_thicker(self, long long thickness) noexcept nogil
    cdef Way* best_within(self, Gap gap, long long thickness) noexcept nogil
    cdef Way* best_beyond(self, Gap gap, long long thickness, long long most) noexcept nogil
    cdef Way* scan(self, Gap gap, Py_ssize_t start, Py_ssize_t stop, int step) noexcept nogil
    cdef void rate_thicknesses(self) noexcept nogil
    cdef long long best_thickness(self, long long most) noexcept nogil
