# The records that the kernels work with.

cdef enum Split:
    WHOLE, ACROSS, ALONG, PINWHEEL

# What is known of one rectangle.
cdef struct Cell:
    int count    # The boxes in the best pattern found,
    int ceiling  # in any five-block pattern at most,
    int bound    # and in any pattern at all at most.
    Split split
    int x1, x2, y1, y2

# The four cuts of a pinwheel.
cdef struct Wheel:
    int x1, x2, y1, y2

# A choice of y2, with what the back block then wastes.
cdef struct Back:
    int y2
    long long waste

# One rectangle whose pinwheels are searched. Unless `deep`, its blocks are taken as they stand.
cdef struct Frame:
    Cell* cell
    int length, width
    bint deep
    int* xs
    int* ys
    int x_count, y_count
    Back* backs

# The union of `length` × y and x × `width`, which share the corner at the origin.
cdef struct Ell:
    int length, width, x, y

# An L within another: where its corner is, and in which direction its arms run from there.
cdef struct Part:
    Ell shape
    int at_x, at_y, sign_x, sign_y

cdef struct Division:
    Part one, other

# The ways to divide an L by a line that bends at (p, q). All but NEST have a mirror image.
cdef enum Way:
    UNDER  # From the left side, up to the inner corner.
    OVER   # From the left side, down to the inner corner.
    HOOK   # From the bottom, to the side of the upright arm.
    NEST   # From the end of one arm to the end of the other.

# The most boxes that an L was found to hold, and the fewest that it does not; 0 if it is new.
cdef struct Known:
    unsigned char reached, beyond

# For each column, the index of the normal size up to which it is decided.
cdef struct Skyline:
    unsigned char heights[32]

# A skyline above which so many boxes do not fit.
cdef struct Failure:
    Skyline sky
    int boxes

# The sizes tried along one axis. rests[i * count + j] indexes the largest within size i less j.
cdef struct Axis:
    int count, stride
    long long* sizes
    int* rests

cdef struct Extent:
    long long dx, dy, dz

cdef enum Kind:
    GRID, CUT, WHEEL, TERRACE

# How a cuboid is filled. `which` is a way or an axis, and `at` holds the indexes of the cuts, or
# of the cuboid on a terrace.
cdef struct Choice:
    short kind, which
    short at[4]
