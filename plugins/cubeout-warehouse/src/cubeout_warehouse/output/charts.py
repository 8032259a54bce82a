"""Bar charts in plain HTML, so that they wrap on a phone, print, and need no script."""

from html import escape

from cubeout_warehouse.output.report import Chart

#: Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442")
#: With more bars than this, the table says it better.
_MOST_BARS = 160
#: The longest bar leaves the rest of the row for its figure.
_LONGEST_PERCENT = 85


def _colour(index: int) -> str:
    return f"background:{_COLOURS[index % len(_COLOURS)]}"


def chart_html(chart: Chart, title: str) -> str:
    """Return a figure with a group of bars for each label."""
    values = [value for series in chart.series.values() for value in series]
    if not any(values) or len(values) > _MOST_BARS:
        return ""
    top = chart.top or max(values)
    legend = "".join(
        f'<span><i style="{_colour(index)}"></i>{escape(name)}</span>'
        for index, name in enumerate(chart.series)
    )
    groups = []
    for row, label in enumerate(chart.labels):
        bars = "".join(
            f'<div title="{escape(name)}">'
            f'<i style="{_colour(index)};width:{series[row] / top * _LONGEST_PERCENT:.1f}%"></i>'
            f"{f'{series[row]:,.1f}'.removesuffix('.0')}{escape(chart.unit)}</div>"
            for index, (name, series) in enumerate(chart.series.items())
        )
        groups.append(f"<dt>{escape(label)}</dt><dd>{bars}</dd>")
    return (
        f'<figure class="chart" aria-label="Chart: {escape(title)}">'
        f"<figcaption>{legend}</figcaption><dl>{''.join(groups)}</dl></figure>"
    )
