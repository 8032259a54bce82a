"""The format classes."""

from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.format import Format, Source
from cubeout.schema.documents import structure_document
from cubeout.tables.options import SETTINGS


class TableFormat(Format):
    """A cargo list: a table with a row for each type of box."""

    name = "table"
    suffixes = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
    options = ("containers", *SETTINGS)

    def read(self, source: Source) -> Problem:
        from cubeout.formats.cargo.lists import cargo_problem
        from cubeout.tables.reader import read_bytes

        return cargo_problem(
            lambda *how: read_bytes(str(source.path), source.data, *how),
            source.options,
            source.note,
        )


class YamlFormat(Format):
    """A problem or a plan in YAML."""

    name = "yaml"
    suffixes = (".yaml", ".yml")

    def read(self, source: Source) -> Problem | Plan:
        from cubeout.formats.cargo.yamltext import parse_yaml

        return structure_document(parse_yaml(source.text))


class TomlFormat(Format):
    """A problem or a plan in TOML."""

    name = "toml"
    suffixes = (".toml",)

    def read(self, source: Source) -> Problem | Plan:
        from cubeout.formats.cargo.tomltext import parse_toml

        return structure_document(parse_toml(source.text))
