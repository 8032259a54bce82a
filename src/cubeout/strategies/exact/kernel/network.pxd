from cubeout.strategies.exact.kernel.structs cimport MAX_BOXES, Steps, StepsPtr

cdef enum:
    NODES = MAX_BOXES + 1  # Node 0 is the carton's corner; each other is a piece's.
    TRAIL = 1 << 18

cdef struct Change:
    Steps* where
    Steps was

cdef struct Network:
    int nodes
    Steps lead[3][NODES][NODES]  # Along an axis, the least that [a][b] has b ahead of a.
    int changes
    Change trail[TRAIL]

ctypedef Network* NetworkPtr

cdef void add_node(NetworkPtr network, StepsPtr latest) noexcept nogil
cdef bint require(NetworkPtr network, int axis, int back, int front, Steps lead) noexcept nogil
cdef void undo(NetworkPtr network, int mark) noexcept nogil


cdef inline void change(NetworkPtr network, Steps* where, Steps value) noexcept nogil:
    # Sets a value so that `undo` restores it.
    network.trail[network.changes].where = where
    network.trail[network.changes].was = where[0]
    network.changes += 1
    where[0] = value


cdef inline bint is_full(NetworkPtr network) noexcept nogil:
    # Whether the trail may not hold the few requirements of one more step.
    return network.changes > TRAIL - 16 * NODES * NODES
