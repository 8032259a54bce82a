"""Chooses a count, sizes and a weight that are all of one thing: pieces, cartons or pallets."""

import attrs

from cubeout.model.numbers import show
from cubeout.tables.candidates import WEIGHTS, candidates
from cubeout.tables.cargo.ranges import has_ranges
from cubeout.tables.chooser import Chooser
from cubeout.tables.column_spec import SIDES
from cubeout.tables.labels import Label, parse_label, tokens
from cubeout.tables.meanings import meanings
from cubeout.tables.profile import is_serial, mostly, readings
from cubeout.tables.topics import wording

_SIZES = (*SIDES, "depth", "sizes")
_COUNTS = ("quantity", "pieces")
#: The rank of a pallet's figure where pallets are what is shipped: above any other.
_FIRST = 40


def _size_labels(chooser: Chooser) -> list[Label]:
    return [chooser.columns.label(key) for key in _SIZES if key in chooser.at]


def _counted_in(chooser: Chooser, index: int) -> set[str]:
    """Return what the cells of a count, or a column of units, say that it counts."""
    cells = [cell.lstrip("0123456789., ") for cell in chooser.cells(index)]
    cells += [cell for unit in chooser.open["unit"] for cell in chooser.cells(unit)]
    labels = [parse_label(cell) for cell in set(cells)]
    return {x.owner or "piece" for x in labels if x.has("pallet", "carton", "piece")}


def _sift_counts(chooser: Chooser) -> None:
    """Rank the counts by their cells and their topics. Stock is not what is shipped."""
    stock = {}
    for key in _COUNTS:
        for index in list(chooser.open[key]):
            label, said = chooser.labels[index], wording(chooser.labels[index].text)
            ends = said.has("from", "until") or tokens(label.text)[-1:] == ("to",)
            ends &= label.has("carton") and not label.has("count", "due") and len(said.topics) < 4
            if (ends or has_ranges(chooser.cells(index))) and chooser.request.cargo:
                del chooser.open[key][index]
            elif said.has("stock") and not said.has("due"):
                stock[key, index] = chooser.open[key].pop(index)
            elif said.topics == ("order",):  # "Commande" is the order, and "Commandé" a count.
                chooser.open[key][index] = 1
            elif label.vague and said.has("order") and not said.unknown:
                chooser.open[key][index] += 2
    if not any(chooser.open[key] for key in _COUNTS):
        for (key, index), rank in stock.items():
            chooser.open[key][index] = rank
    for index in list(chooser.open["quantity"]):
        label = chooser.labels[index]
        if not label.owner and len(things := _counted_in(chooser, index)) == 1:
            chooser.labels[index] = label = attrs.evolve(label, tags=(*label.tags, *things))
            del chooser.open["quantity"][index]
            for key, rank in meanings(label):
                chooser.open[key][index] = rank
    # "Number" counts, if something else names the rows and it does not just number them.
    for index in list(chooser.open["id"]) if len(chooser.open["id"]) > 1 else ():
        counts = chooser.labels[index].key in ("number", "num") and chooser.is_whole(index)
        cells = chooser.cells(index)
        if counts and not is_serial(cells, gaps=True) and max(map(len, cells)) < 4:
            chooser.open["quantity"][index] = 1


def _owned(chooser: Chooser, keys: tuple[str, ...]) -> dict[str | None, list[tuple[str, int]]]:
    """Return the keys and columns that are open or taken, by whose figure each is."""
    found: dict[str | None, list[tuple[str, int]]] = {}
    for key in keys:
        for index in [chooser.at[key]] if key in chooser.at else chooser.open[key]:
            plain = key in _COUNTS or key in WEIGHTS or chooser.open[key].get(index) != 1
            if chooser.cells(index) and plain:
                found.setdefault(chooser.labels[index].owner, []).append((key, index))
    return found


def _prefer_pallets(chooser: Chooser) -> None:
    """Put the pallet's figures first if pallets are shipped, and else leave them out."""
    counts, sizes = _owned(chooser, _COUNTS), _owned(chooser, _SIZES)
    if "quantity" in chooser.at:
        counts = _owned(chooser, ("quantity",))
    only_sizes = set(sizes) == {"pallet"}
    counted = set(counts) == {"pallet"} or (
        "pallet" in counts and "pallet" in sizes and "carton" not in counts
    )
    if only_sizes or counted:
        for key, index in _owned(chooser, (*_COUNTS, *_SIZES, *WEIGHTS)).get("pallet", []):
            if index in chooser.open[key]:
                chooser.open[key][index] += _FIRST
        for key, index in sizes.get("carton", []) if None in sizes else ():
            if not chooser.labels[index].has("packed"):
                chooser.open[key].pop(index, None)
        return
    if "pallet" in sizes and chooser.request.cargo:
        key, index = sizes["pallet"][0]
        chooser.columns.notes.append(
            "the list has the sizes of pallets too, but the goods are packed loose. To load "
            f"pallets, name their columns, as in {chooser.columns.flag(key, index)}"
        )
    # A pallet's weight is a box's only where the boxes may be pallets.
    if "carton" in counts or "carton" in sizes:
        for key, index in _owned(chooser, WEIGHTS).get("pallet", []):
            chooser.open[key].pop(index, None)


