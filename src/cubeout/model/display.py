"""Where a plan finds its picture for a notebook.

The model cannot draw, and imports nothing that can. The package's `__init__`, which stands above
both, hands it the function that does.
"""

from collections.abc import Callable
from typing import Any

#: Each takes a plan, and returns it in some forms by media type.
displays: list[Callable[[Any], dict[str, str]]] = []
