from cubeout.strategies.exact.kernel.state cimport SearchPtr

cdef bint share_out(SearchPtr search) noexcept nogil
