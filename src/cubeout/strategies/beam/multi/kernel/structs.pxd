# The data that the ejection search's modules share. Sizes and resources are whole steps.

from cubeout.strategies.beam.kernel.structs cimport i64, lowest_bit, mix, u64

cdef enum:
    SLOTS = 64        # A set of a load's boxes is one word, so a load has fewer than this.
    RESOURCES = 8     # Weight and the others.

cdef struct Item:     # One box.
    int kind          # Its type.
    double bulk       # Its share of the largest container, by volume or by a resource.
    double penalty    # What it costs to leave it in the pool.
    i64 uses[RESOURCES]
    u64 sets          # The conflicts' sets that it is in, and those that it must keep away from.
    u64 rivals

cdef struct Poses:    # The ways in which a type of box fits a type of container.
    int count
    i64 size[6][3]

cdef struct Room:     # A type of container.
    i64 size[3]
    i64 limits[RESOURCES]
    Poses* poses      # By type of box.

cdef struct Piece:    # A box in a load.
    int item
    i64 lo[3]
    i64 size[3]

cdef struct Edge:     # One of a sorted list of faces along an axis.
    i64 at
    u64 before        # The pieces whose faces come earlier in the list.

cdef struct Load:
    Room* room
    int count
    u64 version       # It changes with the layout.
    double bulk
    i64 used[RESOURCES]
    Piece pieces[SLOTS]
    i64 early[3][SLOTS]    # How far back and forward each piece can slide.
    i64 late[3][SLOTS]
    Edge ends[3][SLOTS]    # The far faces when slid back.
    Edge starts[3][SLOTS]  # The near faces when slid forward.

cdef struct Insertion:
    double cost       # The penalties of the pieces that make way.
    u64 ejected
    Piece piece

cdef struct Known:    # What a box's cheapest insertion cost, in some version of a load.
    u64 version
    double cost

cdef struct Cargo:
    Item* items
    int resources
    bint conflicts
    u64 random
    i64 work

ctypedef u64 SetsByAxis[3][SLOTS]
ctypedef Edge EdgesByAxis[3][SLOTS]
ctypedef Item* ItemP
ctypedef Piece* PieceP
ctypedef Load* LoadP
ctypedef Insertion* InsertionP
ctypedef Cargo* CargoP

cdef inline double chance(Cargo* cargo) noexcept nogil:
    """A random number from 0 up to 1."""
    cargo.random += 1
    return <i64>(mix(cargo.random) >> 11) * (1.0 / 9007199254740992.0)

cdef inline double cost_of(Cargo* cargo, Load* load, u64 pieces) noexcept nogil:
    """The sum of some pieces' penalties."""
    cdef double cost = 0
    while pieces:
        cost += cargo.items[load.pieces[lowest_bit(pieces)].item].penalty
        pieces &= pieces - 1
    return cost
