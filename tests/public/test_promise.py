"""The public names, signatures, commands and options are a promise: they change only on purpose.

A line that is added to a listing here is a new promise. One that is changed or removed breaks one.
"""

import pytest
from tests import snapshots


@pytest.mark.parametrize("package", snapshots.packages())
def test_the_public_surface_is_the_one_promised(package):
    pytest.importorskip(package, reason="the plugin is not installed")
    ((path, text),) = snapshots.public_api(package).items()
    promised = path.read_text("utf-8") if path.exists() else ""
    assert text == promised, "if this is meant, run: python -m tests.snapshots api"


@pytest.mark.parametrize("package", snapshots.packages())
def test_the_reference_has_every_package_with_public_names(package):
    module = pytest.importorskip(package, reason="the plugin is not installed")
    pages = (snapshots.ROOT / "docs" / "api").glob("*.md")
    reference = "".join(page.read_text("utf-8") for page in pages)
    listed = f".. automodule:: {package}\n" in reference or f":: {package}.pack\n" in reference
    assert listed == bool(getattr(module, "__all__", ()))
