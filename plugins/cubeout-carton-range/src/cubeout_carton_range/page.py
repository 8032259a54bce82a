"""The result as one HTML page, which works offline and has no scripts."""

from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files

from cubeout import legible
from cubeout_carton_range.results import CartonRange
from cubeout_carton_range.wording import base_name, carton_rows, counted, findings, trial_rows

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
#: The chart's width, the height of its bars' range, and the room for a line of text.
_WIDTH, _HEIGHT, _LINE = 560, 200, 22


def _table(rows: Sequence[Sequence[str]]) -> str:
    def row(cells: Sequence[str], tag: str = "td") -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(legible(cell))}</{tag}>' for cell in cells)}</tr>"

    body = "".join(map(row, rows[1:]))
    return f'<div class="table" tabindex="0"><table>{row(rows[0], "th")}{body}</table></div>'


def _chart(found: CartonRange) -> Iterator[str]:
    """Yield a bar for each range: up for a saving, and down for a loss."""
    savings = [found.saving(trial) or 0.0 for trial in found.trials]
    # A range of one may cost several times today's. Its bar is cut, so that the others can be read.
    top = max(*savings, 0.01)
    bottom = max(min(*savings, 0), -max(top, 0.25))
    scale, slot = _HEIGHT / (top - bottom), _WIDTH / len(savings)
    zero, foot = _LINE + top * scale, _HEIGHT + 3 * _LINE
    yield f'<svg viewBox="0 0 {_WIDTH} {foot + _LINE}" role="img" aria-label="Each saving">'
    for place, (trial, saving) in enumerate(zip(found.trials, savings, strict=True)):
        x, end = slot * (place + 0.5), zero - max(saving, bottom) * scale
        width, look = min(slot * 0.6, 60), ' class="chosen"' * (trial is found.chosen)
        label = "incomplete" if found.saving(trial) is None else f"{saving:.0%}"
        yield (
            f'<rect{look} x="{x - width / 2:.0f}" y="{min(end, zero):.1f}" width="{width:.0f}" '
            f'height="{abs(end - zero):.1f}"/>'
            f'<text x="{x:.0f}" y="{end + (16 if saving < 0 else -6):.0f}">{label}</text>'
            f'<text x="{x:.0f}" y="{foot - 4}">{len(trial.cartons)}</text>'
        )
    yield f'<line x2="{_WIDTH}" y1="{zero:.1f}" y2="{zero:.1f}"/>'
    yield f'<text x="{_WIDTH // 2}" y="{foot + _LINE - 6}">cartons in the range</text></svg>'


def _body(found: CartonRange) -> Iterator[str]:
    yield f"<h1>A range of {counted(len(found.chosen.cartons), 'carton')}</h1>"
    yield from (f"<p>{escape(line)}</p>" for line in findings(found))
    yield "<h2>The cartons</h2>"
    yield _table(carton_rows(found.chosen, found.units))
    yield f"<h2>{'Price' if found.priced else 'Volume'} saved on {escape(base_name(found))}</h2>"
    yield from _chart(found)
    yield _table(trial_rows(found))
    others = [x for x in (found.today, *found.trials) if x and x is not found.chosen]
    yield "<h2>The other ranges</h2>" * bool(others)
    for trial in others:
        name = "Today's " * (trial is found.today) + counted(len(trial.cartons), "carton")
        table = _table(carton_rows(trial, found.units))
        yield f"<details><summary>{name}</summary>{table}</details>"


def page_html(found: CartonRange) -> str:
    """Return the page."""
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<link rel="icon" href="data:,"><title>Carton range</title>',
        f"<style>{(files(__package__) / 'page.css').read_text('utf-8')}</style></head><body><main>",
    ]
    return "\n".join([*parts, *_body(found), "</main></body></html>\n"])
