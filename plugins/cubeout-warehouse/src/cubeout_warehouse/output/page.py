"""A report as one HTML page, which works offline and has no scripts."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from html import escape
from importlib.resources import files

from cubeout import InputError, Registry
from cubeout_warehouse.matrix import Capacities, patterns_of
from cubeout_warehouse.output.charts import chart_html
from cubeout_warehouse.output.report import Cell, Report, Section, cell_text, numeric_columns
from cubeout_warehouse.wording import counted

#: Past these, a page is slow to open. The workbook has every row, and --pictures every pattern.
_MOST_ROWS = 20_000
_MOST_PICTURES = 200
_MOST_BOXES_DRAWN = 5_000
#: A table of more rows than this comes after the short ones, which sum it up.
_LONG = 25
#: A table of more rows than this scrolls within the page, under its header.
_SCROLLED = 100
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def _cell(cell: Cell, number: bool, shaded: bool, tag: str) -> str:
    look = ' class="number"' if number else ""
    if shaded and isinstance(cell, Decimal):
        # Most full compartments are 50 to 100% full, so the shades are spent on that range.
        look += f' style="background:rgb(0 158 115/{max(0.0, float(cell) - 50) / 80:.2f})"'
    return f"<{tag}{look}>{escape(cell_text(cell))}</{tag}>"


def _section(section: Section) -> str:
    numeric = numeric_columns(section)

    def row(cells: Sequence[Cell], tag: str = "td") -> str:
        parts = (_cell(*each, section.shaded, tag) for each in zip(cells, numeric, strict=True))
        return f"<tr>{''.join(parts)}</tr>"

    body = "\n".join(map(row, section.rows[:_MOST_ROWS]))
    head = row(section.header, "th")
    note = section.note
    if len(section.rows) > _MOST_ROWS:
        note += f" These are the first {_MOST_ROWS:,} of {len(section.rows):,} rows; xlsx has all."
    look = "table long" if len(section.rows) > _SCROLLED else "table"
    chart = chart_html(section.chart, section.title) if section.chart else ""
    return (
        f'<p class="note">{escape(note)}</p><div class="parts"><div class="{look}" tabindex="0">'
        f"<table><thead>{head}</thead><tbody>{body}</tbody></table></div>{chart}</div>"
    )


def _picture(matrix: Capacities, pair: tuple[str, str], registry: Registry) -> str:
    if matrix.counts[pair] > _MOST_BOXES_DRAWN:
        return "<p>It has too many boxes to draw here.</p>"
    try:
        drawing = registry.formats["svg"].write(matrix.pattern(*pair))
    except InputError as error:
        return f"<p>{escape(str(error))}</p>"
    return drawing if isinstance(drawing, str) else drawing.decode()


def _patterns(report: Report, registry: Registry | None) -> Iterator[str]:
    matrix = report.matrix
    if matrix is None or patterns_of(matrix) is None or not report.pairs:
        return
    registry = registry or Registry(installed=False)
    if "svg" not in registry.formats:
        return
    yield "<h2>Patterns</h2>"
    if len(report.pairs) > _MOST_PICTURES:
        yield (
            f'<p class="note">These are the first {_MOST_PICTURES} of {len(report.pairs):,}. '
            "The command capacities draws any of them, or all with --pictures.</p>"
        )
    for index, pair in enumerate(report.pairs[:_MOST_PICTURES]):
        count, share = counted(matrix.counts[pair], "box"), matrix.utilisation(*pair)
        title = escape(f"{pair[0]} in {pair[1]}: {count}, {share:.1%} full")
        yield f"<details{'' if index else ' open'}><summary>{title}</summary>"
        yield f"{_picture(matrix, pair, registry)}</details>"


def page_html(report: Report, registry: Registry | None) -> str:
    """Return the page."""
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f'<link rel="icon" href="data:,"><title>{escape(report.title)}</title>',
        f"<style>{(files(__package__) / 'page.css').read_text('utf-8')}</style></head>",
        f"<body><main><h1>{escape(report.title)}</h1>",
        *(f'<p class="lead">{escape(line)}</p>' for line in report.lines),
    ]
    for section in sorted(report.sections, key=lambda section: max(len(section.rows), _LONG)):
        if section.title != report.title or len(report.sections) > 1:
            parts.append(f"<h2>{escape(section.title)}</h2>")
        parts.append(_section(section))
    return "\n".join([*parts, *_patterns(report, registry), "</main></body></html>\n"])
