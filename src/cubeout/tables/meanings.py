"""What a header may mean, and how surely: of several columns for one meaning, the highest wins."""

from collections.abc import Iterator

from cubeout.tables.labels import Label

#: The rank of a header that is the column's own name, where tags do not tell.
NAMED = 50


def _size_rank(label: Label, *, inside: bool) -> int:
    """Prefer the carton to the product in it; for a container, the inside to the outside."""
    better, worse = ("inner", "outer") if inside else ("outer", "inner")
    if label.vague or label.has("limit", "total"):
        return 1
    if label.has(worse):
        return 2
    if label.has(better):
        return 8
    if label.has("pallet", "bare"):
        return 3
    if label.has("carton"):
        return 6 if label.has("packed") else 7
    if label.has("packed", "gross"):
        return 5
    return 3 if label.has("product", "piece", "net") else 4


def _weight(label: Label) -> tuple[str, int]:
    """Prefer gross to net, and then a carton's weight to a line's and a piece's."""
    rank = 10 if label.has("net", "bare") else 30 if label.has("gross") else 20
    rank += 3 * (label.has("packed", "outer") and not label.has("carton")) - 5 * label.vague
    if label.has("pallet"):
        rank //= 5
    if label.has("total") and label.per not in ("carton", "piece"):
        return "total_weight", rank + 1
    if label.has("carton"):
        return "weight", rank + 4
    if label.has("piece", "product"):
        return "piece_weight", rank
    return "weight", rank + 2


def _count(label: Label) -> tuple[str, int] | None:
    if label.per == "carton":
        return ("pieces_per_box", 2 - label.vague) if label.has("count", "piece") else None
    if label.per not in (None, "piece") or label.has("limit"):
        return None
    # "No. cartons" counts them, and "Carton No." numbers them.
    counts = label.has("count") or (label.tags[:1] == ("serial",) and label.has("many"))
    due = label.has("due") and not label.vague
    if not counts and (
        not (due or label.has("many", "total")) or label.has("serial", "id", "code", "name")
    ):
        return None
    if label.has("carton"):
        return "quantity", 2 if label.has("inner") else 9 - 2 * label.vague
    if label.has("piece"):
        return "pieces", 2 - label.vague
    if label.has("pallet"):
        return "quantity", 3
    if counts or due:
        return "quantity", 3 if label.vague else 5 - label.has("total")
    return None


def _id_rank(label: Label) -> int:
    owned = label.has("product", "container")
    if label.has("packed", "bare", "due") and not label.has("carton"):
        return 3 * label.has("id")
    if (
        label.has("id")
        or (label.has("code") and not label.vague)
        or (owned and label.has("serial"))
    ):
        return 3 if label.vague else 9 if owned or label.key in ("id", "sku") else 8
    if label.vague or label.has("many", "per", "total"):
        return 0
    if label.has("name") or (owned and not label.has("description")):
        return 5 if label.key in ("type", "typ") or label.has("carton") else 7
    if label.has("description"):
        return 6
    return 4 if label.has("carton", "pallet") else int(label.has("serial"))


def meanings(label: Label, *, inside: bool = False) -> Iterator[tuple[str, int]]:
    """Yield what the tags of a header may mean, with a rank. `inside` is for containers."""
    if label.has("other") or label.measure == "pressure":
        return
    if label.measure == "weight":
        plain = label.has("weight") or not label.vague
        if plain and not label.has("limit", "container"):
            yield _weight(label)
    elif label.measure == "length":
        sides = label.sides
        key = "diameter" if label.has("diameter") and not sides else "sizes"
        yield sides[0] if len(sides) == 1 else key, _size_rank(label, inside=inside)
    elif count := _count(label):
        yield count
    elif label.has("gross", "net") and not label.vague and not label.has("count"):
        # "Gross" alone may be a price, so any column that is plainly a weight comes first.
        yield _weight(label)[0], 2 if label.has("gross") else 1
    elif label.measure is None and (rank := _id_rank(label)):
        yield "id", rank
