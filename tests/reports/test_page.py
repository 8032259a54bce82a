"""The HTML page, in a real browser. Every test also fails on a console error or a request."""

import base64
import io
import itertools
import re

import numpy as np
import pytest
from PIL import Image, ImageColor
from tests.reports import labelled, plans
from tests.reports.browser import CHOOSE_PAINTER, CHROMIUM, chromium


@pytest.fixture(scope="module")
def window():
    """One window for all the tests: opening one costs more than most of them."""
    pytest.importorskip("playwright", reason="the browser tests need playwright")
    if CHROMIUM is None:
        pytest.skip("the browser tests need chromium on the PATH")
    with chromium() as browser:
        page = browser.new_page(has_touch=True)
        page.set_default_timeout(120_000)
        page.add_init_script(CHOOSE_PAINTER)
        faults = []
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda sent: sent.is_navigation_request() or faults.append(sent.url))
        yield page, faults


@pytest.fixture
def visit(window, saved):
    page, faults = window
    faults.clear()
    numbers = itertools.count()

    def open_page(plan, painter="raster", width=1000, **options):
        page.emulate_media(media="screen")
        page.set_viewport_size({"width": width, "height": 700})
        page.goto(f"{saved(plan, f'-{next(numbers)}.html', **options).as_uri()}#{painter}")
        return page

    yield open_page
    assert page.url.startswith("file:")
    assert len(page.frames) == 1
    assert faults == []


def picture(page, selector="#picture"):
    address = page.locator(selector).first.evaluate(
        "async canvas => { await new Promise(requestAnimationFrame); return canvas.toDataURL() }"
    )
    image = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2])))
    return np.asarray(image.convert("RGBA"), dtype=int)


def areas(page):
    """Return how many pixels have the colour of each type in the legend."""
    pixels = picture(page)[..., :3]
    codes = page.locator("#legend .mark").evaluate_all("all => all.map(m => m.style.background)")
    return [int((abs(pixels - ImageColor.getrgb(code)).max(-1) <= 2).sum()) for code in codes]


@pytest.mark.parametrize("painter", ["webgl", "raster"])
def test_the_view_draws_the_boxes_that_the_slider_and_the_legend_choose(visit, painter):
    page = visit(plans.van_plan(), painter)
    assert page.get_attribute("#picture", "data-painter") == painter
    page.click("#aspects [value=top]")
    kettles, lamps, mirrors = areas(page)
    # From above, kettles cover 80 × 120 cm, and mirrors 100 × 140 of the lamps' 120 × 150.
    assert mirrors / kettles == pytest.approx(14000 / 9600, rel=0.1)
    assert lamps / kettles == pytest.approx(4000 / 9600, rel=0.2)

    page.fill("#slider", "24")
    assert areas(page) == [pytest.approx(kettles, rel=0.05), 0, 0]
    page.fill("#slider", "0")
    assert areas(page) == [0, 0, 0]

    page.fill("#slider", "32")
    page.click("#legend button:has-text('lamp')")
    assert areas(page) == [0, pytest.approx(kettles * 18000 / 9600, rel=0.1), 0]
    page.click("#legend button:has-text('lamp')")
    assert areas(page) == [kettles, lamps, mirrors]


def test_dragging_turns_the_view_and_the_wheel_zooms_it(visit):
    page = visit(plans.van_plan())
    page.click("#aspects [value=side]")
    before = areas(page)
    page.mouse.move(200, 350)
    page.mouse.wheel(0, -400)
    page.wait_for_timeout(50)
    assert areas(page)[1] > 1.2 * before[1]
    zoomed = picture(page)
    page.mouse.down()
    page.mouse.move(280, 380)
    page.mouse.up()
    assert (picture(page) != zoomed).any(-1).mean() > 0.1


def test_pointing_at_a_box_tells_of_the_nearest_one(visit):
    page = visit(plans.row_plan(["far", "between", "near"]))
    page.click("#aspects [value=end]")
    picture(page)
    page.hover("#picture")
    tip = page.inner_text("#tip")
    assert "near" in tip
    assert "Number 3, in step 3" in tip
    assert "20 mm from the back" in tip


def test_the_page_tells_the_figures_the_steps_and_what_is_left_out(visit):
    page = visit(plans.van_plan())
    figures = page.inner_text("#figures")
    assert "198 of 1200 kg" in figures
    assert "60.3 along" in figures  # (156 × 40 + 24 × 140 + 18 × 130) / 198
    assert "sofa\t1\t400 cm long" in page.inner_text("#left-out")
    first, _, last = page.locator("#cards .card").all_inner_texts()
    assert "24 × kettle\n2 deep × 4 across × 3 high" in first
    assert "80 cm from the closed end, at the left wall, 80 cm up" in last
    assert "flat, lengthwise" in last

    page.click("#next")
    page.click("#next")
    assert page.inner_text("#progress") == "Step 2 of 3 · 30 of 32 loaded"
    assert "6 × lamp" in page.inner_text("#now")
    page.click("#play")
    page.wait_for_selector("#progress:text-is('32 of 32 loaded')")


