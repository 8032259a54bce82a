"""Which columns might hold each thing that is wanted."""

from collections import defaultdict

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.tables.column_spec import SIDES, ColumnSpec, Settings
from cubeout.tables.labels import Label, keys_of, parse_label, tokens
from cubeout.tables.meanings import NAMED, meanings
from cubeout.tables.sheet import column_letters

WEIGHTS = ("weight", "total_weight", "piece_weight")
#: These are ranked by their tags, so that "Gross weight" beats a plain "Weight".
_RANKED = frozenset(
    {*SIDES, *WEIGHTS, "sizes", "diameter", "id", "quantity", "pieces", "pieces_per_box"}
)


def candidates(labels: list[Label], request: ColumnSpec) -> dict[str, dict[int, int]]:
    """Return the rank of each column that might be each key."""
    named = {
        known: key
        for key, wanted in request.wanted.items()
        for name in wanted.names
        for known in keys_of(name)
    }
    owners = {name: key for key, wanted in request.wanted.items() for name in wanted.names}
    owners |= {"depth": "depth"} if "length" in request.wanted else {}
    if request.record is not Box and "quantity" in owners:
        owners.setdefault("pieces", owners["quantity"])
    found: dict[str, dict[int, int]] = defaultdict(dict)
    for index, label in enumerate(labels):
        key = named.get(label.key)
        if key and label.measure == "pressure" and request.wanted[key].kind != "pressure":
            key = None  # Such as "Max load (kg/m²)".
        ranks = [
            (owners[name], rank)
            for name, rank in meanings(label, inside=request.record is Container)
            if name in owners
        ]
        if request.record is Box and label.has("container") and key != "id":
            ranks = [(name, 1 if name == "id" else rank) for name, rank in ranks]
        if key == "unit" and label.per and ranks:
            key = None  # "kg/unit".
        if key is not None and not (ranks and key in _RANKED):
            ranks = [(key, 1 if key in _RANKED else NAMED + (label.text.lower() == key))]
        for key, rank in ranks:
            found[key][index] = rank
    return found


def find_column(header: str, labels: list[Label]) -> int | None:
    """Return the column that the user means: by its header, with or without its unit, or letter."""
    words, key = tokens(header), parse_label(header).key
    for found in (
        [index for index, label in enumerate(labels) if label.text == header],
        [index for index in range(len(labels)) if column_letters(index) == header],
        [index for index, label in enumerate(labels) if words and tokens(label.text) == words],
        [index for index, label in enumerate(labels) if key and label.key == key],
    ):
        if found:
            return found[0] if len(found) == 1 else None
    return None


def score(labels: list[Label], request: ColumnSpec, settings: Settings) -> tuple[int, int]:
    """Return how like the header a row is: its count of required columns, and of all."""
    keys = set(candidates(labels, request))
    texts = {label.key for label in labels if label.key}
    keys |= {key for key, text in settings.column.items() if parse_label(text).key in texts}
    if "sizes" in keys:
        keys = {*keys, *SIDES} - {"sizes"}
    if "diameter" in keys and keys & {*SIDES, "depth"}:
        keys = {*keys, *SIDES} - {"diameter", "depth"}
    if "depth" in keys:
        keys = {*keys, *[side for side in SIDES if side not in keys][:1]} - {"depth"}
    return len(keys.intersection(request.required)), len(keys)
