"""Sphinx settings."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

project = "cubeout"
author = "The cubeout developers"
copyright = "2026, the cubeout developers"
extensions = [
    "cached_properties",
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.doctest",
    "sphinx.ext.napoleon",
    "sphinx_click",
]
exclude_patterns = ["_build", "examples"]
html_theme = "furo"
html_title = "cubeout"
myst_enable_extensions = ["colon_fence", "deflist"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
doctest_global_setup = "import cubeout\nfrom cubeout import *"
python_use_unqualified_type_names = True
