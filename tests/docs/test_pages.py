"""Every example in the README and the docs runs as printed, each page in a fresh interpreter."""

import os
import runpy
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest
from tests.docs import page as runner
from tests.handmade import order
from tests.snapshots import ROOT

import cubeout

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md")), *sorted(DOCS.glob("[a-z]*/*.md"))]
#: Each tutorial's page, and its plugin's name.
TUTORIALS = {
    "1-strategy": "walls",
    "2-constraint": "lifting",
    "3-format": "picks",
    "4-command": "fits",
}


def lay_out(contents, folder):
    folder.mkdir(exist_ok=True)
    cubeout.write_files({folder / name: text for name, text in contents.items()})
    return folder


def install(page, folder):
    """Have pip install a tutorial's plugin, offline, and return where it is."""
    project = runner.files(DOCS / "extending/1-strategy.md")["pyproject.toml"]
    project = project.replace("walls", TUTORIALS[page.stem])
    source = lay_out({**runner.files(page), "pyproject.toml": project}, folder / "source")
    offline = "--no-index", "--no-deps", "--no-build-isolation", "--target", folder / "site"
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", *offline, source], check=True)
    return folder / "site"


@pytest.mark.parametrize("page", [*filter(runner.has_examples, PAGES)], ids=lambda page: page.stem)
def test_a_pages_examples_print_what_it_shows(page, tmp_path):
    plugin = f"cubeout-{page.stem}"
    if (ROOT / "plugins" / plugin).is_dir() and not find_spec(plugin.replace("-", "_")):
        pytest.skip("the plugin is not installed")
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path / "cache")}
    commands = [[runner.__file__, page]]
    if page.stem in TUTORIALS:
        paths = install(page, tmp_path), *filter(None, [os.environ.get("PYTHONPATH")])
        environment["PYTHONPATH"] = os.pathsep.join(map(str, paths))
        commands += [["-m", "pytest", name] for name in runner.files(page) if name[:5] == "test_"]
    for command in commands:
        done = subprocess.run(
            [sys.executable, *command], cwd=tmp_path, env=environment, capture_output=True
        )
        assert done.returncode == 0, (done.stdout + done.stderr).decode()


def test_the_web_service_answers_with_a_plan_or_with_the_faults(tmp_path):
    testclient = pytest.importorskip("fastapi.testclient")
    folder = lay_out(runner.files(DOCS / "how-to/embedding.md"), tmp_path)
    client = testclient.TestClient(runpy.run_path(folder / "service.py")["app"])
    plan = cubeout.from_dict(client.post("/plans", json=order(length=2.5)).json())
    assert (plan.summary.boxes, cubeout.validate(plan)) == (2, [])
    refusal = client.post("/plans", json=order(length=0))
    assert refusal.status_code == 422
    assert refusal.json() == {"detail": ["boxes[0].length: 0 must be above 0"]}
