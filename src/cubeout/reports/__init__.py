"""Pictures, pages and load lists. Each format imports its writer only when it is used."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cubeout.plugin.format import Format
from cubeout.plugin.hooks import hookimpl

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from cubeout.constraints.base import Constraint
    from cubeout.model.plan import Plan
    from cubeout.reports.contents import Contents


class _Report(Format):
    def __init__(self, rules: Callable[[], Iterable[type[Constraint]]] = tuple) -> None:
        self._rules = rules

    def _contents(self, plan: Plan) -> Contents:
        from cubeout.reports.contents import Contents

        return Contents(plan, self._rules())


class HtmlFormat(_Report):
    """A page with a 3D view and loading steps, which works offline."""

    name = "html"
    suffixes = (".html", ".htm")

    def write(self, plan: Plan) -> str:
        from cubeout.reports.page.html import format_page

        return format_page(self._contents(plan))


class SvgFormat(_Report):
    """Views of each load, as a drawing that can be put inside a page."""

    name = "svg"
    suffixes = (".svg",)

    def write(self, plan: Plan) -> str:
        from cubeout.reports.picture.sheet import draw_sheet
        from cubeout.reports.picture.svg import format_svg

        return format_svg(draw_sheet(self._contents(plan)))


class PngFormat(_Report):
    """Views of each load, in pixels."""

    name = "png"
    suffixes = (".png",)

    def write(self, plan: Plan) -> bytes:
        from cubeout.reports.picture.png import format_png
        from cubeout.reports.picture.sheet import draw_sheet

        return format_png(draw_sheet(self._contents(plan)))


class CsvListFormat(_Report):
    """A load list with a row for each box."""

    name = "csv-list"
    suffixes = (".csv",)

    def write(self, plan: Plan) -> bytes:
        from cubeout.reports.lists import load_list
        from cubeout.tables.table import format_table

        return format_table(".csv", load_list(self._contents(plan)))


class XlsxListFormat(_Report):
    """A workbook of the load list, the steps, the cargo, the figures and the boxes left out."""

    name = "xlsx-list"
    suffixes = (".xlsx",)

    def write(self, plan: Plan) -> bytes:
        from cubeout.reports.lists import workbook
        from cubeout.tables.table import format_table

        return format_table(".xlsx", workbook(self._contents(plan)))


class GltfFormat(_Report):
    """A scene for other 3D tools, as JSON."""

    name = "gltf"
    suffixes = (".gltf",)

    def write(self, plan: Plan) -> str:
        from cubeout.reports.gltf import format_gltf

        return format_gltf(self._contents(plan))


class GlbFormat(_Report):
    """A scene for other 3D tools, in glTF's binary form."""

    name = "glb"
    suffixes = (".glb",)

    def write(self, plan: Plan) -> bytes:
        from cubeout.reports.gltf import format_glb

        return format_glb(self._contents(plan))


@hookimpl
def cubeout_formats(rules: Callable[[], Iterable[type[Constraint]]]) -> list[Format]:
    """Return the formats that show a plan."""
    return [
        HtmlFormat(rules),
        SvgFormat(rules),
        PngFormat(rules),
        CsvListFormat(rules),
        XlsxListFormat(rules),
        GltfFormat(rules),
        GlbFormat(rules),
    ]
