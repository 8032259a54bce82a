"""The words of cargo lists: a TOML file for each language. `en.toml` explains the sections.

Phrases are separated by commas. Letter case, accents and punctuation do not count, and compounds
(Bruttogewicht) are split where they are met.
"""

import tomllib
from collections import defaultdict
from functools import cache
from importlib.resources import files

LENGTH_UNITS = frozenset({"mm", "cm", "m", "in", "ft"})
Section = dict[str, list[str]]


@cache
def languages() -> dict[str, dict[str, Section]]:
    """Return the sections of each language's file, by the language's code."""
    found = [file for file in files(__name__).iterdir() if file.name.endswith(".toml")]
    return {
        file.name.removesuffix(".toml"): {
            name: {key: [x.strip() for x in listed.split(",")] for key, listed in entries.items()}
            for name, entries in tomllib.loads(file.read_text("utf-8")).items()
        }
        for file in sorted(found, key=lambda file: file.name)
    }


@cache
def section(name: str) -> Section:
    """Return the phrases of one section in all the languages."""
    merged: Section = defaultdict(list)
    for language in languages().values():
        for key, phrases in language.get(name, {}).items():
            merged[key] += phrases
    return dict(merged)
