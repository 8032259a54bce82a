cdef long long barnes(long long length, long long width, long long a, long long b) noexcept nogil
cdef long long tightest(
    long long length, long long width, long long a, long long b, long long found
) noexcept nogil