def test_each_container_has_a_tab_until_there_are_many_alike(visit):
    page = visit(plans.many_loads_plan(200))
    assert page.locator("[role=tab]").count() == 200
    page.click("[role=tab]:last-child")
    assert "cube 200" in page.inner_text("#legend")
    assert visit(plans.van_plan(3)).locator("[role=tab]").count() == 3
    assert "Containers 1–50" in visit(plans.van_plan(50)).inner_text("#figures")


def test_printing_gives_every_step_of_every_distinct_load_a_picture(visit):
    page = visit(plans.many_loads_plan(3))
    page.emulate_media(media="print")
    page.wait_for_selector("#paper .card")
    assert not page.is_visible("#slider")
    cards = page.locator("#paper .card").all_inner_texts()
    assert [f"1 × cube {n}" in card for n, card in enumerate(cards, 1)] == [True] * 3
    red, _, blue, _ = picture(page, "#paper .card canvas").T
    assert (blue - red > 60).mean() > 0.02  # The first type is blue.


def test_ids_are_shown_and_never_run_and_fit_a_phone(visit):
    page = visit(plans.odd_plan(), width=360)
    page.tap("#picture")
    assert "纸箱" in page.inner_text("#tip")
    text = page.inner_text("body")
    for name in (*plans.ODD_IDS[:4], plans.ODD_IDS[5], r"bell\x07\nline\u202e"):
        assert name in text
    assert page.title().startswith("Load plan")
    assert page.locator("img").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_a_plan_with_no_loads_says_why(visit):
    page = visit(plans.empty_plan())
    assert "Nothing is packed" in page.inner_text("header")
    assert "anvil\t3" in page.inner_text("#left-out")


def test_where_scripts_do_not_run_the_page_has_a_still_picture(saved):
    text = saved(plans.van_plan(), ".html").read_text(encoding="utf-8")
    assert re.search("<noscript>.*<svg.*24 × kettle.*</svg>.*</noscript>", text, re.DOTALL)


def test_pallets_and_their_lorry_each_have_a_tab(visit):
    page = visit(plans.two_stage_plan())
    assert "24 boxes on 2 pallets in 1 container" in page.inner_text("header")
    tabs = [text.split("\n")[0] for text in page.locator("[role=tab]").all_inner_texts()]
    assert tabs == ["Pallet 1", "Pallet 2", "Container 1"]
    page.click("[role=tab]:last-child")
    assert "1 × Pallet 2 (EUR)" in page.inner_text("#legend")


def test_twenty_thousand_boxes_are_drawn_and_make_eight_steps(visit):
    page = visit(plans.full_plan((80, 16, 16), 8), "webgl")
    assert page.locator("#cards .card").count() == 8
    page.click("#aspects [value=side]")
    each = areas(page)
    assert min(each) > 0.8 * max(each) > 0


def test_the_page_carries_the_licence_of_three_js(saved):
    text = saved(plans.van_plan(), ".html").read_text(encoding="utf-8")
    assert "three.js authors" in text
    assert "Permission is hereby granted" in text


def test_the_page_shows_warnings_the_length_used_and_the_weight_along_it(visit):
    page = visit(plans.gap_plan())
    assert re.fullmatch(
        r"There is a gap of 60 cm .* Fill or block .*", page.inner_text("#cautions")
    )
    assert "160 cm (1.6 loading metres)" in page.inner_text("#figures")
    assert page.locator(".quarters small").all_inner_texts() == ["25%", "75%", "0%", "0%"]
    assert visit(plans.van_plan()).inner_text("#cautions") == ""


def test_the_page_shows_labels_tags_and_meta_as_text(visit):
    page = visit(labelled.plan(), registry=labelled.REGISTRY)
    assert set(page.locator("#legend .care").all_inner_texts()) == set().union(
        *labelled.LABELS.values()
    )
    assert page.locator(".own:visible").all_inner_texts() == [
        "order: </small><script>alert(1)</script>",
        "plate: AB-12 <i>",
        "metal, a,b · po: 004471 · note: =1+1 <b>x</b> · serial: 12345678901234567890",
        'lots: [1, {"é": true}] · offset: -5',
    ]


@pytest.mark.parametrize("painter", ["webgl", "raster"])
def test_a_drum_covers_its_disc_and_a_nest_is_one_block(visit, painter):
    page = visit(plans.shaped_plan(), painter)
    page.click("#aspects [value=top]")
    drums, tubs, _ = areas(page)
    assert drums / tubs == pytest.approx(3 * np.pi * 50**2 / 60**2, rel=0.1)
    grey = (abs(picture(page)[..., :3] - ImageColor.getrgb("#8a939d")).max(-1) <= 2).sum()
    assert grey / tubs == pytest.approx(100 * 40 / 60**2, rel=0.1)
    assert "1 across × 5 nested" in page.inner_text("#cards")
    assert "lying crosswise" in page.inner_text("#cards")
