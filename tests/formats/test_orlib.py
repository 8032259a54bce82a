"""OR-Library's container-loading files."""

import pytest

import cubeout
from cubeout import Box, InputError

TWO = """\
 2
 1 111
 50 40 30
 2
 1 12 0 9 0 5 1 7
 2 8 1 7 1 6 1 3
 2 222
 60 40 30
 1
 1 20 0 10 1 8 1 4
"""


@pytest.fixture
def read(tmp_path):
    def load(text, **options):
        (tmp_path / "set.txt").write_bytes(text.encode())
        return cubeout.load(tmp_path / "set.txt", format="orlib", **options)

    return load


@pytest.mark.parametrize("text", [TWO, TWO.replace("\n", "\r\n\r\n") + "\x1a", "\ufeff" + TWO])
def test_an_instance_has_its_sizes_flags_and_no_support_rule(read, text):
    problem = read(text, instance=1)
    assert problem.boxes == (
        Box("1", 12, 9, 5, quantity=7, rotation=["height"]),
        Box("2", 8, 7, 6, quantity=3),
    )
    assert (problem.containers[0].room, problem.containers[0].quantity) == ((50, 40, 30), 1)
    assert problem.min_support == 0


def test_the_format_is_recognised_and_instances_count_from_one(tmp_path):
    (tmp_path / "set.txt").write_text(TWO)
    problem = cubeout.load(tmp_path / "set.txt", instance=2)
    assert problem.boxes == (Box("1", 20, 10, 8, quantity=4, rotation=["width", "height"]),)


def test_a_set_of_large_cargoes_has_containers_without_end_and_says_so(read):
    notes = []
    problem = read("1\n1\n10 10 10\n1\n1 5 1 5 1 5 1 99\n", note=notes.append)
    assert problem.containers[0].quantity is None
    assert "several containers" in notes[0]


@pytest.mark.parametrize(
    ("text", "instance", "words"),
    [
        (TWO, None, "it holds 2 instances; choose one with --instance"),
        (TWO, 0, "instance 0 must be from 1 to 2"),
        (TWO, 3, "instance 3 must be from 1 to 2"),
        (TWO[: TWO.index(" 60")], 1, "as if cut off"),
        (TWO + " 2 5 1 5 1 5 1 1\n", 2, "line 11: the file goes on"),
        (TWO.replace("12 0", "12"), 1, "line 5: a box type should be 8 numbers, not 7"),
        (TWO.replace("12 0", "12 2"), 1, "line 5: the flag 2 must be 0 or 1"),
        (TWO.replace("12 0", "-12 0"), 1, 'line 5: "-12" is not a whole number'),
        (TWO.replace("50 40", "0 40"), 1, "line 3: length: 0 must be above 0"),
        ("0\n", None, "it holds no instances"),
    ],
    ids=lambda value: "" if "\n" in str(value) else None,
)
def test_a_fault_names_its_line(read, text, instance, words):
    with pytest.raises(InputError, match=r"set\.txt: ") as caught:
        read(text, instance=instance)
    assert words in str(caught.value)


@pytest.mark.parametrize(("name", "types"), [("BR0", 1), ("BR7", 20), ("BR15", 100)])
def test_the_published_sets_have_their_published_shape(shared, name, types):
    problem = cubeout.load(shared / "orlib" / f"{name}.txt", instance=100)
    (container,) = problem.containers
    assert (len(problem.boxes), container.room, container.quantity) == (types, (587, 233, 220), 1)
