"""Pictures, pages and load lists. Each format imports its writer only when it is used."""

from cubeout.model.plan import Plan
from cubeout.plugin.format import Format
from cubeout.plugin.hooks import hookimpl


class SvgFormat(Format):
    """Views of each load, as a drawing that can be put inside a page."""

    name = "svg"
    suffixes = (".svg",)

    def write(self, plan: Plan) -> str:
        from cubeout.reports.contents import Contents
        from cubeout.reports.picture.sheet import draw_sheet
        from cubeout.reports.picture.svg import format_svg

        return format_svg(draw_sheet(Contents(plan)))


class PngFormat(Format):
    """Views of each load, in pixels."""

    name = "png"
    suffixes = (".png",)

    def write(self, plan: Plan) -> bytes:
        from cubeout.reports.contents import Contents
        from cubeout.reports.picture.png import format_png
        from cubeout.reports.picture.sheet import draw_sheet

        return format_png(draw_sheet(Contents(plan)))


@hookimpl
def cubeout_formats() -> list[Format]:
    """Return the formats that show a plan."""
    return [SvgFormat(), PngFormat()]
