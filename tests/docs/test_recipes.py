"""The tutorials and recipes are run as they are printed.

A page's files are its code blocks that follow a line such as "`order.json`:". Its console blocks
are run, and must print what they show, where "..." stands for anything.
"""

import doctest
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from tests.handmade import order

import cubeout

DOCS = Path(__file__).resolve().parents[2] / "docs"
#: Each tutorial's page, and its plugin's name.
TUTORIALS = {
    "1-strategy": "walls",
    "2-constraint": "lifting",
    "3-format": "picks",
    "4-command": "fits",
}
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.M | re.S)


def files(page):
    text = (DOCS / page).read_text("utf-8")
    return dict(re.findall(r"^`([\w.]+)`:\n\n```\w+\n(.*?)^```", text, re.M | re.S))


def lay_out(contents, folder):
    folder.mkdir(exist_ok=True)
    cubeout.write_files({folder / name: text for name, text in contents.items()})
    return folder


def run_console(page, cli):
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console")), re.M)
    assert steps
    for command, shown in steps:
        program, *arguments = shlex.split(command)
        if command == "pip install .":
            continue  # The fixture has done so.
        assert program in ("cubeout", "cat")
        printed = cli(*arguments).output if program == "cubeout" else Path(*arguments).read_text()
        assert doctest.OutputChecker().check_output(shown, printed, LOOSELY), printed


@pytest.fixture(scope="module")
def tutorials(tmp_path_factory):
    """A folder for each tutorial, and `site`, into which pip has installed them all, offline."""
    root = tmp_path_factory.mktemp("tutorials")
    project = files("extending/1-strategy.md")["pyproject.toml"]
    folders = []
    for page, name in TUTORIALS.items():
        own = {**files(f"extending/{page}.md"), "pyproject.toml": project.replace("walls", name)}
        folders.append(lay_out(own, root / name))
    offline = "--no-index", "--no-deps", "--no-build-isolation", "--target", root / "site"
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", *offline, *folders], check=True)
    return root


@pytest.mark.parametrize(("page", "name"), TUTORIALS.items())
def test_a_tutorial_installs_and_prints_what_it_shows(page, name, tutorials, cli, monkeypatch):
    monkeypatch.syspath_prepend(tutorials / "site")
    monkeypatch.chdir(tutorials / name)
    run_console(f"extending/{page}.md", cli)


def test_the_tutorials_strategy_passes_its_own_test(tutorials, monkeypatch):
    monkeypatch.syspath_prepend(tutorials / "site")
    monkeypatch.setattr("cubeout.plugin.registry._default", [])
    namespace = {}
    exec(files("extending/1-strategy.md")["test_walls.py"], namespace)
    namespace["test_walls_conforms"]()


@pytest.mark.parametrize("name", ["batches", "orders", "rates", "rules"])
def test_a_batch_recipe_prints_what_it_shows(name, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(lay_out(files(f"how-to/{name}.md"), tmp_path))
    run_console(f"how-to/{name}.md", cli)


@pytest.mark.parametrize("name", ["embedding", "batches", "from-py3dbp"])
def test_a_python_recipe_gives_what_it_shows(name):
    text = "\n".join(blocks(f"how-to/{name}.md", r"\{doctest\}"))
    examples = doctest.DocTestParser().get_doctest(text, {"cubeout": cubeout}, name, name, 0)
    failed, tried = doctest.DocTestRunner(verbose=False).run(examples)
    assert tried > failed == 0


def test_the_web_service_answers_with_a_plan_or_with_the_faults(tmp_path):
    testclient = pytest.importorskip("fastapi.testclient")
    service = runpy.run_path(lay_out(files("how-to/embedding.md"), tmp_path) / "service.py")
    client = testclient.TestClient(service["app"])
    plan = cubeout.from_dict(client.post("/plans", json=order(length=2.5)).json())
    assert (plan.summary.boxes, cubeout.validate(plan)) == (2, [])
    refusal = client.post("/plans", json=order(length=0))
    assert refusal.status_code == 422
    assert refusal.json() == {"detail": ["boxes[0].length: 0 must be above 0"]}
