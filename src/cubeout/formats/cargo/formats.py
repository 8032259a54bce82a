"""The format classes."""

from functools import partial
from typing import Any

from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.plugin.format import Format, Source
from cubeout.schema.documents import structure_document, unstructure
from cubeout.tables.options import SETTINGS, SUFFIXES


def read_document(data: Any, source: Source) -> Problem | Plan:
    """Return what parsed data holds. The option ``containers`` replaces or supplies its own."""
    fields = source.box_fields, source.container_fields
    if "containers" not in source.options or not isinstance(data, dict):
        return structure_document(data, *fields)

    from cubeout.formats.cargo.containers import ContainerList
    from cubeout.schema.reading import structure
    from cubeout.tables.column_spec import Settings

    if "loads" in data:
        data = unstructure(structure_document(data, *fields))["problem"]
    units = structure(data.get("units", {}), Units, "units")
    fleet = ContainerList(source.options["containers"], Settings(), source.note, fields[1] or None)
    return structure_document({**data, "containers": fleet.containers(units)}, *fields)


class TableFormat(Format):
    """A cargo list: a table with a row for each type of box."""

    name = "table"
    suffixes = SUFFIXES
    options = ("containers", "units", "items", *SETTINGS)

    def read(self, source: Source) -> Problem:
        from cubeout.formats.cargo.lists import cargo_problem
        from cubeout.tables.reader import open_sheet

        opener = partial(open_sheet, str(source.path), source.data)
        declared = source.box_fields or None, source.container_fields or None
        return cargo_problem(opener, source.options, source.note, *declared)


class YamlFormat(Format):
    """A problem or a plan in YAML."""

    name = "yaml"
    suffixes = (".yaml", ".yml")
    options = ("containers",)

    def read(self, source: Source) -> Problem | Plan:
        from cubeout.formats.cargo.yamltext import parse_yaml

        return read_document(parse_yaml(source.text), source)


class TomlFormat(Format):
    """A problem or a plan in TOML."""

    name = "toml"
    suffixes = (".toml",)
    options = ("containers",)

    def read(self, source: Source) -> Problem | Plan:
        from cubeout.formats.cargo.tomltext import parse_toml

        return read_document(parse_toml(source.text), source)
