# The data that the beam kernel's modules share. Sizes are whole steps; weights are whole steps
# held in doubles, so their sums are exact. Axes 0, 1 and 2 are x, y and z.

ctypedef long long i64
ctypedef unsigned long long u64

cdef enum:
    CURVE = 1024     # The steps of a power curve from 0 to 1.
    TABLE = 2048     # The most entries in a table indexed by length.
    MAX_RANKS = 64   # Priorities told apart.
    LEVELS = 64      # Bands of height told apart.

cdef struct Cuboid:
    i64 lo[3]
    i64 hi[3]

cdef struct Rect:
    i64 lo[2]
    i64 hi[2]

cdef struct Pose:        # A box that lies one way, and the rules for that.
    i64 size[3]
    i64 lowest           # The range of its base's height.
    i64 highest
    double load          # What it bears; infinite for no limit.
    double pressure[2]   # Likewise for each unit of area, as a numerator and a denominator.
    int layers           # The longest chain of boxes that may start with it.
    i64 sink             # How far it sinks into another of its kind.
    bint round           # Whether it stands on a disc.

cdef struct Item:        # A type of box.
    int count
    int orientations
    Pose* poses
    double weight
    double value         # What the objective counts.
    double score_weight  # What the score counts.
    double headroom      # The height of average cargo that orderings let it carry.
    int stack_class
    int stop             # 0 for none.
    int phase            # It waits until no box of an earlier phase has a place.
    int rank             # Its priority; 0 is the highest.
    bint shaped          # Whether it nests or is round.
    u64 hash

cdef struct Need:        # How many boxes of one type a block takes.
    int item
    int count

cdef struct Block:       # A stack of like boxes, or two blocks joined.
    i64 size[3]
    i64 top[2]           # The solid part of its top face, from its own origin.
    i64 cell[2]          # The shortest sides among the boxes at its base.
    double volume
    double weight
    double value
    double score_weight
    double moment[2]     # Of its weight about its own origin.
    double headroom      # The height of average cargo that it can bear,
    double burden        # and the height of it that is as heavy.
    u64 hash             # The sum of its boxes' hashes.
    int boxes
    int first_need
    int needs
    int item             # In a joined block, any one of its types.
    int repeat[3]        # A stack's boxes along each axis.
    int part[2]          # A joined block's halves; -1 in a stack.
    int axis             # The axis along which the second half follows the first.
    int tiers            # The longest chain of boxes in it, each resting on the last,
    int allowance        # and how many more may stand on its top.
    int heaviest         # The type at its base with the greatest key,
    int weakest          # and the one at its top with the least limit.
    i64 lowest           # The range of its base's height.
    i64 highest
    Pose* pose           # Of a stack's boxes.
    int cluster          # Its number from 1, if it is a cluster of cylinders.
    bint round           # Whether its top is discs.

cdef struct Join:        # Two blocks that could be joined.
    int first
    int second
    int axis

cdef struct Entry:       # What the scan reads of a block, packed close.
    i64 size[3]
    float score_bound[2]     # The highest score it can get, early and late in a load.

cdef struct Space:
    Cuboid room          # Free.
    Rect floor           # The part of its base that carries: all of it, with no support rule.
    double distance      # From its corner to the container's; infinite while it is parked.
    double volume
    int corner           # A bit an axis: set if the corner is at the high end.
    int bridging         # 0 if its floor is solid; else one more than the steps it has drawn back.

cdef struct Placed:
    Cuboid at
    Rect top
    int block
    int corner           # The block is mirrored along x and y where these bits are set.
    int first_column
    int allowance        # How many more layers it, and all beneath it, may carry.
    float headroom       # Roughly, the height of average cargo that they can bear.

cdef struct Outcome:     # How good a load is: `major` decides, then `minor`.
    double major
    double minor

cdef struct Result:      # What a greedy completion came to.
    Outcome guide        # Steers the beam; a load that is nearly balanced counts for something.
    Outcome outcome      # Of the best part of it that keeps every rule,
    int n_placed         # which is its first so many blocks.
    u64 hash

cdef struct Tally:       # The scalars of a state.
    int n_spaces
    int n_placed
    int n_columns
    int phase
    int space            # The space to fill next.
    i64 boxes_left
    double volume
    double weight
    double value
    double moment[2]
    double lean[2]       # The moment about the target, less what average cargo would have had.
    Rect bounds
    u64 hash

