"""A Sphinx extension that documents the cached properties of attrs classes.

attrs turns each into a slot, which has no docstring, so autodoc would leave out ``Plan.summary``.
"""

import ast
import inspect
import textwrap

import attrs


def add_cached_properties(app, what, name, thing, options, lines):
    """Append a directive for each to its class's docstring."""
    if what != "class" or not attrs.has(thing):
        return
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(thing))).body
    for node in definition.body:
        if (
            isinstance(node, ast.FunctionDef)
            and node.name in getattr(thing, "__slots__", ())
            and not node.name.startswith("_")
        ):
            lines += ["", f".. py:property:: {node.name}", f"   :type: {ast.unparse(node.returns)}"]
            lines += ["   :no-index:"] if options.get("no-index") else []
            lines += ["", *textwrap.indent(ast.get_docstring(node) or "", "   ").splitlines(), ""]


def setup(app):
    """Run after napoleon, whose priority is 500."""
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-docstring", add_cached_properties, priority=600)
    return {"parallel_read_safe": True}
