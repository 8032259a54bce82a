# Lengths are whole numbers of steps, held in doubles.

cdef enum:
    MOST_SEGMENTS = 1024
    # The weight along the length is added up in this many slices.
    SLICES = 80

cdef enum Side:
    LEFT, RIGHT, CENTRE

cdef struct Turn:  # One orientation of a product.
    double dx, dy, dz
    double layers  # The most that may stand in one stack.
    double upended  # How far it is from lying flat, from 0 to 1.

cdef struct Pattern:  # So many lanes of one turn beside so many of another. With none, no lanes.
    int turn[2]
    int lanes[2]

cdef struct Product:
    double weight
    int count, stop, first_pattern, patterns

cdef struct Lot:  # Boxes of one product that are loaded in one go.
    int product, count, pattern, side
    double height

cdef struct Stack:
    double x, y
    int turn, boxes, lot

cdef struct Segment:  # The cargo's door-side outline stands at x, from y to the next segment.
    double y, x

cdef struct Aim:
    double length, width, height
    double weight, volume
    double level  # The least height at which the cargo could lie.
    double lo[2]  # Where the rules let the centre of gravity lie.
    double hi[2]
    double off_centre, half, gap  # What good practice allows.
    bint spread, bulky

cdef struct Floor:
    Aim aim
    Turn* turns
    Pattern* patterns
    Product* products
    Stack* stacks
    int n_products, n_stacks, n_segments
    Segment segments[MOST_SEGMENTS]
    double used
    long long work

ctypedef Floor* FloorP
ctypedef Lot* LotP
ctypedef Turn* TurnP
ctypedef Pattern* PatternP
ctypedef Product* ProductP
ctypedef Stack* StackP

cdef struct Piece:  # Boxes of one product, listed one after another, that make a piece of wall.
    double lo[3]
    double hi[3]
    double weight
    int product, stop, first, boxes
    bint by_hand  # Only then can it be out of reach.
    int waits[3]  # For how many pieces, by reason.
    bint given_up  # It is out of reach already.

ctypedef Piece* PieceP

cdef inline bint cross(PieceP a, PieceP b, int axis, double tolerance) noexcept nogil:
    return a.lo[axis] < b.hi[axis] - tolerance and b.lo[axis] < a.hi[axis] - tolerance