cdef struct State:       # A partial load.
    Tally now
    u64* alive           # A bit a block: set while enough boxes are left for it.
    int* left
    Space* spaces
    Placed* placed
    double* spare        # What each column of boxes can still bear.
    double* used         # Of each resource.
    int max_spaces
    int max_placed
    int max_columns

cdef struct Balance:     # Where the centre of gravity may be.
    bint active
    bint slides          # Whether the whole load may be moved.
    double lo[2]
    double hi[2]
    bint axles
    int stops            # The axles also bear what is left after each of so many stops.
    double front
    double rear
    double front_moment  # An axle's limit times the wheelbase.
    double rear_moment
    double target[2]     # The rest steers the score.
    double scale[2]
    double density

cdef struct Tuning:
    double min_fill
    int max_blocks
    double late          # The share of the container from which the second figures apply.
    double count_power[2]
    double tolerance[2]
    int patience         # Blocks still looked at for each one wanted, once there are enough.
    double flat_power
    double uneven        # What a score keeps if the top is level with no neighbour's.
    double quota_fill    # The fill that the stops share out by their volumes.
    double late_fill     # How densely the boxes of later stops are expected to lie.
    double tail_fill     # Past its reach, a block on the floor must lead to this share of the height.
    float* bearing_curve
    float* loss_curve    # Two curves of CURVE + 1 points.
    float* contact_curve
    int corners          # A bit an axis: set if spaces may be filled from the high end.
    double pull[3]       # The weight of each axis in a corner's distance.
    double noise
    u64 seed

cdef struct Index:       # Sets of blocks, as bits in the order of `entries`.
    int words
    int shift[3]         # A length shifted by this indexes the tables.
    int* fit_row[3]      # By length: the row of `fits` that holds all blocks that may be so short.
    u64* fits[3]
    int* fit_start[3]    # By row: its first word that is not empty.
    float* fillable[3]   # By length: the most of it that boxes' sides add up to.
    u64* phases          # By phase: the blocks that may be used in it.
    u64* heights         # By level: the blocks whose base may be in it. Absent without ranges.
    int level_shift      # A height shifted by this is its level.
    u64* enough          # Rows of the blocks that need at most so many of a type; may be absent.
    int* enough_row      # By a type's first slot plus the number left: its row, or -1 for all.
    int* first_slot

cdef struct Task:        # One container to fill. Threads share it, and only read it.
    i64 size[3]
    double volume
    double max_weight
    bint supported
    double share[2]      # min_support as a numerator and a denominator.
    i64 overhang         # The furthest that any box may reach past what carries it.
    i64 least[3]         # The shortest side of any box along each axis.
    bint bearing         # Whether weight is passed down.
    bint stacking        # Whether classes, orderings or layers say what may rest on what.
    bint heights         # Whether some base has a range.
    bint stops
    bint shapes          # Whether some box nests or is round, or may overhang a slope.
    i64 level_floor[2]   # Its ends along y. Blocks may overhang the slopes beyond them.
    int n_solids         # The first placed blocks stand for room that is not there,
    int n_unbearing      # and the first of those carry nothing.
    bint bridges         # Whether there are bridging spaces.
    bint discs_carry     # Whether other boxes may stand on cylinders.
    int* first_disc      # By cluster, where the discs of its top begin in
    i64* discs           # the table of x, y and diameter.
    i64 first_roof       # No block on the floor is higher.
    bint check_steps     # Whether a rule in Python must approve each step.
    bint check_loads     # Whether a rule in Python must approve each finished load.
    int n_resources      # Beside weight.
    double* limits       # By resource.
    double* uses         # By type, then resource.
    int n_orderings
    int* orderings       # By type, then ordering: its key and its limit.
    double mean_height   # Of a box.
    Pose* poses
    int n_items
    int n_phases
    int n_ranks
    double rank_value[MAX_RANKS]
    i64 reach[MAX_RANKS]     # By phase: the length that it can take, and leave room for the rest;
    double tail_height[MAX_RANKS]  # the height that a block past that must lead to;
    double quota[MAX_RANKS]  # the volume of the load at which the next phase opens;
    int stop_of[MAX_RANKS]   # and the stop of all its boxes, or 0.
    Item* items
    int n_blocks
    int n_entries
    Block* blocks
    Need* needs
    int n_needs
    Entry* entries       # The usable blocks, the most promising first.
    int* entry_block
    Index index
    Balance balance
    Tuning tuning

