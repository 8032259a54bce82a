# What the kernels share. Lengths are steps of the problem's grid. Volumes and areas are doubles,
# since a side may be 10**18 steps; a bound that compares them allows for rounding.

ctypedef long long Steps
ctypedef unsigned long long Mask  # A set of boxes, one bit each; also a hash.

cdef enum:
    MAX_BOXES = 40
    MAX_ORIENTATIONS = 6
    UP = 2  # The vertical axis.

cdef enum Verdict:
    UNKNOWN  # The work ran out.
    FITS  # A layout keeps every rule.
    FITS_RELAXED  # The boxes fit, but no layout that keeps every rule is known.
    UNSUPPORTED  # No layout gives them support, though one with more boxes might.
    INFEASIBLE  # They do not fit, even with no rules.

cdef struct Cuboid:
    Steps low[3]
    Steps high[3]

# What a box bears when it lies so high. Limits are infinite where there are none.
cdef struct Strength:
    Steps height
    double load
    double pressure
    double layers

cdef struct Piece:
    int orientations
    Steps orientation[MAX_ORIENTATIONS][3]
    double volume
    double weight
    Strength strengths[3]  # Those that it lacks repeat the first.
    double max_load  # The most that it bears any way up; negative if nothing may be on top.
    Mask carries  # The shapes that may rest on it.
    Steps lowest  # The range of its base's height.
    Steps highest
    int stop  # 0 if it has none.
    int shape  # Pieces of one shape can take each other's places in a layout.

# What a load up to some weight costs above its carton's least.
cdef struct Tier:
    Steps max_weight
    Steps extra
    Steps least_extra  # Of this tier and the heavier ones.

cdef struct Bin:
    Steps room[3]
    double capacity[2]  # Volume and weight.
    Steps max_weight
    Steps price[3]  # The least cost, 1 and volume.
    Tier* tiers  # By rising weight, up to `max_weight`; none without a rate.
    int tier_count
    double cost_a_weight  # No load costs less for each unit of its weight.
    int stock
    int kind  # The first carton that draws on the same stock.
    Mask admits  # The boxes that it takes when alone.
    Mask clashes[MAX_BOXES]  # For each box, those that cannot share this carton with it.
    double cog_offset[2]  # Infinite if there is no limit.
    bint has_axles
    bint each_stop
    double axle_at[2]  # Front and rear, from the start of the room.
    double axle_limit[2]

cdef struct Rules:
    double needed  # min_support is needed / whole.
    double whole
    bint bearing  # Whether any rule says what a box may carry.
    bint heights
    bint stops
    bint balance
    bint asks  # Whether rules in Python must accept each layout.

# Work is counted in units of about a nanosecond.
cdef struct Meter:
    long long work
    long long limit  # Where the step in hand must end.
    long long next_poll
    bint stopped  # Time is up, or the caller cancelled.
    void* host

# One question: do these boxes go into this carton?
cdef struct Subproblem:
    int count
    Piece pieces[MAX_BOXES]  # Largest first, with only the ways that fit.
    int boxes[MAX_BOXES]  # Their numbers in the order.
    Cuboid at[MAX_BOXES]  # The layout.
    Steps tight[3]  # The room, cut down to the largest sums of sides.
    double volume
    int core  # After INFEASIBLE: so many of the first pieces already do not fit.
    int bin_number
    Bin* bin
    Rules rules
    Meter* meter
    Mask random

ctypedef Steps* StepsPtr
ctypedef Cuboid* CuboidPtr
ctypedef Piece* PiecePtr
ctypedef Tier* TierPtr
ctypedef Bin* BinPtr
ctypedef Meter* MeterPtr
ctypedef Subproblem* SubproblemPtr


cdef inline Tier* tier_of(Bin* bin, Steps weight) noexcept nogil:
    cdef int low = 0, high = bin.tier_count - 1, middle
    while low < high:
        middle = (low + high) // 2
        if bin.tiers[middle].max_weight < weight:
            low = middle + 1
        else:
            high = middle
    return bin.tiers + low


cdef inline Mask bit(int index) noexcept nogil:
    return (<Mask>1) << index


cdef inline Mask first_bits(int count) noexcept nogil:
    return bit(count) - 1


cdef inline Mask mix(Mask state, Mask value) noexcept nogil:
    # Folds a value into a hash. The multiplier is 2**64 over the golden ratio, and the offset, from
    # the digits of pi, keeps small numbers from hashing to 0.
    state = ((state ^ value) + 0x243F6A8885A308D3ULL) * 0x9E3779B97F4A7C15ULL
    state = (state ^ (state >> 32)) * 0x9E3779B97F4A7C15ULL
    return state ^ (state >> 29)


cdef inline int draw(Subproblem* subproblem, int choices) noexcept nogil:
    # A random whole number below `choices`.
    subproblem.random += 1
    return <int>(((mix(0, subproblem.random) >> 32) * <Mask>choices) >> 32)


cdef inline double draw_share(Subproblem* subproblem) noexcept nogil:
    return draw(subproblem, 1 << 20) / <double>(1 << 20)


cdef inline Steps shared(Cuboid* one, Cuboid* other, int axis) noexcept nogil:
    # The length that two cuboids share along an axis; not positive if they share none.
    return min(one.high[axis], other.high[axis]) - max(one.low[axis], other.low[axis])


cdef inline bint in_line(Cuboid* one, Cuboid* other, int axis) noexcept nogil:
    # Whether two cuboids overlap when seen along an axis.
    return shared(one, other, (axis + 1) % 3) > 0 and shared(one, other, (axis + 2) % 3) > 0


cdef inline bint holds(Cuboid* space, Steps* size) noexcept nogil:
    return (
        (space.high[0] - space.low[0] >= size[0])
        & (space.high[1] - space.low[1] >= size[1])
        & (space.high[2] - space.low[2] >= size[2])
    )


cdef inline void put(Cuboid* cuboid, Steps x, Steps y, Steps z, Steps* size) noexcept nogil:
    cuboid.low[0], cuboid.low[1], cuboid.low[2] = x, y, z
    cuboid.high[0], cuboid.high[1], cuboid.high[2] = x + size[0], y + size[1], z + size[2]
