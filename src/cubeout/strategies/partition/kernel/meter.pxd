cdef class Meter:
    cdef public long long left
    cdef long long until_poll
    cdef object stop

    cdef bint spend(self, long long steps) noexcept nogil
    cdef bint told_to_stop(self) noexcept with gil
