"""How a plan shows itself in Jupyter."""

from cubeout.model.errors import InputError
from cubeout.model.plan import Plan
from cubeout.reports.contents import Contents
from cubeout.reports.picture.sheet import draw_sheet
from cubeout.reports.picture.svg import format_svg

#: A notebook saves every picture in its own file, so it gets only the first few loads.
_MOST_LOADS = 4


def mimebundle(plan: Plan) -> dict[str, str]:
    """Return a picture of a plan, and a line for consoles that show no pictures."""
    try:
        contents = Contents(plan)
    except InputError as error:
        return {"text/plain": f"<Plan that cannot be drawn: {error.messages[0]}>"}
    return {
        "text/plain": f"<Plan: {contents.headline()}>",
        "image/svg+xml": format_svg(draw_sheet(contents, _MOST_LOADS)),
    }
