"""SVG, PNG and Jupyter."""

import colorsys
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from PIL import Image, ImageColor, ImageDraw, ImageFont
from tests.reports import plans

from cubeout import Box, Container, InputError, Load, Placement, Plan, Problem
from cubeout.reports.picture import fonts

SVG = "{http://www.w3.org/2000/svg}"


def texts(path):
    root = ElementTree.parse(path).getroot()
    return [node.text for node in root.iter() if node.tag in (f"{SVG}text", f"{SVG}title")]


def polygons(path):
    """Return the corners and the colour of each filled shape of four sides, in painting order."""
    found = []
    for node in ElementTree.parse(path).iter(f"{SVG}path"):
        corners = np.array(re.findall(r"[\d.]+", node.get("d")), float).reshape(-1, 2)
        if node.get("fill") and len(corners) == 4:
            found.append((corners, ImageColor.getrgb(node.get("fill"))))
    return found


def swatches(path):
    """Return the colours in the legend: those of the shapes of 30 by 16."""
    sized = [(np.ptp(corners, axis=0), colour) for corners, colour in polygons(path)]
    return [colour for size, colour in sized if np.allclose(size, (30, 16), atol=0.11)]


def hue(colour):
    return colorsys.rgb_to_hsv(*colour)[0]


def test_a_picture_has_the_views_with_sizes_a_legend_and_the_boxes_left_out(saved):
    found = texts(saved(plans.van_plan(), ".svg"))
    assert {"Top", "Side", "From the door", "320 cm", "170 cm", "180", "24 × kettle"} <= set(found)
    assert any(text.startswith("sofa (1 left): 400 cm long") for text in found)


def test_layers_of_one_pattern_are_drawn_once(saved):
    layers = [text for text in texts(saved(plans.pinwheel_plan(), ".svg")) if "Layer" in text]
    assert layers == ["Layers 1, 3: 4 boxes each", "Layer 2, at 30 cm: 4 boxes"]


def test_a_load_with_no_layers_is_cut_at_even_heights(saved):
    found = texts(saved(plans.full_plan((3, 2, 12), 5, jumbled=True), ".svg"))
    assert {"Bottom layer", "Cut at 66 cm", "Cut at 130 cm", "Cut at 200 cm"} <= set(found)


def test_loads_that_are_alike_are_drawn_once(saved):
    found = texts(saved(plans.van_plan(40), ".svg"))
    assert "Containers 1–40: van" in found
    assert found.count("Top") == 1


def test_a_picture_says_how_many_loads_it_leaves_out(saved):
    found = texts(saved(plans.many_loads_plan(100), ".svg"))
    assert any(f"{100 - found.count('Top')} more loads" in text for text in found)


def test_an_svg_is_only_shapes_and_text_so_it_can_be_inlined(saved):
    path = saved(plans.odd_plan(), ".svg")
    assert path.read_bytes().startswith(b"<svg")
    nodes = list(ElementTree.parse(path).iter())
    assert {node.tag.removeprefix(SVG) for node in nodes} == {
        "svg",
        "rect",
        "path",
        "text",
        "title",
    }
    assert not {"id", "class", "style", "href"} & {name for node in nodes for name in node.attrib}
    shown = "\n".join(texts(path))
    for name in (*plans.ODD_IDS[:4], plans.ODD_IDS[5], r"bell\x07\nline\u202e"):
        assert name in shown


def test_a_png_shows_each_type_over_the_area_that_it_covers(saved):
    problem = Problem([Container("tray", 100, 100, 10)], [Box(n, 25, 50, 10, 0, 6) for n in "ab"])
    row = plans.grid("a", (0, 0, 0), (25, 50, 10), (3, 2, 1))
    plan = Plan(
        problem, [Load("tray", [*row, *plans.grid("b", (75, 0, 0), (25, 50, 10), (1, 2, 1))])]
    )
    pixels = np.asarray(Image.open(saved(plan, ".png")))
    a, b = ((pixels == colour).all(-1).sum() for colour in swatches(saved(plan, ".svg")))
    # Top, side and end: a has 75 × 100 + 75 × 10, and b has 25 × 100 + 25 × 10 + 100 × 10.
    assert a / b == pytest.approx(8250 / 3750, rel=0.05)


