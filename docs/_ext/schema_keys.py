"""A Sphinx extension that puts every key of the files, from the model, in place of a marker."""

import json
from importlib.resources import files

MARKER = "<!-- keys -->"
WORDS = {"string": "text", "integer": "whole number", "boolean": "true or false"}


def _kinds(schema):
    """Yield words for each kind of value that a schema takes."""
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        yield f"[{name}](#{name.lower()})"
    elif "const" in schema or "enum" in schema:
        yield from (f"`{json.dumps(word)}`" for word in schema.get("enum") or [schema["const"]])
    elif "anyOf" in schema:
        # A list of words is followed by a pattern that takes them in any letter case.
        for part in schema["anyOf"][: 1 if "enum" in schema["anyOf"][0] else None]:
            yield from _kinds(part)
    else:
        kinds = schema.get("type", [])
        for kind in [kinds] if isinstance(kinds, str) else kinds:
            if kind == "array":
                yield f"list of {' or '.join(_kinds(schema.get('items', {}))) or 'values'}"
            elif kind != "integer" or "string" not in kinds:
                yield WORDS.get(kind, kind)


def _section(name, schema):
    lines = [f"## {name}", "", schema.get("description", ""), ""]
    rows = {}
    for key, value in schema["properties"].items():
        kinds = (kind for kind in _kinds(value) if kind not in ("null", "`null`"))
        facts = [" or ".join(dict.fromkeys(kinds))]
        if key in schema.get("required", ()):
            facts.append("required")
        elif value.get("default") not in (None, [], {}):
            facts.append(f"`{json.dumps(value['default']).removesuffix('.0')}` if left out")
        text = f"*{'; '.join(filter(None, facts))}.* {value.get('description', '')}"
        rows.setdefault(text, []).append(f"`{key}`")
    for text, keys in rows.items():
        lines += [", ".join(keys), f": {text}", ""]
    return "\n".join(lines)


def insert(app, page, source):
    """Replace the marker with a section for each kind of object."""
    if MARKER in source[0]:
        problem, plan = (
            json.loads((files("cubeout.schema") / f"{name}.schema.json").read_text("utf-8"))
            for name in ("problem", "plan")
        )
        first = {name: problem["$defs"][name] for name in ("Box", "Container", "Pallet")}
        rules = {"Constraints": problem["properties"]["constraints"]}
        kinds = {"Problem": problem, **first, **rules, **problem["$defs"], "Plan": plan}
        kinds |= {name: each for name, each in plan["$defs"].items() if name not in kinds}
        source[0] = source[0].replace(MARKER, "\n".join(map(_section, kinds, kinds.values())))


def setup(app):
    """Edit each page as it is read."""
    app.connect("source-read", insert)
    return {"parallel_read_safe": True}
