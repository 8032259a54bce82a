"""Finds the column of an item master by which an order names its products."""

import attrs

from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.tables.column_spec import Settings
from cubeout.tables.header import Header
from cubeout.tables.labels import Label
from cubeout.tables.sheet import Sheet, cell_text, column_letters


def _may_name(label: Label) -> bool:
    return label.measure is None and not label.has("many", "per")


def keyed_by_products(
    sheet: Sheet, header: Header, products: frozenset[str], settings: Settings
) -> Settings:
    """Return settings in which the id is the column that has most of the products."""
    rows = sheet.rows[header.rows.stop :]
    found = {
        index: len(products.intersection(cell_text(x[index]) for x in rows if index < len(x)))
        for index, label in enumerate(header.labels)
        if _may_name(label)
    }
    if not any(found.values()):
        raise InputError(f"no column has any product of the order, such as {show(min(products))}")
    # The numbers of the rows may look like more of the products than their codes do.
    coded = [x for x in found if found[x] and header.labels[x].has("id", "code", "product")]
    best = max(coded or found, key=found.__getitem__)
    texts = [label.text for label in header.labels]
    name = texts[best] if texts[best] and texts.count(texts[best]) == 1 else column_letters(best)
    return attrs.evolve(settings, column={**settings.column, "id": name})
