"""How long reports take to write, and the page to redraw, for a load of 20,480 boxes.

    python -m tests.benchmarks.reports

It takes about half a minute. The load is tried in eight blocks, and with its types jumbled, when
hardly two boxes make a block. The page's figures need Chromium and playwright.
"""

import statistics
import tempfile
import time
from pathlib import Path

from tests.reports.browser import CHROMIUM, NO_WEBGL, chromium
from tests.reports.plans import full_plan

import cubeout

#: Moves the slider in the second half of the load, and times each frame until its pixels exist.
FRAMES = """async () => {
    const [slider, picture] = ["slider", "picture"].map((id) => document.getElementById(id));
    const times = [];
    for (let frame = 0; frame < 30; frame++) {
        const start = performance.now();
        slider.value = slider.max - 1 - 331 * frame;
        slider.dispatchEvent(new Event("input"));
        await new Promise(requestAnimationFrame);
        picture.getContext("2d").getImageData(0, 0, 1, 1);
        times.push(performance.now() - start);
    }
    return times;
}"""


def time_files(plan, folder):
    for suffix in (".html", ".svg", ".png", ".csv", ".xlsx", ".glb"):
        path, start = folder / f"plan{suffix}", time.process_time()
        cubeout.dump(plan, path)
        seconds = time.process_time() - start
        print(f"  {suffix:6} {seconds:5.2f} s of CPU {path.stat().st_size / 1e6:6.2f} MB")


def time_page(path):
    with chromium() as browser:
        for script in ("", NO_WEBGL):
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.add_init_script(script or ";")
            start = time.perf_counter()
            page.goto(path.as_uri())
            opening = time.perf_counter() - start
            frame = statistics.median(page.evaluate(FRAMES))
            painter = page.get_attribute("#picture", "data-painter")
            print(f"  {painter:6} opens in {opening:.1f} s, {frame:.0f} ms a frame")
            page.close()


def main():
    for jumbled in (False, True):
        print("jumbled" if jumbled else "in blocks")
        with tempfile.TemporaryDirectory() as folder:
            time_files(full_plan((80, 16, 16), 8, jumbled=jumbled), Path(folder))
            if CHROMIUM:
                time_page(Path(folder) / "plan.html")


if __name__ == "__main__":
    main()
