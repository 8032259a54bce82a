"""Rules of handling in words: "Rotation allowed" over a column, or "max 3 high" in a remark.

A rule is taken only where every word is accounted for. Otherwise the text is unclear.
"""

import re
from collections.abc import Collection, Iterator
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from cubeout.tables.labels import split_camel, tokens
from cubeout.tables.pressure import split_pressure
from cubeout.tables.topics import Wording, known_phrases, wording
from cubeout.tables.words import LENGTH_UNITS

#: The topics that make a text one of handling, whatever else it says.
TRIGGERS = frozenset({"stack", "tilt", "rotate", "upright", "bear", "fragile", "unclear"})
#: These are also a storey, a best seller and a priority.
WEAK_TRIGGERS = frozenset({"floor", "top", "layers"})
#: The key of a yes-or-no column that allows each thing, and of one that forbids it.
_VERBS = {
    "stack": ("stackable", "unstackable"),
    "tilt": ("tiltable", "upright"),
    "rotate": ("rotatable", "unrotatable"),
}
_ALLOWING = [allowing for allowing, _ in _VERBS.values()]
#: Nobody stacks more layers than this, so a higher limit may be a weight or a height.
MOST_LAYERS = 30
_RULE_WORDS = TRIGGERS | WEAK_TRIGGERS | {"no", "may", "only", "load", "weight", "limit"}
_NEUTRAL = frozenset({"carton", "product", "piece", "packed", "many", "per", "remark", "@in"})
_CLAUSES = re.compile(
    r"[;!|\n()\[\]+&\u3001\u3002\uff01\uff0c\uff1b]|,(?!\d)|(?<!\d),|\s[-–—/]\s"
    r"|(?i:(?<!max)(?<!maks)\.(?! ?\d))"
)
_WORD = re.compile(r"[^\W\d_]+")


class Rule(NamedTuple):
    """The value that some words give one of a row's keys. The key "unclear" has the words."""

    key: str
    value: object = True
    unit: str | None = None


def _weight_unit(said: Wording) -> str | None:
    units = [topic[1:] for topic in said.topics if topic.startswith("@")]
    return next((unit for unit in units if unit not in LENGTH_UNITS), None)


def _is_plain(said: Wording, *also: str) -> bool:
    return all(x in _RULE_WORDS or x in _NEUTRAL or x in also for x in said.topics)


def is_about_handling(said: Wording) -> bool:
    """Return whether a header could stand over a rule of handling."""
    if said.has("pallet", "container") and not said.has("stack", "top", "floor"):
        return False  # Such as layers a pallet.
    loaded = said.has("load") and said.has("limit", "top")
    return loaded or said.has(*TRIGGERS) or (said.has("limit") and said.has("layers"))


def limit_named(said: Wording) -> str | None:
    """Return "max_load" or "max_layers", if a text names one of these figures."""
    unit = _weight_unit(said)
    if not _is_plain(said, "count", "height", "pallet", f"@{unit}"):
        return None
    if said.has("tilt", "rotate", "upright", "floor", "fragile", "unclear"):
        return None
    if unit or said.has("load", "weight", "bear"):
        borne = said.has("stack", "top", "bear") or (said.has("load") and said.has("limit"))
        return "max_load" if borne and not said.has("layers", "count", "height") else None
    if said.has("top") or (said.has("per") and not said.has("stack")):
        return None
    if said.has("stack") and said.has("limit", "layers", "count", "height"):
        return "max_layers"
    return "max_layers" if said.has("layers") and said.has("limit") else None


def flags_named(said: Wording) -> list[str] | None:
    """Return the yes-or-no keys that a text affirms: "Do not stack" is "unstackable"."""
    topics = said.topics
    if not _is_plain(said, "pallet") or said.has("limit", "layers", "bear", "fragile", "unclear"):
        return None
    if said.has("top") and not said.has("stack"):
        if said.has("only") and not said.has("no"):
            topics = ("no", "stack", *topics)  # What goes only on top carries nothing.
        elif said.has("load", "weight") and said.has("no", "may"):
            topics = tuple("stack" if topic == "top" else topic for topic in topics)
        else:
            return None
    verbs = [index for index, topic in enumerate(topics) if topic in _VERBS]
    places = [index for index, topic in enumerate(topics) if topic in ("upright", "floor")]
    keys = ["floor_only" if topics[index] == "floor" else "upright" for index in places]
    if "floor_only" in keys and said.has("may"):
        return None
    if "no" not in topics:
        if verbs and places and not said.has("may"):  # "Stack upright", but "Rotate vertically".
            return keys if {topics[index] for index in verbs} == {"stack"} else None
        return [*keys, *(_VERBS[topics[index]][0] for index in verbs)] or None
    no = topics.index("no")
    # The "no" must plainly belong to every verb, and to nothing else.
    before = topics.count("no") == 1 and all(index < no for index in places)
    before &= len({topics[index] for index in verbs}) == 1 or all(no < index for index in verbs)
    if not verbs or not before:
        return None
    return [*keys, *(_VERBS[topics[index]][1] for index in verbs)]


