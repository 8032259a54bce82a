from cubeout.strategies.exact.kernel.structs cimport MAX_BOXES, SubproblemPtr, Verdict

# All that decides one greedy pass.
cdef struct Recipe:
    int order[MAX_BOXES]
    int orientation[MAX_BOXES]  # The way that each piece prefers, or -1.
    int mirror[MAX_BOXES]  # Bits for x and y: the piece goes to the end further from the wall.
    double pull[3]  # How strongly pieces are drawn to the walls along each axis.
    double snug  # How much a close fit in a space counts.

ctypedef Recipe* RecipePtr

cdef Verdict shuffle_in(SubproblemPtr subproblem) noexcept nogil
