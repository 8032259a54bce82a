"""One view of a load: the container, the cargo, the sizes and the centre of gravity."""

import math
from collections.abc import Iterator, Sequence

from cubeout.model.numbers import size
from cubeout.model.obstacle import corners
from cubeout.reports.contents import Section
from cubeout.reports.picture.camera import END, SKETCH, Aspect, Camera
from cubeout.reports.picture.cargo import draw_blocks
from cubeout.reports.picture.depth import whole
from cubeout.reports.picture.shapes import (
    ALERT,
    FAINT,
    FLOOR,
    INK,
    PAPER,
    RULE,
    Drawing,
    Lines,
    Point,
    Polygon,
    Shape,
    Text,
    dashed,
    likely_width,
    moved,
    outline,
    rectangle,
)
from cubeout.reports.steps import Block

#: The room that a view takes for its title, and for the sizes on its right and below it.
ABOVE, BESIDE, BELOW = 20, 52, 28


def inside_of(section: Section) -> tuple[float, ...]:
    """Return the sizes of a section's container, as cameras take them."""
    return tuple(map(float, section.inside))


def _obstacles(section: Section) -> list[Block]:
    """Return the container's obstacles, as blocks of no type of box."""
    return [
        Block("", (each.dx, each.dy, each.dz), *corners(each), (1, 1, 1), 0, 0)
        for each in section.container.obstacles
    ]


def _ends(section: Section, camera: Camera) -> list[list[Point]]:
    """Return the corners of the closed end, and of the door."""
    ring = section.cross_section
    return [[camera.point((x, *at)) for at in ring] for x in (0, camera.inside[0])]


def centre_sign(at: Point, radius: float = 6) -> Iterator[Shape]:
    """Yield the quartered circle that stands for a centre of gravity."""
    turns = [math.tau * step / 24 for step in range(25)]
    rim = [(at[0] + radius * math.cos(turn), at[1] + radius * math.sin(turn)) for turn in turns]
    yield Polygon(rim, PAPER)
    yield Polygon([at, *rim[:7]], INK)
    yield Polygon([at, *rim[12:19]], INK)
    yield Lines(outline(rim[:-1]), INK)


def _dimensions(width: float, height: float, across: str, up: str) -> Iterator[Shape]:
    y, x = height + 8, width + 8
    ticks = [((at, y - 3), (at, y + 3)) for at in (0, width)]
    ticks += [((x - 3, at), (x + 3, at)) for at in (0, height)]
    yield Lines([((0, y), (width, y)), ((x, 0), (x, height)), *ticks], FAINT, 0.7)
    yield Text((width / 2, y + 14), across, 11, FAINT, "middle")
    yield Text((x + 4, height / 2 + 4), up, 11, FAINT)


def square_view(
    section: Section,
    title: str,
    aspect: Aspect,
    scale: float,
    layer: tuple[Sequence[Block], Sequence[Block]] | None = None,
) -> Drawing:
    """Return a view along an axis: of the whole load, or of a layer's own and passing blocks."""
    camera = Camera(aspect, inside_of(section), scale)
    width, height = camera.width, camera.height
    obstacles, (back, door) = _obstacles(section), _ends(section, camera)
    blocks, passing = layer or ([*section.blocks, *obstacles], ())
    frame = door if aspect is END else rectangle(0, 0, width, height)
    shapes: list[Shape] = [Polygon(frame, FLOOR)]
    if section.container.contour:
        shapes.append(Lines(list(zip(back, door, strict=True)), RULE))
    if layer and blocks:
        level = max(block.low[2] for block in blocks)
        blocks = [*blocks, *(each for each in obstacles if each.low[2] <= level < each.high[2])]
    shapes += draw_blocks(camera, passing, section.keys, pale=True)
    shapes += draw_blocks(camera, blocks, section.keys)
    for each in () if layer else map(whole, obstacles):  # They show through the cargo.
        through = camera.face([*map(abs, aspect.towards)].index(1), 0, each.low, each.high)
        shapes.append(Lines(dashed(outline(through)), INK, 0.8))
    shapes.append(Lines(outline(frame), INK))
    across, up = (section.inside[way.index(1)] for way in (aspect.right, aspect.up))
    unit = section.stage.problem.units.length
    shapes += _dimensions(width, height, f"{size(across)} {unit}", size(up))
    if section.has_door and aspect.right[0]:
        shapes.append(Lines([((width, 0), (width, height))], ALERT, 2.5))
        if width > likely_width(title, 12) + 50:
            shapes.append(Text((width, -7), "door", 11, ALERT, "end"))
    if layer is None and section.summary.weight and section.summary.centre_of_gravity:
        shapes += centre_sign(camera.point(section.summary.centre_of_gravity))
    shapes.append(Text((0, -7), title, bold=True))
    room = max(width + BESIDE, 1.1 * likely_width(title, 12) + 10)
    return Drawing(room, ABOVE + height + BELOW, [moved(shape, 0, ABOVE) for shape in shapes])


def sketch(section: Section, width: float, height: float) -> Drawing:
    """Return a view from above a corner, as large as fits a width and a height."""
    inside = inside_of(section)
    across, high = SKETCH.span(inside)
    camera = Camera(SKETCH, inside, min(width / across, height / high))
    shapes: list[Shape] = []
    back, door = _ends(section, camera)
    walls, roof = [back], []
    for ((y0, z0), (y1, z1)), (a, b), (c, d) in zip(
        outline(section.cross_section), outline(back), outline(door), strict=True
    ):
        if (z1 - z0) * SKETCH.towards[1] + (y0 - y1) * SKETCH.towards[2] < 0:
            walls.append([a, b, d, c])
        elif y0 != y1:
            roof += outline([a, b, d, c])
    for wall in walls:
        shapes += [Polygon(wall, FLOOR), Lines(outline(wall), RULE)]
    shapes += draw_blocks(camera, [*section.blocks, *_obstacles(section)], section.keys)
    shapes.append(Lines(roof, FAINT, 0.7))
    end = outline(door)
    shapes.append(Lines(end, ALERT, 1.5) if section.has_door else Lines(end, FAINT, 0.7))
    return Drawing(camera.width, camera.height, shapes)
