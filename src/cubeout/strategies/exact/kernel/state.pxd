# The state of the search over cartons.
from cubeout.strategies.exact.kernel.feasibility cimport Feasibility
from cubeout.strategies.exact.kernel.structs cimport MAX_BOXES, Cuboid, Mask, Steps, first_bits

cdef enum:
    PRICES = 3  # Cost, number of cartons and their volume.
    MAX_LEVELS = MAX_BOXES + 1  # One for each priority, and one for boxes that are worth nothing.
    VISITS = 1 << 12  # Slots for states met; a new entry replaces an old one.

# Less is better: the value left out at each level, then the price.
cdef struct Score:
    Steps loss[MAX_LEVELS]
    Steps price[PRICES]

# Units that are alike. A unit is a box, or a group of boxes that travel together.
cdef struct ItemClass:
    int first  # The number of its first box.
    int size  # Boxes in a unit.
    int left  # Units that are neither loaded nor left out.
    double need[2]  # A unit's volume and weight.
    Steps weight
    Steps worth[MAX_LEVELS]

# The cartons that are still to be had.
cdef struct RemainingBins:
    Mask admits
    double total[2]
    double largest[2]
    double rate[PRICES][2]  # The least price for each unit of volume, and of weight.
    Steps least[PRICES]

# A carton that is being filled.
cdef struct OpenBin:
    int bin
    Mask boxes  # The first boxes of each kind stand for any of that kind.
    double free[2]
    Steps weight_left
    Steps extra  # What the score holds for it above the carton's least cost.
    RemainingBins rest

cdef struct Visit:
    Mask key
    Steps price[PRICES]

cdef struct Search:
    Feasibility feasibility
    int class_count
    int levels
    ItemClass classes[MAX_BOXES]
    int cheapest[2][MAX_BOXES]  # Kinds by rising worth for their volume, and for their weight.
    int* by_rate  # Cartons by rising price for their volume. They are numbered by rising price.
    int resource_count  # Beside weight.
    Steps* uses  # By resource, then box.
    Steps* limits  # By carton, then resource.
    Mask stock_key  # A hash of the scarce cartons in use.
    Score score
    int depth
    OpenBin open_bins[MAX_BOXES]
    int round
    int level  # Of the effort on each question of fit.
    long long round_limit
    long long failures
    int failed_depth  # The search backs up to this filling, which does not fit.
    bint doubted  # A better plan was passed over without proof that it is impossible.
    bint hopeful  # More effort might settle that.
    bint cut
    Visit visits[VISITS]
    bint has_plan
    Score best
    int load_count
    OpenBin loads[MAX_BOXES]
    Cuboid spots[MAX_BOXES]  # Of the best plan, load by load.

ctypedef Score* ScorePtr
ctypedef ItemClass* ItemClassPtr
ctypedef RemainingBins* RemainingBinsPtr
ctypedef OpenBin* OpenBinPtr
ctypedef Search* SearchPtr


cdef inline Mask boxes_of(ItemClass* item_class, int units) noexcept nogil:
    return first_bits(units * item_class.size) << item_class.first
