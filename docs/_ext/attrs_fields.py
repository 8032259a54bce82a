"""A Sphinx extension that shows an attrs class by its fields, and not by their converters.

A converter takes any object, so the generated ``__init__`` says nothing of types or defaults.
"""

import inspect
import re

import attrs
from sphinx.util.typing import stringify_annotation


def shorten_defaults(app, what, name, thing, options, signature, returned):
    """Show a default that is made on each call as an ellipsis, and a decimal as its digits."""
    if signature:
        signature = re.sub(r"=(NOTHING|<function .*?>>|<function [^>]*>)", "=...", signature)
        return re.sub(r"Decimal\('([\d.]+)'\)", r"\1", signature), returned
    return None


def add_types(app, what, name, thing, options, lines):
    """Give each parameter whose docstring names no type that of its field."""
    if what != "class" or not (inspect.isclass(thing) and attrs.has(thing)):
        return
    for field in attrs.fields(thing):
        starts = [n for n, line in enumerate(lines) if line.startswith(f":param {field.alias}:")]
        if starts and not any(line.startswith(f":type {field.alias}:") for line in lines):
            # The modules in which classes are defined are private.
            kind = re.sub(r"(\w+\.)+", "", stringify_annotation(field.type))
            lines.insert(starts[0], f":type {field.alias}: {kind}")


def setup(app):
    """Run after napoleon, whose priority is 500."""
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-signature", shorten_defaults)
    app.connect("autodoc-process-docstring", add_types, priority=550)
    return {"parallel_read_safe": True}
