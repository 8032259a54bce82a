"""The files that are generated from the code, and that tests compare with it.

python -m tests.snapshots schemas    # the JSON Schemas, after a change to the model
python -m tests.snapshots api        # the public names, after an addition to them
"""

import inspect
import json
import sys
from decimal import Decimal
from enum import Enum
from importlib import import_module
from importlib.metadata import distribution
from pathlib import Path

import attrs
import click

import cubeout
from cubeout.cli import commands
from cubeout.cli.main import main
from cubeout.constraints.base import has_setting
from cubeout.schema.generator import json_schema

ROOT = Path(__file__).resolve().parents[1]


def schemas():
    """Return the text of each JSON Schema, by the paths at which it is kept."""
    rules = cubeout.Registry(installed=False).constraints
    named = {name: cls for name, cls in rules.items() if has_setting(cls)}
    return {
        ROOT / folder / f"{cls.__name__.lower()}.schema.json": json.dumps(
            json_schema(cls, named), indent=2, default=float
        )
        + "\n"
        for cls in (cubeout.Problem, cubeout.Plan)
        for folder in ("schemas", "src/cubeout/schema")
    }


def _default(value):
    """Return a default as the listing shows it: one without a lasting print is "..."."""
    lasting = isinstance(value, str | int | float | Decimal | tuple | Enum | None)
    kept = value is inspect.Parameter.empty or (lasting and value is not attrs.NOTHING)
    return value if kept else ...


def _signature(function):
    """Return how a function is called. Types are left out: each Python prints them its own way."""
    parameters = [
        each.replace(annotation=each.empty, default=_default(each.default))
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]
    return str(inspect.Signature(parameters)).replace("=Ellipsis", "=...")


def _members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("cubeout")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    names |= set(attrs.fields_dict(cls) if attrs.has(cls) else ())
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(cls, name, None)
        yield f"    .{name}{_signature(member) if inspect.isroutine(member) else ''}"


def _names(module):
    for name in sorted(getattr(module, "__all__", ())):
        thing = getattr(module, name)
        if inspect.isclass(thing):
            own = inspect.isfunction(thing.__init__) and not getattr(thing, "_is_protocol", False)
            bases = [base.__name__ for base in thing.__bases__ if base is not object]
            made = _signature(thing.__init__) if own else ""
            yield f"class {name}{made}{': ' + ', '.join(bases) if bases else ''}"
            yield from _members(thing)
        else:
            yield f"{name}{_signature(thing) if inspect.isfunction(thing) else ''}"


def _commands(command, path):
    words = ["/".join(each.opts) for each in command.params]
    yield " ".join(["command", *path, f"({', '.join(words)})"])
    for name, inner in sorted(command.commands.items() if isinstance(command, click.Group) else ()):
        yield from _commands(inner, [*path, name])


def _additions(registry, without):
    """Yield the names that users type, which a registry has beyond another."""
    for kind in "strategies", "constraints", "formats", "commands":
        for name, thing in sorted(getattr(registry, kind).items()):
            if without is not None and name in getattr(without, kind):
                continue
            if kind == "commands":
                yield from _commands(thing, [name])
            elif kind == "formats":
                yield f"format {name} ({', '.join(thing.suffixes)})"
            else:
                settings = thing if kind == "constraints" else thing.options
                word = "constraint" if kind == "constraints" else "strategy"
                yield f"{word} {name} {_signature(settings) if settings else '()'}"


def packages():
    """Return the core's name, and those of the plugins in this repository."""
    found = ROOT.glob("plugins/*/src/*/__init__.py")
    return ["cubeout", *sorted(path.parent.name for path in found)]


def public_api(package):
    """Return a listing of all that an installed package promises, by the path where it is kept."""
    core = cubeout.Registry([commands], installed=False)
    if package == "cubeout":
        testing = [f"testing.{line}" for line in _names(import_module("cubeout.testing"))]
        lines = [*_names(cubeout), *testing, *_commands(main, ["cubeout"]), *_additions(core, None)]
    else:
        entries = distribution(package).entry_points.select(group="cubeout")
        extended = cubeout.Registry([entry.load() for entry in entries], installed=False)
        lines = [*_names(import_module(package)), *_additions(extended, core)]
    return {ROOT / "tests" / "public" / f"{package}.txt": "\n".join(lines) + "\n"}


def api():
    """Return the listings of the core and of every plugin, which must all be installed."""
    return {path: text for name in packages() for path, text in public_api(name).items()}


if __name__ == "__main__":
    kinds = {"schemas": schemas, "api": api}
    if len(sys.argv) != 2 or sys.argv[1] not in kinds:
        sys.exit(__doc__)
    cubeout.write_files(kinds[sys.argv[1]]())
