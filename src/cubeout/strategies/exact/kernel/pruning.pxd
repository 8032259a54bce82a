from cubeout.strategies.exact.kernel.state cimport OpenBinPtr, SearchPtr, RemainingBinsPtr

cdef bint is_better(SearchPtr search) noexcept nogil
cdef void take_stock(SearchPtr search, RemainingBinsPtr stock) noexcept nogil
cdef bint is_promising(SearchPtr search, OpenBinPtr open_bin, int undecided) noexcept nogil
