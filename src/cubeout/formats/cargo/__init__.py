"""Problems from cargo lists, YAML and TOML."""

from cubeout.plugin.format import Format
from cubeout.plugin.hooks import hookimpl


@hookimpl
def cubeout_formats() -> list[Format]:
    """Return the formats. Each imports its parser only when it reads."""
    from cubeout.formats.cargo.formats import TableFormat, TomlFormat, YamlFormat

    return [TableFormat(), YamlFormat(), TomlFormat()]
