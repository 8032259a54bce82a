"""The files that are generated from the code, and that tests compare with it.

python -m tests.snapshots schemas    # the JSON Schemas, after a change to the model
python -m tests.snapshots api        # the public names, after an addition to them
"""

import json
import sys
from pathlib import Path

import cubeout
from cubeout.constraints.base import FromFields
from cubeout.schema.generator import json_schema

ROOT = Path(__file__).resolve().parents[1]


def schemas():
    """Return the text of each JSON Schema, by the paths at which it is kept."""
    rules = cubeout.Registry(installed=False).constraints
    named = {name: cls for name, cls in rules.items() if not issubclass(cls, FromFields)}
    return {
        ROOT / folder / f"{cls.__name__.lower()}.schema.json": json.dumps(
            json_schema(cls, named), indent=2, default=float
        )
        + "\n"
        for cls in (cubeout.Problem, cubeout.Plan)
        for folder in ("schemas", "src/cubeout/schema")
    }


if __name__ == "__main__":
    kinds = {"schemas": schemas}
    if len(sys.argv) != 2 or sys.argv[1] not in kinds:
        sys.exit(__doc__)
    cubeout.write_files(kinds[sys.argv[1]]())
