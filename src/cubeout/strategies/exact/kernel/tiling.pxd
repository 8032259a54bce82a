from cubeout.strategies.exact.kernel.spaces cimport Spaces
from cubeout.strategies.exact.kernel.structs cimport (
    MAX_BOXES, MAX_ORIENTATIONS, Mask, SubproblemPtr, Steps, Verdict
)

cdef enum:
    MEMORY = 1 << 15  # Slots in each of the two tables; a new entry replaces an old one.

# Whether a row of some of the `pieces` fills a gap exactly.
cdef struct Row:
    Mask pieces
    Steps gap
    int stamp
    char axis
    char fills

# The pieces that can go into one corner of the free room.
cdef struct Corner:
    Steps at[3]
    int count
    unsigned char piece[MAX_BOXES * MAX_ORIENTATIONS]
    unsigned char orientation[MAX_BOXES * MAX_ORIENTATIONS]

cdef struct Tiler:
    SubproblemPtr subproblem
    int stamp  # Tells this puzzle's entries from those of earlier ones.
    int most_spaces  # Free room that is more ragged than this is left for a later pass.
    bint postponed
    Verdict verdict
    Spaces free[MAX_BOXES + 1]  # After each number of pieces.
    Row rows[MEMORY]
    Mask dead_ends[MEMORY]

ctypedef Corner* CornerPtr
ctypedef Tiler* TilerPtr

cdef bint has_no_slack(SubproblemPtr subproblem) noexcept nogil
cdef Verdict tile(TilerPtr tiler, SubproblemPtr subproblem) noexcept nogil
