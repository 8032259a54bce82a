"""Writes a drawing as SVG.

It has no ids, styles or links, so that any number of drawings can stand in one page.
"""

from html import escape

from cubeout.reports.picture.shapes import (
    INK,
    PAPER,
    Drawing,
    Lines,
    Point,
    Polygon,
    Shape,
    Text,
    fitted,
    likely_width,
)


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _point(point: Point) -> str:
    return f"{_number(point[0])} {_number(point[1])}"


def _text(shape: Text) -> str:
    weight = 1.08 if shape.bold else 1
    fit = fitted(shape, lambda text, size: likely_width(text, size * weight))
    shown = fit.text
    settings = f'x="{_number(shape.at[0])}" y="{_number(shape.at[1])}" font-size="{fit.size:g}"'
    if shape.colour != INK:
        settings += f' fill="{shape.colour}"'
    if shape.anchor != "middle":
        settings += f' text-anchor="{shape.anchor}"'
    if shape.bold:
        settings += ' font-weight="bold"'
    tip = "" if shown == shape.text else f"<title>{escape(shape.text)}</title>"
    return f"<text {settings}>{escape(shown)}{tip}</text>"


def _element(shape: Shape) -> str:
    if isinstance(shape, Polygon):
        return f'<path d="M{" ".join(map(_point, shape.points))}z" fill="{shape.colour}"/>'
    if isinstance(shape, Lines):
        path = "".join(f"M{_point(start)} {_point(end)}" for start, end in shape.ends)
        return path and f'<path d="{path}" stroke="{shape.colour}" stroke-width="{shape.width}"/>'
    return _text(shape)


def format_svg(drawing: Drawing) -> str:
    """Return the text of an SVG file."""
    width, height = _number(drawing.width), _number(drawing.height)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" aria-label="{escape(drawing.title)}" '
        f'font-family="Helvetica, Arial, sans-serif" text-anchor="middle" fill="{INK}">',
        f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
        *filter(None, map(_element, drawing.shapes)),
        "</svg>\n",
    ]
    return "\n".join(lines)
