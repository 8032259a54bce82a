"""Every public name is in the API reference once, with a whole docstring whose example runs."""

import doctest
import inspect
import re
import shutil
from collections import Counter
from importlib import import_module
from importlib.util import find_spec

import pytest
from numpydoc.validate import validate
from tests import snapshots

DOCS = snapshots.ROOT / "docs"
PACKAGES = ["cubeout.testing", *filter(find_spec, snapshots.packages())]
NAMES = [
    f"{package}.{name}"
    for package in PACKAGES
    for name in getattr(import_module(package), "__all__", ())
]
#: Of numpydoc's checks: a summary, known sections, each parameter, and what is returned.
CHECKS = {"GL06", "GL07", "GL08", "SS01", "PR01", "PR02", "PR07", "RT01", "RT03", "YD01"}
#: Users never call the constructors of these.
NOT_CALLED = {"cubeout.Orders", "cubeout.hookimpl"}


def find(name):
    package, _, own = name.rpartition(".")
    return getattr(import_module(package), own)


def test_each_public_name_is_on_one_page():
    text = "".join(page.read_text("utf-8") for page in (DOCS / "api").glob("*.md"))
    listed = Counter(re.findall(r"^\.\. (?:auto(?!module)\w+|py:decorator):: (\S+)", text, re.M))
    whole = re.findall(r"^\.\. automodule:: (\S+)", text, re.M)
    listed.update(name for name in NAMES if name.rpartition(".")[0] in whole)
    assert listed == Counter(NAMES)


@pytest.mark.parametrize("name", sorted(set(NAMES) - NOT_CALLED))
def test_a_docstring_gives_each_parameter_and_the_result(name):
    errors = [error for error in validate(name)["errors"] if error[0] in CHECKS]
    assert not errors


@pytest.mark.parametrize("name", [name for name in NAMES if ">>>" in (find(name).__doc__ or "")])
def test_a_docstrings_example_runs_with_nothing_imported_for_it(name, tmp_path, monkeypatch):
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(find(name)), {}, name, name, 0)
    failed, tried = doctest.DocTestRunner(verbose=False).run(examples)
    assert tried == len(examples.examples)
    assert not failed
