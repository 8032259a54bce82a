"""Drives the page in headless Chromium, for the tests and the benchmark."""

import shutil
from contextlib import contextmanager

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
#: A page opened at #raster finds no WebGL. One at #webgl is not told that it runs in software,
#: so it uses WebGL even on a computer with no graphics card.
CHOOSE_PAINTER = """
    const { getContext } = HTMLCanvasElement.prototype;
    const { getExtension } = WebGL2RenderingContext.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
        const refused = location.hash === "#raster" && kind.startsWith("webgl");
        return refused ? null : getContext.call(this, kind, ...rest);
    };
    WebGL2RenderingContext.prototype.getExtension = function (name) {
        const hidden = location.hash === "#webgl" && name === "WEBGL_debug_renderer_info";
        return hidden ? null : getExtension.call(this, name);
    };
"""


@contextmanager
def chromium():
    """Start the browser. With no graphics card, it does WebGL in software."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=CHROMIUM, args=["--enable-unsafe-swiftshader"]
        )
