"""Writes a drawing as PNG."""

import io
from collections.abc import Callable
from functools import cache

from PIL import Image, ImageDraw

from cubeout.reports.picture.fonts import Fonts
from cubeout.reports.picture.shapes import PAPER, Drawing, Lines, Polygon, Text, fitted

#: Pillow does not smooth edges, so shapes are painted this many times as large, then halved.
_ZOOM, _ZOOM_IF_TALL = 3, 2
#: A drawing taller than this takes the lesser zoom, to stay within about 400 MB.
_TALL = 6000
_SHARE_BEFORE = {"start": 0, "middle": 0.5, "end": 1}


def _write(
    pen: ImageDraw.ImageDraw, shape: Text, sized: Callable[[float], Fonts], zoom: int
) -> None:
    shape = fitted(shape, lambda text, size: sized(size * zoom).width(text) / zoom)
    text, fonts = shape.text, sized(shape.size * zoom)
    x = shape.at[0] * zoom - fonts.width(text) * _SHARE_BEFORE[shape.anchor]
    for font, part in fonts.runs(text):
        for smear in range(zoom if shape.bold else 1):
            pen.text((x + smear, shape.at[1] * zoom), part, shape.colour, font, anchor="ls")
        x += font.getlength(part)


def format_png(drawing: Drawing) -> bytes:
    """Return the content of a PNG file."""
    zoom = _ZOOM if drawing.height <= _TALL else _ZOOM_IF_TALL
    image = Image.new("RGB", (round(drawing.width * zoom), round(drawing.height * zoom)), PAPER)
    pen = ImageDraw.Draw(image)
    fonts = cache(Fonts)  # Not kept between calls: threads may not share a font.
    for shape in drawing.shapes:
        if isinstance(shape, Polygon):
            pen.polygon([(x * zoom, y * zoom) for x, y in shape.points], shape.colour)
        elif isinstance(shape, Lines):
            for ends in shape.ends:
                points = [(x * zoom, y * zoom) for x, y in ends]
                pen.line(points, shape.colour, max(1, round(shape.width * zoom)))
        else:
            _write(pen, shape, fonts, zoom)
    file = io.BytesIO()
    image.reduce(2).save(file, "PNG")
    return file.getvalue()
