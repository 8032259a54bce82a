"""The thesis's input format."""

import csv

import pytest

import cubeout

TEXT = "104, 96, 84\n1. 70, 104, 24, 4\n2. 14, 104, 48, 2\n"


@pytest.fixture
def read(tmp_path):
    def load(text, encoding="utf-8"):
        path = tmp_path / "boxes.txt"
        path.write_bytes(text.encode(encoding))
        return cubeout.load(path)

    return load


def test_y_is_the_height(read):
    problem = read(TEXT)
    pallet, box = problem.containers[0], problem.box("1")
    assert (pallet.length, pallet.width, pallet.height, pallet.quantity) == (104, 84, 96, 1)
    assert (box.length, box.width, box.height, box.quantity) == (70, 24, 104, 4)
    assert (box.rotation, problem.min_support) == ("any", 0)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT.replace(",", "").replace(".", ""), "utf-8"),
        (TEXT.replace(", ", "\t"), "utf-16"),
        (TEXT.replace(", ", ","), "utf-8-sig"),
        ("\n" + TEXT.replace("\n", " \r\n\r\n") + "\x1a", "ascii"),
    ],
)
def test_other_ways_of_saving_it_mean_the_same(read, text, encoding):
    assert read(text, encoding) == read(TEXT)


def test_boxes_with_one_label_stay_apart(read):
    assert [box.quantity for box in read(TEXT.replace("2. ", "1. ")).boxes] == [4, 2]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("48, 2", "48", "line 3: a box needs 5 values"),
        ("48, 2", "48, 2.5", "line 3: the count 2.5 must be a whole number"),
        ("70", "7o", 'line 2: "7o" is not a number'),
        ("96", "0", "line 1: height: 0 must be above 0"),
        (TEXT[12:], "", "no boxes"),
    ],
)
def test_a_fault_is_named_with_its_line(read, old, new, message):
    with pytest.raises(cubeout.InputError, match=message):
        read(TEXT.replace(old, new))


def test_an_or_library_file_is_left_to_its_own_format(read):
    assert read("1\n1 7\n10 9 8\n1\n1 5 1 4 1 3 1 6\n").containers[0].id == "container"


def test_the_16_sets_have_the_published_numbers_of_boxes(air_pallet):
    for row in csv.DictReader((air_pallet / "published.csv").read_text().splitlines()):
        problem = cubeout.load(air_pallet / f"{row['set']}.txt")
        assert sum(box.quantity for box in problem.boxes) == int(row["boxes"])
