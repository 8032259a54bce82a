from cubeout.strategies.exact.kernel.state cimport FillingPtr, SearchPtr, StockPtr

cdef bint is_better(SearchPtr search) noexcept nogil
cdef void take_stock(SearchPtr search, StockPtr stock) noexcept nogil
cdef bint is_promising(SearchPtr search, FillingPtr filling, int undecided) noexcept nogil
