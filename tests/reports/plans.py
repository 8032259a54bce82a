"""Plans built by construction, so that what a report should show is known beforehand."""

import random
from itertools import product

import attrs

import cubeout
from cubeout import Box, Container, Load, Pallet, Placement, Plan, Problem, Units

CM = Units("cm", "kg")
#: Ids that a page, a picture or a spreadsheet might take for instructions, or fail to hold.
ODD_IDS = (
    "</script><img src=x onerror=document.title='ran'>",
    "=1+1",
    "<!-- \"a\" & 'b' ]]> {{data}} $title",
    "纸箱 Ящик صندوق",
    "bell\x07\nline\u202e",
    "long " * 39 + "end",
)


def grid(box, corner, cell, counts):
    """Return the placements of a block, wall by wall."""
    return [
        Placement(
            box,
            *(at + n * side for at, n, side in zip(corner, (i, j, k), cell, strict=True)),
            *cell,
        )
        for i, k, j in product(range(counts[0]), range(counts[2]), range(counts[1]))
    ]


def van_plan(copies=1):
    """Return vans of 24 kettles, then 6 lamps, then 2 mirrors on the lamps; a sofa is left out."""
    boxes = [
        Box("kettle", 40, 30, 25.5, 6.5, 24 * copies, "upright"),
        Box("lamp", 60, 50, 80, 4, 6 * copies),
        Box("mirror", 10, 70, 100, 9, 2 * copies, max_load=20),
        Box("sofa", 400, 90, 80, 45),
    ]
    placements = [
        *grid("kettle", (0, 0, 0), (40, 30, 25.5), (2, 4, 3)),
        *grid("lamp", (80, 0, 0), (60, 50, 80), (2, 3, 1)),
        *grid("mirror", (80, 0, 80), (100, 70, 10), (1, 2, 1)),
    ]
    problem = Problem([Container("van", 320, 170, 180, 1200)], boxes, CM)
    return Plan(problem, [Load("van", placements) for _ in range(copies)])


def gap_plan():
    """Return a van with a gap of 60 cm between two crates, the second three times as heavy."""
    boxes = [Box("<i>crate", 80, 170, 50, 25), Box("safe", 20, 170, 50, 75)]
    row = [Placement(box.id, x, 0, 0, *box.outer) for box, x in zip(boxes, (0, 140), strict=True)]
    return Plan(Problem([Container("van", 320, 170, 180)], boxes, CM), [Load("van", row)])


def row_plan(ids, container="tray"):
    """Return one cube of each id, in a row."""
    problem = Problem(
        [Container(container, 10 * len(ids), 10, 10)], [Box(i, 10, 10, 10) for i in ids]
    )
    row = [Placement(name, 10 * n, 0, 0, 10, 10, 10) for n, name in enumerate(ids)]
    return Plan(problem, [Load(container, row)])


def odd_plan():
    """Return a plan with the odd ids in every place where users' text stands."""
    plan = row_plan(ODD_IDS[1:], container=ODD_IDS[0])
    problem = attrs.evolve(plan.problem, boxes=[*plan.problem.boxes, Box(ODD_IDS[0], 99, 99, 99)])
    return Plan(problem, plan.loads, strategy=ODD_IDS[0])


def empty_plan():
    """Return a plan with no loads."""
    return Plan(Problem([Container("tray", 1, 1, 1)], [Box("anvil", 2, 2, 2, quantity=3)]), [])


def many_loads_plan(count):
    """Return trays that all differ: each holds one cube of its own type."""
    boxes = [Box(f"cube {n}", 5, 5, 5) for n in range(1, count + 1)]
    loads = [Load("tray", [Placement(box.id, 0, 0, 0, 5, 5, 5)]) for box in boxes]
    return Plan(Problem([Container("tray", 10, 10, 10)], boxes), loads)


def full_plan(counts, types, *, jumbled=False):
    """Return a 40-foot container of equal boxes: a wall of each type in turn, or all jumbled."""
    inside = (1200, 235, 269)
    cell = [side // count for side, count in zip(inside, counts, strict=True)]
    draw = random.Random(0)
    placements = []
    for one in grid("any", (0, 0, 0), cell, counts):
        kind = draw.randrange(types) if jumbled else int(one.x) * types // inside[0]
        placements.append(attrs.evolve(one, box=f"type {kind}"))
    boxes = [Box(f"type {n}", *cell, 1, None) for n in range(types)]
    return Plan(Problem([Container("40hc", *inside)], boxes, CM), [Load("40hc", placements)])


def pinwheel_plan():
    """Return a pallet of three layers, each four boxes round a hole; the middle one is mirrored."""
    spots = [(0, 0, 60, 40), (60, 0, 40, 60), (40, 60, 60, 40), (0, 40, 40, 60)]
    mirrored = [(y, x, dy, dx) for x, y, dx, dy in spots]
    placements = [
        Placement("case", x, y, 30 * level, dx, dy, 30)
        for level, layer in enumerate([spots, mirrored, spots])
        for x, y, dx, dy in layer
    ]
    problem = Problem([Container("EUR", 100, 100, 100)], [Box("case", 60, 40, 30, 8, None)], CM)
    return Plan(problem, [Load("EUR", placements)])


def two_stage_plan():
    """Return two pinwheel pallets in a lorry."""
    pallet = Pallet("EUR", 100, 100, 110, deck=10, tare=20)
    boxes = [Box("case", 60, 40, 30, 8, 24)]
    problem = Problem([Container("lorry", 300, 110, 120)], boxes, CM, pallets=[pallet])
    built = [Placement(f"EUR #{n + 1}", 100 * n, 0, 0, 100, 100, 100) for n in range(2)]
    return Plan(problem, [Load("lorry", built)], pallets=pinwheel_plan().loads * 2)


def tangle(seed):
    """Return twelve bars, named A to L, that cross a cube of side 5 without meeting."""
    draw, bars, taken = random.Random(seed), [], set()
    while len(bars) < 12:
        extent = draw.sample([1, 1, draw.randint(3, 5)], 3)
        corner = [draw.randint(0, 5 - side) for side in extent]
        cells = set(product(*(range(at, at + n) for at, n in zip(corner, extent, strict=True))))
        if not cells & taken:
            taken |= cells
            bars.append(Placement("ABCDEFGHIJKL"[len(bars)], *corner, *extent))
    return bars


def shaped_plan():
    """Three staggered drums, a nest of five tubs and a lying roll, in a van with an arch."""
    arch = cubeout.Obstacle(200, 0, 0, 100, 40, 40)
    contour = [[0, 0], [200, 0], [200, 150], [50, 200], [0, 200]]
    van = Container("van", 400, 200, 200, obstacles=[arch], contour=contour)
    boxes = [
        Box("drum", 100, 100, 90, quantity=3, shape="cylinder"),
        Box("tub", 60, 60, 50, quantity=5, nesting=40),
        Box("roll", 40, 40, 120, shape="cylinder"),
    ]
    placements = [
        *(Placement("drum", x, y, 0, 100, 100, 90) for x, y in ((0, 0), (0, 100), (87, 50))),
        *(Placement("tub", 220, 120, z, 60, 60, 50) for z in range(0, 50, 10)),
        Placement("roll", 340, 0, 0, 40, 120, 40),
    ]
    return Plan(Problem([van], boxes), [Load("van", placements)])