@pytest.mark.parametrize("seed", range(5))
def test_the_sketch_shows_along_each_line_of_sight_the_nearest_box(saved, seed):
    bars = plans.tangle(seed)
    low = np.array([[bar.x, bar.y, bar.z] for bar in bars], float)
    high = low + np.array([[bar.dx, bar.dy, bar.dz] for bar in bars], float)
    boxes = [Box(bar.box, bar.dx, bar.dy, bar.dz) for bar in bars]
    path = saved(Plan(Problem([Container("c", 5, 5, 5)], boxes), [Load("c", bars)]), ".svg")
    painted = polygons(path)
    # The first shapes are the closed end and the far wall, whose corners give the projection.
    (origin, along_y, _, along_z), (far, _, _, far_end) = painted[0][0], painted[1][0]
    project = np.array([far_end - far, along_y - origin, along_z - origin]).T / 5
    eye = np.cross(*project)
    eye *= np.sign(eye[2])
    shapes = shapely.polygons([corners for corners, _ in painted])
    hues = np.array([hue(colour) for colour in swatches(path)])
    draw, tried = np.random.default_rng(seed), 0
    for point in draw.uniform(low, high, (30, *low.shape)).reshape(-1, 3):
        spot = shapely.Point(origin + project @ point)
        if shapely.distance(shapely.boundary(shapes), spot).min() < 0.3:
            continue
        ends = np.sort([(low - point) / eye, (high - point) / eye], axis=0)
        enters, leaves = ends[0].max(-1), ends[1].min(-1)
        nearest = np.where(enters < leaves, leaves, -np.inf).argmax()
        _, colour = painted[shapely.contains(shapes, spot).nonzero()[0][-1]]
        assert abs(hues[nearest] - hue(colour)) < 0.01
        tried += 1
    assert tried > 200


def test_a_png_is_drawn_on_a_computer_with_no_fonts(saved, monkeypatch):
    real = ImageFont.truetype

    def only_built_in(font, *args, **settings):
        if isinstance(font, str):
            raise OSError("cannot open resource")
        return real(font, *args, **settings)

    monkeypatch.setattr(ImageFont, "truetype", only_built_in)
    one, other = (
        saved(plans.row_plan([name]), ".png").read_bytes() for name in ("纸箱甲乙", "木箱甲乙")
    )
    assert one != other


def test_a_plan_shows_itself_in_jupyter():
    bundle = plans.van_plan()._repr_mimebundle_(include=None, exclude=None)
    assert bundle["text/plain"] == "<Plan: 32 of 33 boxes in 1 container, 23.6% full>"
    assert "24 × kettle" in "".join(ElementTree.fromstring(bundle["image/svg+xml"]).itertext())


def test_an_unknown_id_is_named_and_not_drawn(saved):
    plan = Plan(plans.van_plan().problem, [Load("van", [Placement("ghost", 0, 0, 0, 1, 1, 1)])])
    with pytest.raises(InputError, match='no box "ghost"'):
        saved(plan, ".svg")
    assert list(plan._repr_mimebundle_()) == ["text/plain"]


def test_boxes_too_thin_for_doubles_are_drawn(saved):
    far, thin = 10**9 - 1, "0.000000001"
    boxes = [Box("slab", far, 1, 1), Box("foil", thin, 1, 1)]
    rows = [Placement("slab", 0, 0, 0, far, 1, 1), Placement("foil", far, 0, 0, thin, 1, 1)]
    plan = Plan(Problem([Container("bin", 10**9, 1, 1)], boxes), [Load("bin", rows)])
    assert any("foil" in text for text in texts(saved(plan, ".svg")))


@pytest.mark.parametrize("font", ["DejaVuSans.ttf", "DejaVuSansMono.ttf", "none.ttf"])
def test_a_legends_figures_are_whole_in_every_font(saved, monkeypatch, font):
    written = []
    monkeypatch.setattr(fonts, "_FILES", (font,))
    monkeypatch.setattr(ImageDraw.ImageDraw, "text", lambda *args, **_: written.append(args[2]))
    boxes = [Box(f"{n} of a long name " * 3, 400, 300, 1000.25, 1234.5) for n in range(16)]
    row = [Placement(box.id, 400 * n, 0, 0, 400, 300, 1000.25) for n, box in enumerate(boxes)]
    saved(Plan(Problem([Container("c", 6400, 300, 1200)], boxes), [Load("c", row)]), ".png")
    assert "".join(written).replace("×", "x").count("400 x 300 x 1000.25 mm, 1234.5 kg") == 16


def test_drums_are_drawn_round_and_a_contour_has_its_corners(saved):
    text = saved(plans.shaped_plan(), ".svg").read_text(encoding="utf-8")
    filled = re.findall(r'<path d="M([^"]*)z" fill="(#\w+)"', text)
    drawn = [(np.array(path.split(), float).reshape(-1, 2), fill) for path, fill in filled]
    discs = [
        at
        for at, fill in drawn
        if fill == "#6ea8e0" and np.ptp(np.hypot(*(at - at.mean(0)).T)) < 0.3
    ]
    assert len([at for at in discs if len(at) > 8]) >= 3
    assert sum(len(at) == 5 for at, fill in drawn if fill == "#f1f4f7") == 2  # Sketch and end.
    assert "1 obstacle" in text