def _doubt_count(chooser: Chooser, index: int) -> None:
    columns = chooser.columns
    packed = "pieces_per_box" in chooser.at
    other = f"if pieces, {columns.flag('pieces', index)}"
    columns.count_doubt = (
        f"{columns.name(index)} could count cartons or the pieces in them. If cartons, pass "
        f"{columns.flag('quantity', index)}; {other if packed else 'if not, add a column'}"
    )


def _counts(chooser: Chooser) -> None:
    """Choose the quantity, telling cartons from the pieces in them."""
    at, settled = chooser.at, chooser.columns.settled
    if chooser.request.only is not None:  # In an item master, "Carton qty" is what one holds.
        for index in chooser.columns.unread():
            if set(chooser.labels[index].tags) - {"outer", "packed"} == {"carton", "count"}:
                chooser.open["pieces_per_box"].setdefault(index, 1)
    chooser.choose("pieces_per_box")
    packed = "pieces_per_box" in at
    whole = any(chooser.labels[index].has("carton") for index in chooser.open["quantity"])
    whole |= chooser.rank("quantity") > _FIRST
    # Pieces and pieces a carton are surer than a plain "Qty", and any count than an "Amount".
    surer = (packed and not whole) or chooser.rank("quantity") < 2
    if "pieces" in at or (chooser.open["pieces"] and surer):
        chooser.drop("quantity")
    chooser.choose("quantity")
    if "quantity" in at:
        chooser.drop("pieces")
        mixed = not whole and len(_counted_in(chooser, at["quantity"])) > 1
        cartons = any(label.has("carton") for label in _size_labels(chooser))
        if ((packed and not whole) or (mixed and cartons)) and "quantity" not in settled:
            _doubt_count(chooser, at["quantity"])
        return
    chooser.choose("pieces")
    if "pieces" in at and not packed:
        at["quantity"] = index = at.pop("pieces")
        if any(label.has("carton") for label in _size_labels(chooser)):
            _doubt_count(chooser, index)


def _weights(chooser: Chooser) -> None:
    """Keep the one column that tells best what a box weighs."""
    at, columns = chooser.at, chooser.columns
    if columns.settled.intersection(WEIGHTS):
        chooser.drop(*WEIGHTS)
    for key in WEIGHTS:
        chooser.open[key] = {
            index: rank
            for index, rank in chooser.open[key].items()
            if (cells := chooser.cells(index))
            and (chooser.labels[index].measure or mostly(readings(x, "weight") for x in cells))
        }
    chooser.choose(max(WEIGHTS, key=chooser.rank))
    chooser.drop(*WEIGHTS)
    if "piece_weight" in at and "pieces_per_box" not in at:
        at["weight"] = index = at.pop("piece_weight")
        pieces = "pieces" in candidates(chooser.labels, chooser.request)
        if columns.label("quantity").has("carton") and pieces:
            chooser.faults.append(
                f"{columns.name(index)} could weigh a carton or a piece. If a carton, pass "
                f"{columns.flag('weight', index)}; if not, add a column of pieces per carton"
            )


def _check_owners(chooser: Chooser) -> None:
    """Refuse a pallet's figure beside a carton's. A "package" may be either."""
    columns = chooser.columns
    owners: dict[str | None, tuple[str, int]] = {}
    for key in ("quantity", *WEIGHTS, *_SIZES):
        label = columns.label(key)
        if key not in columns.settled and (label.has("pallet") or not label.has("packed")):
            owners.setdefault(label.owner, (key, chooser.at.get(key, 0)))
    if "pallet" in owners and "carton" in owners:
        (_, pallet), (_, carton) = owners["pallet"], owners["carton"]
        flag = columns.flag(*min(owners["pallet"], owners["carton"], key=lambda x: x[0] in _SIZES))
        chooser.faults.append(
            f"{columns.name(pallet)} is about pallets, and {show(chooser.labels[carton].text)} "
            f"about cartons. Add the missing column, or if they are the same thing, pass {flag}"
        )


def choose_figures(chooser: Chooser) -> None:
    """Choose the columns of the sizes, the count and the weight."""
    _sift_counts(chooser)
    _prefer_pallets(chooser)
    chooser.sides()
    _counts(chooser)
    _weights(chooser)
    if chooser.request.cargo:
        _check_owners(chooser)
