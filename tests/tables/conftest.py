"""Ways to read a cargo list that a test types out."""

import pytest

import cubeout


@pytest.fixture
def save(tmp_path):
    def save(content, name="cargo.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def notes():
    """The notes of every list that `read` has read."""
    return []


@pytest.fixture
def read(save, notes):
    """Return the boxes of a list, in mm and kg."""

    def read(content, name="cargo.csv", **options):
        options = {"containers": ["40hc"], "units": cubeout.Units(), **options}
        return list(cubeout.load(save(content, name), note=notes.append, **options).boxes)

    return read


@pytest.fixture
def refusal(read, tmp_path):
    """Return the message with which a list is refused, without the folder."""

    def refusal(content, name="cargo.csv", **options):
        with pytest.raises(cubeout.InputError) as caught:
            read(content, name, **options)
        return str(caught.value).replace(str(tmp_path / name), name)

    return refusal
