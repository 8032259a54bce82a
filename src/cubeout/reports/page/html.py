"""Puts the page together from its template, styles, scripts and data."""

import json
import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files

from cubeout.model.text import legible
from cubeout.reports.contents import Contents
from cubeout.reports.page.data import own_words, page_data
from cubeout.reports.picture.sheet import draw_sheet
from cubeout.reports.picture.svg import format_svg

#: They share one scope, and each uses only those before it.
_SCRIPTS = (
    "load",
    "cylinder",
    "camera",
    "raster",
    "webgl",
    "scene",
    "parts",
    "steps",
    "viewer",
    "print",
    "main",
)
#: Mail and file previews run no scripts. They get a still picture of this many loads,
_STILL_LOADS = 2
#: unless the loads have more blocks than this, when it would outweigh the rest of the page.
_STILL_BLOCKS = 1000


def _read(path: str) -> str:
    return files("cubeout.reports.page").joinpath(path).read_text(encoding="utf-8")


def _still(contents: Contents) -> str:
    first = [section for stage in contents.stages for section in stage[:_STILL_LOADS]]
    if sum(len(section.blocks) for section in first) > _STILL_BLOCKS:
        return ""
    return format_svg(draw_sheet(contents, _STILL_LOADS))


def _notes(lines: Sequence[str]) -> str:
    """Return the panel that says how a cargo list was read, if the plan came from one."""
    items = "".join(f"<li>{escape(legible(line.strip()))}</li>" for line in lines)
    heading = "<h2>What was understood</h2>"
    return items and f'<section id="notes" class="panel">{heading}<ul>{items}</ul></section>'


def format_page(contents: Contents) -> str:
    """Return the text of the page."""
    data = json.dumps(page_data(contents), ensure_ascii=False, separators=(",", ":"))
    parts = {
        "headline": escape(contents.headline()),
        "own": escape(own_words(contents.plan.problem.meta)),
        "style": _read("assets/page.css") + _read("assets/print.css"),
        "still": _still(contents),
        "notes": _notes(contents.plan.problem.notes),
        "data": data.replace("<", "\\u003c"),  # No id can then end the element that holds it.
        "licence": _read("vendor/three-LICENSE.txt"),
        "three": _read("vendor/three.min.js"),
        "scripts": "\n".join(_read(f"assets/{name}.js") for name in _SCRIPTS),
    }
    # One pass, so that a slot's name within users' text is left as it is.
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], _read("assets/page.html"))
