"""Prints pip constraints that pin each dependency to the lowest version that is allowed.

Each argument is the source folder of a distribution. Of several floors, the highest counts.
"""

import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version


def floors(folder):
    """Yield the name and the floor of all that a distribution needs to be built, run and tested."""
    settings = tomllib.loads(Path(folder, "pyproject.toml").read_text("utf-8"))
    project = settings["project"]
    needed = [*settings["build-system"]["requires"], *project["dependencies"]]
    extras = [text for group in project.get("optional-dependencies", {}).values() for text in group]
    for text in needed + extras:
        requirement = Requirement(text)
        name = canonicalize_name(requirement.name)
        stated = [each.version for each in requirement.specifier if each.operator == ">="]
        if not stated and text in needed and not name.startswith("cubeout"):
            sys.exit(f"{folder}: {text} needs a lowest version")
        yield from ((name, Version(version)) for version in stated)


if __name__ == "__main__":
    lowest = dict(sorted(pair for folder in sys.argv[1:] for pair in floors(folder)))
    print(*(f"{name}=={version}" for name, version in lowest.items()), sep="\n")