cdef struct Patch:       # A wall or a neighbour's face, seen from a space's corner.
    float at
    float lo[2]
    float hi[2]

cdef struct Choice:
    double score
    int entry

ctypedef bint (*Poll)(void* host) noexcept nogil
ctypedef bint (*Ask)(void* worker, State* state, int n_placed, bint finished) noexcept nogil

cdef struct Worker:      # One thread's scratch memory.
    Task* task
    i64 work             # Roughly nanoseconds, but counted, so that it is the same on every run.
    i64 next_poll
    bint halted
    bint out_of_memory
    void* host
    Poll should_stop
    Ask approves
    Space* pieces[6]     # By the face of a block that they lie against.
    int n_pieces[6]
    int max_pieces[6]
    int* near
    int max_near
    Patch* patches[6]
    int n_patches[6]
    int max_patches[6]
    double* extra        # Weight on its way down, by column.
    int max_extra
    u64* saved
    u64* allowed         # The blocks of the present phase and height.

cdef struct Node:        # A state in the beam.
    State state
    Result result

cdef struct Trial:       # A block to try in a node.
    int node
    int entry
    bint known
    Result result

cdef struct Lane:        # One thread, with the best load that it has found in this level.
    Worker worker
    State state
    State best
    Outcome outcome
    int trial

ctypedef Cuboid* CuboidP
ctypedef Rect* RectP
ctypedef Pose* PoseP
ctypedef Item* ItemP
ctypedef Need* NeedP
ctypedef Block* BlockP
ctypedef Entry* EntryP
ctypedef Space* SpaceP
ctypedef Placed* PlacedP
ctypedef Outcome* OutcomeP
ctypedef State* StateP
ctypedef Task* TaskP
ctypedef Patch* PatchP
ctypedef Choice* ChoiceP
ctypedef Worker* WorkerP
ctypedef i64* i64P
ctypedef u64* u64P

cdef extern from "<stdlib.h>" nogil:
    void* realloc(void* memory, size_t size)

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static __inline int lowest_bit(unsigned long long word) {
        unsigned long bit; _BitScanForward64(&bit, word); return (int)bit;
    }
    #else
    #define lowest_bit(word) __builtin_ctzll(word)
    #endif
    """
    int lowest_bit(u64 word) noexcept nogil

cdef inline bint reserve(void* array, int* capacity, i64 wanted, size_t size) noexcept nogil:
    """Grow the array whose address is given to hold `wanted` elements; false if it cannot."""
    cdef void* grown
    if wanted <= capacity[0]:
        return True
    wanted += wanted // 2 + 16
    grown = realloc((<void**>array)[0], wanted * size) if wanted < 0x7fffffff else NULL
    if grown == NULL:
        return False
    (<void**>array)[0] = grown
    capacity[0] = <int>wanted
    return True

cdef inline bint grow(Worker* w, void* array, int* capacity, i64 wanted, size_t size) noexcept nogil:
    """As `reserve`, and halt the worker if it fails."""
    if reserve(array, capacity, wanted, size):
        return True
    w.halted = w.out_of_memory = True
    return False

cdef inline u64 mix(u64 x) noexcept nogil:
    """Scramble the bits of a number, with the constants of SplitMix64."""
    x += 0x9e3779b97f4a7c15ULL
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL
    return x ^ (x >> 31)

cdef inline u64 bit(int number) noexcept nogil:
    return (<u64>1) << (number & 63)

cdef inline bint cross(Cuboid* a, Cuboid* b, int axis) noexcept nogil:
    """Whether two cuboids overlap along an axis."""
    return (a.lo[axis] < b.hi[axis]) & (b.lo[axis] < a.hi[axis])

cdef inline bint better(Outcome* a, Outcome* b) noexcept nogil:
    return a.major > b.major or (a.major == b.major and a.minor > b.minor)

cdef inline bint carried(Task* task, Block* block, i64 length, i64 width) noexcept nogil:
    """Whether each box at a block's base is held, when its corner is that of a floor this large."""
    cdef i64 held_x = block.cell[0] - max(block.size[0] - length, 0)
    cdef i64 held_y = block.cell[1] - max(block.size[1] - width, 0)
    if held_x == block.cell[0] and held_y == block.cell[1]:
        return True
    return held_x > 0 and held_y > 0 and (
        <double>held_x * held_y * task.share[1]
        >= <double>block.cell[0] * block.cell[1] * task.share[0]
    )

