"""A command's shared options: what they say to read, and where to send the result."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs
import click

import cubeout
import cubeout_warehouse as api
from cubeout import InputError, Problem, Registry
from cubeout_warehouse import inputs
from cubeout_warehouse.cache import default_folder
from cubeout_warehouse.commands.terminal import print_report, tell
from cubeout_warehouse.output import files
from cubeout_warehouse.output.files import Result


@attrs.frozen(kw_only=True)
class Request:
    """The values of the options in `options`. `settings` are those of the table reader."""

    registry: Registry
    settings: Mapping[str, Any]
    database: str | None = None
    table: str | None = None
    boxes: str | None = None
    compartments: str | None = None
    rotation: str = "upright"
    capacities: str | None = None
    capacity_column: str | None = None
    strategy: str | None = None
    options: Mapping[str, Any] | None = None
    cache: str | None = None
    no_cache: bool = False
    outputs: tuple[str, ...] = ()
    as_json: bool = False

    @classmethod
    def of(cls, **given: Any) -> "Request":
        """Sort a command's keyword arguments, and refuse those that contradict each other."""
        own = {name: given.pop(name) for name in attrs.fields_dict(cls) if name in given}
        registry = click.get_current_context().find_object(Registry) or Registry()
        request = cls(registry=registry, settings=given, **own)
        if request.capacities and (request.strategy or request.options):
            raise InputError("--capacities gives the figures, so --strategy has nothing to do")
        if request.capacity_column and not request.capacities:
            raise InputError("--capacity-column needs --capacities")
        for output in request.outputs:
            request.check_output(output)
        return request

    def check_output(self, output: str) -> None:
        """Raise InputError before any work is done if `output` cannot or must not be written."""
        files.suffix_of(output)
        self.check_path(Path(output))

    def check_path(self, path: Path) -> None:
        """Raise InputError if `path` is a folder, lacks one, or is one of the inputs."""
        if path.is_dir() or not path.absolute().parent.is_dir():
            why = "it is a folder" if path.is_dir() else f"there is no folder {path.parent}"
            raise InputError(f"{path}: cannot be written: {why}")
        for source in self.database, self.table, self.boxes, self.compartments, self.capacities:
            if source and path.exists() and Path(source).exists() and path.samefile(source):
                raise InputError(f"{path}: this is an input; choose another name for the output")

    @property
    def cache_folder(self) -> Path | None:
        """Where patterns are kept, if anywhere."""
        return None if self.no_cache else Path(self.cache) if self.cache else default_folder()

    def problem(self, *, stock: bool = False, shelving: bool = False) -> Problem:
        """Read the types. With `stock` boxes need quantities, and with `shelving` compartments."""
        if not self.boxes or not self.compartments:
            raise InputError("both --boxes and --compartments are needed")
        problem = api.read_site(
            self.boxes, self.compartments, rotation=self.rotation, note=tell, **self.settings
        )
        if stock:
            inputs.check_quantities(self.boxes, problem.boxes)
        if shelving:
            inputs.check_quantities(self.compartments, problem.containers)
        return problem

    def counts(self) -> inputs.Counts:
        """Read the figures of --capacities, if it is given."""
        if not self.capacities:
            return {}
        sets = inputs.read_counts(self.capacities, tell, **self.settings)
        return inputs.chosen(self.capacities, sets, self.capacity_column)

    def matrix(self, problem: Problem) -> api.Capacities:
        """Read the capacities, or work them out."""
        if self.capacities:
            return inputs.matrix_from(self.capacities, problem, self.counts())
        return api.capacities(
            problem,
            self.strategy,
            options=self.options,
            cache=self.cache_folder,
            registry=self.registry,
        )

    def warehouse(self) -> api.Warehouse:
        """Open the database."""
        return api.Warehouse(self.database or "", cache=self.cache_folder, registry=self.registry)

    def deliver(
        self,
        result: Result,
        titles: Iterable[str] | None,
        more: Mapping[Path, bytes | str] | None = None,
    ) -> None:
        """Save a result to every output, with `more` files, and print the sections named."""
        report = files.report_of(result)
        contents = {Path(out): files.render(report, out, self.registry) for out in self.outputs}
        cubeout.write_files(dict([*contents.items(), *(more or {}).items()]))
        if self.as_json:
            click.echo(cubeout.format_record(report.record).rstrip().encode())
        else:
            print_report(report, titles)
