from cubeout.strategies.exact.kernel.relations cimport Arranger
from cubeout.strategies.exact.kernel.structs cimport (
    MAX_BOXES, Bin, CuboidPtr, Mask, Meter, Piece, Subproblem, Rules, Verdict
)
from cubeout.strategies.exact.kernel.tiling cimport Tiler

cdef enum:
    CORES = 64  # The latest are kept; more would cost more to scan than they save.
    SPOTS = 1 << 19  # Placements kept, over all layouts: 24 MB at most.

# What is known of a set of boxes in one type of carton.
cdef struct Answer:
    Mask boxes
    int bin
    int layout  # Where its spots begin, if it FITS.
    char verdict
    char efforts  # How many levels of effort are spent.
    char contacts_tried  # The strict search has nothing more to try.

# Boxes that do not fit in a carton, nor in any that is no larger.
cdef struct Core:
    Mask boxes
    int bin

cdef struct Feasibility:
    int box_count
    int bin_count
    Piece pieces[MAX_BOXES]
    Bin* bins
    Rules rules
    Mask seed
    Meter meter
    long long budget  # No test works past this.
    Answer* answers
    Mask slots  # A power of two.
    Mask answer_count
    CuboidPtr spots
    int spot_count
    Core cores[CORES]
    long long core_count
    Subproblem subproblem
    Arranger* arranger
    Tiler* tiler  # Allocated when first needed.

ctypedef Answer* AnswerPtr
ctypedef Feasibility* FeasibilityPtr

cdef void survey(FeasibilityPtr feasibility, int bin) noexcept nogil
cdef bint is_ruled_out(FeasibilityPtr feasibility, Mask boxes, int bin) noexcept nogil
cdef AnswerPtr ask(FeasibilityPtr feasibility, Mask boxes, int bin, int level) noexcept nogil
cdef bint may_yield(AnswerPtr answer) noexcept nogil
cdef bint find_steadier(FeasibilityPtr feasibility, Mask boxes, int bin, CuboidPtr spots) noexcept nogil
