"""Problems in YAML and TOML."""

from decimal import Decimal

import pytest

import cubeout
from cubeout import Box, Container, Problem, Units

YAML = """\
units: {length: cm}
containers:
  - {id: NO, length: 0.3, width: 1, height: 1e1}
boxes:
  - &small
    id: 00731
    length: 0.1
    width: 1
    height: 1
    quantity: ~
  - <<: *small
    id: 1.10
    quantity: 2
"""
TOML = """\
units = {length = "cm"}  # [[[ is only a comment
containers = [{id = "NO", length = 0.3, width = 1, height = 1e1}]

[[boxes]]
id = "00731"
length = 0.1
width = 1
height = 1
quantity = inf

[[boxes]]
id = "1.10"
length = 0.1
width = 1
height = 1
quantity = 2
"""
TENTH = Decimal("0.1")
PROBLEM = Problem(
    [Container("NO", "0.3", 1, 10)],
    [Box("00731", TENTH, 1, 1, 0, None), Box("1.10", TENTH, 1, 1, 0, 2)],
    Units("cm"),
)
LAUGHS = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(28))


@pytest.fixture
def load(tmp_path):
    def load(name, text, encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return cubeout.load(tmp_path / name, **options)

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("name", "text"), [("p.yaml", YAML), ("p.toml", TOML)], ids=["yaml", "toml"]
)
def test_decimals_are_exact_and_ids_stay_as_typed(load, name, text, encoding):
    assert load(name, text.replace("\n", "\r\n"), encoding) == PROBLEM


def test_containers_may_be_given_beside_a_file_that_has_none(load):
    text = "units: {length: cm}\nboxes: [{id: a, length: 1, width: 1, height: 1}]"
    assert load("p.yml", text, containers=["40hc"]).containers[0].width == 235


REFUSED = {
    "unknown key": ("p.yaml", YAML.replace("quantity: 2", "quantty: 2"), 'Did you mean "quantity"'),
    "repeated key": (
        "p.yaml",
        YAML + "units: {}",
        'line 14, column 1: the key "units" is repeated',
    ),
    "sexagesimal": ("p.yaml", YAML.replace("1e1", '"1:30"'), '"1:30" is not a number'),
    "tag": ("p.yaml", "boxes: !!python/name:len", "is not read"),
    "two documents": ("p.yaml", f"{YAML}---\n{YAML}", "a second document"),
    "tab": ("p.yaml", "boxes:\n\t- 1", "indent with spaces, not tabs"),
    "comment only": ("p.yaml", "# nothing", "the file is empty"),
    "control": ("p.yaml", "a: \x01", "not valid YAML"),
    "cycle": ("p.yaml", "a: &a [*a]", "has no finished anchor"),
    "aliases": ("p.yaml", LAUGHS, "aliases add more than the limit"),
    "deep yaml": ("p.yaml", "[" * 100 + "]" * 100, "deeper than the limit of 32"),
    "deep toml": ("p.toml", "a = " + "[" * 5000, "deeper than the limit of 32"),
    "deep key": ("p.toml", "a" + ".a" * 5000 + " = 1", "deeper than the limit of 32"),
    "bad toml": ("p.toml", "a = 1\nb = = 2", "line 2, column 5: not valid TOML"),
    "long number": ("p.toml", "a = " + "9" * 5000, "out of range"),
    "date": ("p.toml", TOML.replace("1e1", "2025-01-01"), "2025-01-01 is not a number"),
}


@pytest.mark.parametrize(("name", "text", "expected"), REFUSED.values(), ids=REFUSED)
def test_a_bad_file_is_refused_with_its_cause(load, name, text, expected):
    with pytest.raises(cubeout.InputError) as caught:
        load(name, text)
    assert expected in str(caught.value)
