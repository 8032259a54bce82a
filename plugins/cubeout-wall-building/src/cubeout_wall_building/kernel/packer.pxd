from cubeout_wall_building.kernel.stock cimport Way


cdef struct Spot:  # a placed box
    Way* way
    long long x
    long long y
    long long z


cdef struct Layer:
    long long thickness
    long long clear  # the z up to which no box is thicker than the layer was at first
