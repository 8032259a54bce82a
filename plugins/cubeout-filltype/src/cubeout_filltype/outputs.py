"""The files that the commands write, each in the format that its suffix names."""

from collections.abc import Sequence
from pathlib import Path

from cubeout import Format, InputError, Registry, format_record, format_table, write_files
from cubeout_filltype.records import record, sheets
from cubeout_filltype.results import Designs, Shipment

_TABLES = (".csv", ".tsv", ".xlsx")


def _plan_format(path: str, registry: Registry) -> Format:
    writers = [each for each in registry.formats.values() if type(each).write is not Format.write]
    for each in writers:
        if path.lower().endswith(tuple(each.suffixes)):
            return each
    known = ", ".join(sorted({suffix for each in writers for suffix in each.suffixes}))
    raise InputError(f'{path}: no format has the suffix "{Path(path).suffix}". Known: {known}.')


class Outputs:
    """Where a result and its plan are to go. Bad paths are refused before any work is done."""

    def __init__(
        self, source: str, results: Sequence[str], plans: Sequence[str], registry: Registry
    ) -> None:
        self.records = [path for path in results if path.lower().endswith(".json")]
        self.tables = [path for path in results if path.lower().endswith(_TABLES)]
        pictures = [path for path in results if path not in self.records + self.tables]
        self.plans = {path: _plan_format(path, registry) for path in (*pictures, *plans)}
        for path in (*results, *plans):
            if Path(path).exists() and Path(source).exists() and Path(path).samefile(source):
                raise InputError(f"{path}: this is the input; choose another name for the output")
        for path in plans:
            if any(Path(path).resolve() == Path(other).resolve() for other in results):
                raise InputError(f"{path}: it is given to both -o and --plan")

    def write(self, result: Designs | Shipment, pattern: str) -> None:
        """Write all the files, or none."""
        write_files(
            {
                **{path: format_record(record(result, pattern)) for path in self.records},
                **{path: format_table(path, sheets(result)) for path in self.tables},
                **{path: each.write(result.plan) for path, each in self.plans.items()},
            }
        )
