"""Lays out the views and legends of a plan's loads on one sheet."""

from collections.abc import Iterable, Iterator

from cubeout.model.numbers import plural, size
from cubeout.model.text import legible
from cubeout.model.units import Units
from cubeout.reports.contents import Contents, Key, Section
from cubeout.reports.palette import OBSTACLE
from cubeout.reports.picture import views
from cubeout.reports.picture.camera import END, SIDE, TOP
from cubeout.reports.picture.shapes import (
    ALERT,
    FAINT,
    INK,
    RULE,
    Drawing,
    Lines,
    Polygon,
    Shape,
    Text,
    likely_width,
    moved,
    rectangle,
)
from cubeout.reports.picture.slices import find_layers
from cubeout.reports.words import sizes

#: A picture stays a size that viewers open. It says what it leaves out; the page has everything.
MOST_LOADS = 24
_MOST_LAYERED = 8
_MOST_TYPES = 120
_MOST_LEFT_OUT = 20
_WIDTH, _MARGIN, _GAP = 960, 24, 12
_INNER = _WIDTH - 2 * _MARGIN
_SKETCH_WIDTH, _SKETCH_HEIGHT = 480, 280
_VIEW_HEIGHT, _LAYER_HEIGHT = 230, 170
_ROW = 21
#: The widest usual font, DejaVu Sans, takes this many times the likely width.
_WIDE_FONT = 1.12
#: A container this many times as long as it is wide has its top view on a row of its own.
_LONG = 2.2


def _flow(parts: Iterable[Drawing], width: float, gap: float = _GAP) -> Drawing:
    """Return drawings set side by side, in as many rows as they need."""
    shapes: list[Shape] = []
    x = y = bottom = 0.0
    for part in parts:
        if x and x + part.width > width + 0.5:
            x, y = 0, bottom + gap
        shapes += (moved(shape, x, y) for shape in part.shapes)
        x, bottom = x + part.width + _GAP, max(bottom, y + part.height)
    return Drawing(width, bottom, shapes)


def _line(text: str, size: float = 12, colour: str = INK, *, bold: bool = False) -> Drawing:
    shape = Text((0, size), text, size, colour, bold=bold, room=_INNER)
    return Drawing(_INNER, 1.5 * size, [shape])


def _rule() -> Drawing:
    return Drawing(_INNER, 1, [Lines([((0, 0), (_INNER, 0))], RULE)])


def _facts(key: Key, units: Units) -> str:
    weight = f", {size(key.box.weight)} {units.weight}" if key.box.weight else ""
    return sizes(key.box.outer, units.length) + weight


def _is_brief(section: Section) -> bool:
    """Return whether a legend's names are whole in three columns."""
    units, room = section.stage.problem.units, (_INNER - 2 * _GAP) / 3 - 2 * _GAP - 44
    return all(
        _WIDE_FONT * likely_width(f"{count:,} × {key.name}", 12)
        <= room - likely_width(_facts(key, units), 11)
        for key, count in section.legend
    )


def _entry(key: Key, count: int, units: Units, width: float) -> Drawing:
    facts = _facts(key, units)
    end = width - 2 * _GAP
    room = max(60, end - 44 - likely_width(facts, 11))
    shapes: list[Shape] = [
        Polygon(rectangle(0, 0, 30, 16), key.colour),
        Text((15, 12), key.mark, 10, anchor="middle"),
        Text((36, 12), f"{count:,} × {key.name}", room=room, whole=len(f"{count:,} × ")),
        Text((end, 12), facts, 11, FAINT, "end", room=end - 40 - room, whole=len(facts)),
    ]
    return Drawing(width, _ROW, shapes)


def _legend(section: Section, width: float, columns: int) -> Drawing:
    units = section.stage.problem.units
    each = (width - (columns - 1) * _GAP) / columns
    rows = [_entry(key, count, units, each) for key, count in section.legend[:_MOST_TYPES]]
    if len(section.legend) > _MOST_TYPES:
        more = plural(len(section.legend) - _MOST_TYPES, "more type")
        rows.append(_line(f"and {more}", colour=FAINT))
    if obstacles := len(section.container.obstacles):
        patch = Polygon(rectangle(0, 0, 30, 16), OBSTACLE)
        rows.append(Drawing(width, _ROW, [patch, Text((36, 12), plural(obstacles, "obstacle"))]))
    if section.summary.weight:
        text = Text((36, 12), f"Centre of gravity: {section.centre}")
        rows.append(Drawing(width, _ROW, [*views.centre_sign((15, 8)), text]))
    return _flow(rows, width, gap=0)


