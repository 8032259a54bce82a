"""Cuts a carton into pieces, so that they are known to go back in."""

from itertools import permutations


def _straight(rng, size):
    axis = rng.choice([axis for axis in range(3) if size[axis] > 1])
    cut = rng.randint(1, size[axis] - 1)
    return [(*size[:axis], side, *size[axis + 1 :]) for side in (cut, size[axis] - cut)]


def _thirds(rng, side):
    first, second = sorted(rng.sample(range(1, side), 2))
    return first, second - first, side - second


def _pinwheel(rng, size):
    """Four pieces round a fifth, which no straight cut parts."""
    axes = rng.choice([p for p in permutations(range(3)) if min(size[p[0]], size[p[1]]) > 2])
    (a, b, c), (d, e, f) = _thirds(rng, size[axes[0]]), _thirds(rng, size[axes[1]])
    faces = [(a + b, d), (c, d + e), (b + c, f), (a, e + f), (b, e)]
    turned = [(*face, size[axes[2]]) for face in faces]
    return [tuple(piece[axes.index(axis)] for axis in range(3)) for piece in turned]


def _knot(rng, size):
    """Six slabs that interlock in all three dimensions, round three blocks on the diagonal."""
    (a, b, c), (d, e, f), (g, h, i) = (_thirds(rng, side) for side in size)
    slabs = [(b + c, d + e, g), (a, e + f, g + h), (a + b, d, h + i)]
    slabs += [(b + c, f, g + h), (a + b, e + f, i), (c, d + e, h + i)]
    return [*slabs, (a, d, g), (b, e, h), (c, f, i)]


def cut(rng, size, most):
    """Return up to `most` sizes that fill `size` exactly, shuffled and turned."""
    pieces = [tuple(size)]
    while len(pieces) < most and (whole := [piece for piece in pieces if max(piece) > 1]):
        piece, spare = rng.choice(whole), most - len(pieces)
        cuts = [_straight]
        if spare >= 4 and sorted(piece)[1] > 2:
            cuts.append(_pinwheel)
        if spare >= 8 and min(piece) > 2:
            cuts.append(_knot)
        pieces.remove(piece)
        pieces += rng.choice(cuts)(rng, piece)
    rng.shuffle(pieces)
    return [tuple(rng.sample(piece, 3)) for piece in pieces]