cdef inline int level_of(Task* task, i64 height) noexcept nogil:
    """The band in which a height lies. The floor has its own."""
    return <int>(height >> task.index.level_shift) + (height > 0)

cdef inline bint may_rest(Task* task, int upper, int lower) noexcept nogil:
    """Whether classes and orderings let one type rest on another."""
    cdef int n = task.n_orderings, k
    for k in range(n):
        if task.orderings[2 * (upper * n + k)] > task.orderings[2 * (lower * n + k) + 1]:
            return False
    return task.items[upper].stack_class == task.items[lower].stack_class

cdef inline double use_of(Task* task, Block* block, int resource) noexcept nogil:
    """How much of a resource a block takes."""
    cdef double total = 0
    cdef int need
    for need in range(block.first_need, block.first_need + block.needs):
        total += task.needs[need].count * task.uses[
            <i64>task.needs[need].item * task.n_resources + resource
        ]
    return total

cdef inline void position(Placed* out, Space* space, Block* block) noexcept nogil:
    """Set where a block and its solid top lie when it is put in a space's corner."""
    cdef int axis
    for axis in range(2):
        if space.corner >> axis & 1:
            out.at.lo[axis] = space.floor.hi[axis] - block.size[axis]
            out.top.lo[axis] = space.floor.hi[axis] - block.top[axis]
        else:
            out.at.lo[axis] = out.top.lo[axis] = space.floor.lo[axis]
        out.at.hi[axis] = out.at.lo[axis] + block.size[axis]
        out.top.hi[axis] = out.top.lo[axis] + block.top[axis]
    out.at.lo[2] = space.room.hi[2] - block.size[2] if space.corner & 4 else space.room.lo[2]
    out.at.hi[2] = out.at.lo[2] + block.size[2]
    out.corner = space.corner

cdef struct Keyed:       # An index with its sort key.
    double key
    double tie
    int index

ctypedef Keyed* KeyedP

cdef inline bint precedes(Keyed* a, Keyed* b) noexcept nogil:
    return (a.key < b.key) | ((a.key <= b.key) & (a.tie < b.tie))

cdef inline void sort_keyed(Keyed* rows, int count) noexcept nogil:
    """Sort ascending and stably, by merging. `rows` has room for twice `count`."""
    cdef Keyed* source = rows
    cdef Keyed* target = rows + count
    cdef int run = 1, start, middle, end, a, b, out, second
    while run < count:
        start = 0
        while start < count:
            middle, end = min(start + run, count), min(start + 2 * run, count)
            a, b = start, middle
            for out in range(start, end):
                if a < middle and b < end:  # No branch on the keys: it would be mispredicted.
                    second = precedes(&source[b], &source[a])
                else:
                    second = a == middle
                target[out] = source[a + second * (b - a)]
                a, b = a + 1 - second, b + second
            start = end
        source, target = target, source
        run *= 2
    if source != rows:
        for out in range(count):
            rows[out] = source[out]

cdef struct Run:         # Sorted rows that share a key. It is no larger than a Keyed.
    int end
    int cursor           # Rows before this are too narrow for the rest of the run `reader`.
    int reader           # The end of the run whose rows are being paired with these.

cdef struct Maker:       # Scratch memory for making blocks.
    Task* task
    int max_blocks
    int max_needs
    u64* seen
    u64 seen_mask
    Join* joins
    Keyed* ranking
    int n_joins
    int max_joins
    i64 effort

cdef inline bint make_room(Maker* maker, int needs) noexcept nogil:
    """Make room for one more block with so many needs; false if memory runs out."""
    cdef Task* task = maker.task
    return (
        reserve(&task.blocks, &maker.max_blocks, task.n_blocks + 1, sizeof(Block))
        and reserve(&task.needs, &maker.max_needs, task.n_needs + needs, sizeof(Need))
    )