def _square_views(section: Section) -> Iterator[Drawing]:
    """Yield the top, side and end views, all to one scale."""
    length, width, height = views.inside_of(section)
    row = [length, width] if length > _LONG * width else [length, length, width]
    room = _INNER - len(row) * (views.BESIDE + _GAP)
    scale = min(room / sum(row), _VIEW_HEIGHT / max(width, height))
    yield views.square_view(section, "Side", SIDE, scale)
    yield views.square_view(section, "From the door" if section.has_door else "End", END, scale)
    yield views.square_view(section, "Top", TOP, scale)


def _layer_views(section: Section) -> Iterator[Drawing]:
    length, width, _ = views.inside_of(section)
    columns = 2 if length > _LONG * width else 3
    scale = min((_INNER / columns - views.BESIDE - _GAP) / length, _LAYER_HEIGHT / width)
    for title, blocks, passing in find_layers(section):
        yield views.square_view(section, title, TOP, scale, (blocks, passing))


def _section(section: Section, *, alone: bool, layered: bool) -> Iterator[Drawing]:
    name = legible(section.container.id)
    title = _line(name if alone else f"{section.label}: {name}", 17, bold=True)
    each = " (each)" if len(section.numbers) > 1 else ""
    yield _flow([title, _line(section.describe() + each, 13, FAINT)], _INNER, gap=0)
    sketch = views.sketch(section, _SKETCH_WIDTH, _SKETCH_HEIGHT)._replace(width=_SKETCH_WIDTH)
    if len(section.legend) * _ROW <= _SKETCH_HEIGHT:
        yield _flow([sketch, _legend(section, _INNER - _SKETCH_WIDTH - _GAP, 1)], _INNER)
    else:
        yield _flow([sketch, _legend(section, _INNER, 3 if _is_brief(section) else 2)], _INNER)
    yield _flow(_square_views(section), _INNER)
    if layered:
        yield _flow(_layer_views(section), _INNER)


def _left_out(contents: Contents) -> Iterator[Drawing]:
    unpacked = contents.plan.unpacked
    yield _line("Left out", 14, ALERT, bold=True)
    for left in unpacked[:_MOST_LEFT_OUT]:
        count = "none packed" if left.quantity is None else f"{left.quantity:,} left"
        yield _line(legible(f"{left.box} ({count}): {left.reason}"))
    if len(unpacked) > _MOST_LEFT_OUT:
        yield _line(f"and {plural(len(unpacked) - _MOST_LEFT_OUT, 'more type')}", colour=FAINT)


def draw_sheet(contents: Contents, most_loads: int = MOST_LOADS) -> Drawing:
    """Return the picture of a plan. Its stages share `most_loads` distinct loads evenly."""
    share = most_loads // len(contents.stages)
    shown = [section for stage in contents.stages for section in stage[:share]]
    alone = sum(len(section.numbers) for section in contents.sections) == 1
    parts = [] if alone else [_line(contents.headline(), 20, bold=True)]
    if missing := sum(len(each.numbers) for stage in contents.stages for each in stage[share:]):
        note = f"Not drawn here: {plural(missing, 'more load')}. The HTML page shows them all."
        parts.append(_line(note, 13, ALERT))
    for section in shown:
        parts += [] if alone else [_rule()]
        parts += _section(section, alone=alone, layered=len(shown) <= _MOST_LAYERED)
    if contents.plan.unpacked:
        parts += [_rule(), _flow(_left_out(contents), _INNER, gap=0)]
    body = _flow(parts, _INNER)
    shapes = [moved(shape, _MARGIN, _MARGIN) for shape in body.shapes]
    return Drawing(_WIDTH, round(body.height + 2 * _MARGIN), shapes, contents.headline())
