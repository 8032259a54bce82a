"""No module imports itself through others, not even inside a function or for types alone."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parent.parent


def modules(*sources):
    found = {}
    for source in sources:
        for path in source.rglob("*.py"):
            parts = path.relative_to(source).with_suffix("").parts
            found[".".join(parts).removesuffix(".__init__")] = path
    return found


def imported(name, known):
    """Yield the known modules that a module's statements import."""
    path = known[name]
    package = name.split(".") if path.stem == "__init__" else name.split(".")[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in known)
        elif isinstance(node, ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if node.level else []
            base = ".".join(filter(None, [*above, node.module])).removeprefix("cython.cimports.")
            for alias in node.names:
                yield from [each for each in (f"{base}.{alias.name}", base) if each in known][:1]


def circle(known):
    """Return the modules of some circle, or None."""
    try:
        TopologicalSorter({name: set(imported(name, known)) - {name} for name in known}).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def test_no_modules_import_each_other_in_a_circle():
    known = modules(ROOT / "src", *ROOT.glob("plugins/*/src"))
    assert {"cubeout.api.packing", "cubeout_warehouse"} <= known.keys()
    assert circle(known) is None


def test_a_circle_through_a_function_is_found(tmp_path):
    (tmp_path / "p").mkdir()
    (tmp_path / "p" / "a.py").write_text("from p import b\n")
    (tmp_path / "p" / "b.py").write_text("def late():\n    from .a import x\n")
    assert set(circle(modules(tmp_path))) == {"p.a", "p.b"}
