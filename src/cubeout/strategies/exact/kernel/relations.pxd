from cubeout.strategies.exact.kernel.network cimport Network
from cubeout.strategies.exact.kernel.support cimport Contact
from cubeout.strategies.exact.kernel.structs cimport MAX_BOXES, SubproblemPtr, Steps, StepsPtr, Verdict

# One piece lies wholly before another along an axis.
cdef struct Relation:
    int axis
    int back
    int front
    double slack  # The share of the room to spare if it is required.

# The relations that could part two pieces, the slackest first.
cdef struct Choices:
    int count
    Relation list[6]

cdef struct Arranger:
    SubproblemPtr subproblem
    bint strict  # It keeps support and stops too.
    bint cut  # It ended before it had tried everything.
    bint inconclusive  # It passed over a case that it could neither use nor rule out.
    int count  # Pieces taken in so far.
    int deepest
    int orientation[MAX_BOXES]
    StepsPtr size[MAX_BOXES]
    Contact contacts[MAX_BOXES]
    Steps unparted[MAX_BOXES]  # For each piece, as bits, the earlier ones that it may yet overlap.
    float blame[MAX_BOXES][MAX_BOXES]  # How often each pair has been the dead end.
    double scale[3]
    Network network

ctypedef Choices* ChoicesPtr
ctypedef Arranger* ArrangerPtr

cdef Verdict arrange(ArrangerPtr arranger, SubproblemPtr subproblem) noexcept nogil
cdef Verdict arrange_strictly(ArrangerPtr arranger, SubproblemPtr subproblem) noexcept nogil