def is_bearing(said: Wording) -> bool:
    """Return whether a header whose unit is a pressure names what a box's top bears."""
    plain = _is_plain(said, "pressure") and not said.has("floor", "no")
    return plain and said.has("load", "bear", "top", "stack", "limit")


def layers_in(text: str) -> int | None:
    """Return the limit in a cell such as "3 high", in a column of layers."""
    said = wording(text, stems=False)
    plain = set(said.topics) <= {"layers", "stack", "limit", "carton", "many"}
    whole = len(said.numbers) == 1 and said.numbers[0].isdecimal()
    return int(said.numbers[0]) if plain and whole else None


def _figure(said: Wording) -> Rule | None:
    number = said.numbers[0]
    key = limit_named(said) or limit_named(Wording(("limit", *said.topics)))
    # "Not 3 high" has no limit in it, and 1,200 no one value.
    if len(said.numbers) > 1 or not re.fullmatch(r"\d{1,9}([.,]\d\d?)?", number):
        return None
    if not said.has("limit") and (said.has("no") or not said.has("stack", "top", "bear")):
        return None
    if key == "max_layers" and number.isdigit() and 0 < int(number) <= MOST_LAYERS:
        return Rule(key, int(number))
    if key == "max_load" and (unit := _weight_unit(said)):
        return Rule(key, Decimal(number.replace(",", ".")), unit)
    return None


def _clause(said: Wording) -> list[Rule] | None:
    """Return the rules in one clause, or None if they are unclear."""
    if said.has("fragile") and not said.has(*(TRIGGERS - {"fragile"})):
        return [] if said.has("no") else [Rule("fragile")]
    fragile = [Rule("fragile")] * said.has("fragile")
    topics = [topic for topic in said.topics if topic != "fragile"]
    # What comes before the instruction is the thing that it is for: "Mirror do not stack".
    start = next(index for index, topic in enumerate(topics) if topic in _RULE_WORDS)
    if start and not {"no", "only", "limit"}.intersection(topics):
        start = 0
    said = Wording(tuple(topics[start:]), said.numbers)
    if said.numbers:
        return [rule] if (rule := _figure(said)) else None
    keys = flags_named(said)
    if keys is None or (keys[-1] in _ALLOWING and not said.has("may")):
        return None  # Such as the "tilt" of "Do not stack, tilt or turn".
    return [Rule(key) for key in keys if key not in _ALLOWING] + fragile


def rules_in(text: str, *, remark: bool) -> Iterator[Rule]:
    """Yield the rules in a cell. Unless it is a `remark`, one word may just name the goods."""
    said = Wording(())
    for clause in filter(None, map(str.strip, _CLAUSES.split(text))):
        rest, pressure = split_pressure(clause)
        stacking, said = said.has("stack"), wording(rest, stems=False)
        if pressure and said.has("load", "bear", "top", "stack"):
            plain = is_bearing(said) and len(said.numbers) == 1 and said.numbers[0].isdecimal()
            if plain:
                yield Rule("max_pressure", Decimal(said.numbers[0]), pressure)
            else:
                yield Rule("unclear", clause)
            continue
        if stacking and said.numbers and not said.unknown:  # As in "Stackable, max 3".
            said = Wording(("stack", *said.topics), said.numbers)
        insists = said.has("no", "only", "limit", "load")
        weak = said.has(*WEAK_TRIGGERS) and (insists or (remark and not said.unknown))
        if said.has("layers") and (not said.numbers or (said.has("carton") and not insists)):
            weak = False  # "High value only", or a "5 layer carton".
        if not (said.has(*TRIGGERS) or weak):
            continue
        rules = _clause(said)
        if rules is None or (rules and not (remark or insists or said.has("fragile"))):
            yield Rule("unclear", clause)
        else:
            yield from rules


def is_instruction(text: str) -> bool:
    """Return whether a text gives rules of handling, all of them clear, or plainly allows all."""
    keys = {rule.key for rule in rules_in(text, remark=True)}
    return not keys & {"unclear", "fragile"} and (bool(keys) or wording(text).has(*_VERBS))


@cache
def _keywords() -> frozenset[str]:
    """Return the longest word of each phrase that may make a text one of handling."""
    triggers = TRIGGERS | WEAK_TRIGGERS
    return frozenset(
        max(phrase, key=len) for phrase, x in known_phrases().items() if triggers.intersection(x)
    )


def may_be_handling(texts: Collection[str]) -> list[str]:
    """Return the texts that are worth reading for rules. Each distinct word is looked at once."""
    suspects = {
        word
        for word in set(_WORD.findall(" ".join(texts)))
        if not _keywords().isdisjoint(tokens(split_camel(word)))
        or (len(word) > 7 and wording(word, stems=False).has(*TRIGGERS))
    }
    return [x for x in texts if not suspects.isdisjoint(_WORD.findall(x))] if suspects else []
