"""Tries installed distributions as a user would. Each argument is the source folder of one."""

import json
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
import warnings
from importlib import import_module, machinery, metadata
from pathlib import Path

import cubeout
from cubeout.testing import check_strategy

ORDER = {
    "containers": [{"id": "van", "length": 320, "width": 170, "height": 180}],
    "boxes": [
        {"id": "kettle", "length": 40, "width": 30, "height": 25.5, "quantity": 20},
        {"id": "heater", "length": 60, "width": 45, "height": 70, "quantity": 5},
    ],
}
#: What a build in the source folder leaves there.
PRODUCTS = (".pyc", ".so", ".pyd")


def check_files(project):
    """Check that every source file of a distribution is installed, and every kernel compiled."""
    name = tomllib.loads((project / "pyproject.toml").read_text("utf-8"))["project"]["name"]
    installed = {file.as_posix() for file in metadata.files(name)}
    package = project / "src" / name.replace("-", "_")
    assert (package / "py.typed").exists(), f"{name} has no py.typed"
    for path in package.rglob("*"):
        relative = path.relative_to(package.parent)
        if path.is_file() and path.suffix not in PRODUCTS:
            assert relative.as_posix() in installed, f"{name} lacks {relative}"
        if path.suffix == ".py" and path.read_text("utf-8").startswith("# cython:"):
            kernel = import_module(".".join(relative.with_suffix("").parts))
            assert kernel.__file__.endswith(tuple(machinery.EXTENSION_SUFFIXES)), kernel
    return name


def check_command(folder, registry):
    """Pack into every kind of output, check the plan, run a batch, and start each command."""

    def run(*arguments):
        command = [Path(sysconfig.get_path("scripts"), "cubeout"), *arguments]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, ""), done
        return done.stdout

    (folder / "order.json").write_text(json.dumps(ORDER))
    outputs = [
        f"--output=plan.{suffix}" for suffix in ("json", "html", "svg", "png", "xlsx", "glb")
    ]
    assert "Packed 25 boxes in 1 container" in run("pack", "order.json", *outputs)
    assert "valid" in run("check", "plan.json")
    assert "Wrote 1 plan" in run("batch", "order.json", "-o", "plans.jsonl")
    for name in registry.commands:
        assert "Usage" in run(name, "--help")


def main():
    warnings.simplefilter("error", cubeout.PluginWarning)
    assert "site-packages" in Path(cubeout.__file__).parts, cubeout.__file__
    names = [check_files(Path(project)) for project in sys.argv[1:]]
    registry = cubeout.Registry()
    for strategy in registry.strategies:
        check_strategy(strategy)
    with tempfile.TemporaryDirectory() as folder:
        check_command(Path(folder), registry)
    print(f"These run: {', '.join(names)}. These conform: {', '.join(registry.strategies)}.")


if __name__ == "__main__":
    main()
