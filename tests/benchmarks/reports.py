"""How long reports take to write, and the page to redraw, for a load of 20,480 boxes.

    python -m tests.benchmarks.reports

It takes about half a minute. The load is tried in eight blocks, and with its types jumbled, when
hardly two boxes make a block. The page's figures need Chromium and playwright; they are the CPU
time of its main thread.
"""

import tempfile
import time
from pathlib import Path

from tests.reports.browser import CHROMIUM, chromium
from tests.reports.plans import full_plan

import cubeout

FRAMES = 30
#: Moves the slider through the second half of the load, and waits for each frame's pixels.
SLIDE = """async (frames) => {
    const [slider, picture] = ["slider", "picture"].map((id) => document.getElementById(id));
    for (let frame = 1; frame <= frames; frame++) {
        slider.value = Math.round(slider.max * (1 - frame / frames / 2));
        slider.dispatchEvent(new Event("input"));
        await new Promise(requestAnimationFrame);
        picture.getContext("2d").getImageData(0, 0, 1, 1);
    }
}"""


def time_files(plan, folder):
    for suffix in (".html", ".svg", ".png", ".csv", ".xlsx", ".glb"):
        path, start = folder / f"plan{suffix}", time.process_time()
        cubeout.dump(plan, path)
        seconds = time.process_time() - start
        print(f"  {suffix:6} {seconds:5.2f} s of CPU {path.stat().st_size / 1e6:6.2f} MB")


def time_page(path):
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        tools = page.context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})

        def spent():
            metrics = tools.send("Performance.getMetrics")["metrics"]
            return next(each["value"] for each in metrics if each["name"] == "TaskDuration")

        page.goto(path.as_uri())
        opening = spent()
        page.evaluate(SLIDE, FRAMES)
        frame = 1000 * (spent() - opening) / FRAMES
        painter = page.get_attribute("#picture", "data-painter")
        print(f"  page ({painter}): {opening:.1f} s of CPU to open, {frame:.0f} ms a frame")


def main():
    for jumbled in (False, True):
        print("jumbled" if jumbled else "in blocks")
        with tempfile.TemporaryDirectory() as folder:
            time_files(full_plan((80, 16, 16), 8, jumbled=jumbled), Path(folder))
            if CHROMIUM:
                time_page(Path(folder) / "plan.html")


if __name__ == "__main__":
    main()
