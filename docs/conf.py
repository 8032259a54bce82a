"""Sphinx settings."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "_ext"))

project = "cubeout"
author = "The cubeout developers"
copyright = "2026, the cubeout developers"
extensions = [
    "attrs_fields",
    "cached_properties",
    "gallery",
    "myst_parser",
    "schema_keys",
    "sphinx.ext.autodoc",
    "sphinx.ext.doctest",
    "sphinx.ext.napoleon",
    "sphinx_click",
]
exclude_patterns = ["_build", "examples"]
html_theme = "furo"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_title = "cubeout"
myst_enable_extensions = ["colon_fence", "deflist"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
autodoc_default_options = {"members": True}
default_role = "code"
napoleon_preprocess_types = True
napoleon_type_aliases = {
    word: f":term:`{word}`"
    for word in ("number", "length", "area", "volume", "weight", "price", "share", "seconds")
}
python_use_unqualified_type_names = True
