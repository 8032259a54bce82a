"""What the text of a header says: its tags, its unit and its bare name."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

import attrs

from cubeout.tables import words
from cubeout.tables.pressure import is_pressure, split_pressure
from cubeout.tables.words import LENGTH_UNITS

SIDE_TAGS = ("length", "width", "height", "depth")
#: Longer text is a sentence, not a header.
_LONGEST = 120
_LONGEST_PHRASE = 5
_LONGEST_WORD = 20
_TOKEN = re.compile(r"[\u3400-\u9fff]|[^\W\d_\u3400-\u9fff]+|\d+|/")
_LETTERS = re.compile(
    r"(?i)(?<![^\W_])(?:[lwhbtdpca](?:\s*[x×*]\s*[lwhbtdpca]){1,2}|[lwhbtdp]{3}"
    r"|[lwhbtdpca](?:\s*[-/,.]\s*[lwhbtdpca]){2})(?![^\W\d_])"
)
_SPELT = {"l": "length", "w": "width", "b": "width", "h": "height"}
#: The initials of three sides, where they are not a "G.W" or some other word.
_TRIOS = tuple(map(frozenset, ("lwh", "lbh", "wdh", "bth", "lph", "ldh", "bdh", "lwd", "lh")))
#: Initials that have these meanings only all together: Portuguese, Spanish and Italian ones.
INITIALS = (
    {"c": "length", "l": "width", "a": "height"},
    {"l": "length", "a": "width", "h": "height"},
    {"l": "length", "p": "width", "a": "height"},
)
#: Letters that have no accent to take off.
_PLAIN_LETTERS = str.maketrans("łı", "li")
Phrase = tuple[str, ...]
#: The "in" of "Length in cm", which is not inches.
_PREPOSITION = re.compile(r"(?i)(?<![a-z])in[\s_(\[]+(?!inch|ins?\b|zoll)[a-z]")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")


def fold(text: str) -> str:
    """Return text without letter case, accents or full-width forms."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def tokens(text: str) -> tuple[str, ...]:
    """Return the words of `text`. Each Chinese character is one."""
    return tuple(_TOKEN.findall(fold(text)))


def split_camel(text: str) -> str:
    """Return text with a space where "maxLoad" has none."""
    return _CAMEL.sub(" ", text)


def phrase_table(section: words.Section) -> dict[Phrase, Phrase]:
    """Return the tags of each phrase in a section of the words."""
    return {tokens(x): tuple(tags.split()) for tags, listed in section.items() for x in listed}


@cache
def vocabulary() -> dict[Phrase, Phrase]:
    """Return the tags of each phrase. A unit's tag is its name after "@"."""
    units = {f"@{unit}": names for unit, names in words.section("units").items()}
    return phrase_table({**words.section("tags"), **units})


@cache
def own_words() -> dict[str, set[Phrase]]:
    """Return the words that show a list to be in a language, for those with an `own` section."""
    every = {code: phrase_table(x["tags"]) for code, x in words.languages().items()}
    return {
        code: {phrase for phrase, tags in every[code].items() if tags and len(phrase[0]) > 2}
        - every["en"].keys()
        for code, sections in words.languages().items()
        if "own" in sections
    }


def _compound(word: str, known: Mapping[Phrase, Phrase]) -> Phrase | None:
    for cut in range(3, min(len(word) - 1, _LONGEST_WORD)):
        if head := known.get((word[:cut],)):
            # Dutch and German may join two words with an s.
            rest = word[cut:]
            tail = known.get((rest,)) or (len(rest) > 4 and known.get((rest.removeprefix("s"),)))
            if tail := tail or (len(rest) > 7 and _compound(rest, known)):
                return head + tail
    return None


def read_phrases(
    found: Phrase, known: Mapping[Phrase, Phrase]
) -> Iterator[tuple[Phrase, Phrase | None]]:
    """Yield each phrase in some words, longest first, with its tags or None."""
    start = 0
    while start < len(found):
        options = (found[start : start + size] for size in range(_LONGEST_PHRASE, 0, -1))
        phrase = next((option for option in options if option in known), found[start : start + 1])
        yield phrase, known[phrase] if phrase in known else _compound(phrase[0], known)
        start += len(phrase)


def _spell_out(match: re.Match[str]) -> str:
    """Return "LxWxH" or "WHD" in words. In the French "L x l x H" the second is the width."""
    letters = re.findall("[lwhbtdpca]", match[0].lower())
    if own := next((each for each in INITIALS if sorted(each) == sorted(letters)), None):
        return f" {' '.join(own[letter] for letter in letters)} "
    crossed = re.search("[xX×*]", match[0]) and not {"c", "a"}.intersection(letters)
    if not crossed and (set(letters) not in _TRIOS or letters.count("h") > 1):
        return match[0]
    sides = [_SPELT.get(letter, "depth") for letter in letters]
    if sides.count("length") == 2:
        sides[sides.index("length", sides.index("length") + 1)] = "width"
    return f" {' '.join(sides)} "


@attrs.frozen
class Label:
    """A column's header."""

    text: str = ""
    #: The words without unit or punctuation, to compare with a name.
    key: str = ""
    tags: tuple[str, ...] = ()
    unit: str | None = None
    #: Whether it has words that are not known, which may change its meaning.
    vague: bool = False

    def has(self, *tags: str) -> bool:
        """Return whether it has any of the tags."""
        return any(tag in self.tags for tag in tags)

    @property
    def sides(self) -> list[str]:
        """The sides that it names, in order."""
        return [tag for tag in dict.fromkeys(self.tags) if tag in SIDE_TAGS]

    @property
    def measure(self) -> str | None:
        """Whether it is about a "weight", a "length", a "count" or a "pressure", if it says."""
        if is_pressure(self.unit):
            return "pressure"
        heavy = self.unit is not None and self.unit not in LENGTH_UNITS
        if self.has("weight") or (heavy and not self.has("count", "size")):
            return "weight"
        if self.sides or self.has("size", "diameter"):
            return "length"
        return "count" if self.has("count") else None

    @property
    def owner(self) -> str | None:
        """Whether its figure is a "pallet"'s or a "carton"'s, if it says."""
        return "pallet" if self.has("pallet") else "carton" if self.has("carton") else None

    @property
    def per(self) -> str | None:
        """The tag after "per", as "carton" in "PCS/CTN"."""
        after = self.tags[self.tags.index("per") + 1 :] if "per" in self.tags else None
        return None if after is None else next((tag for tag in after if tag != "outer"), "other")


@cache
def _asides() -> list[Phrase]:
    return [tokens(phrase) for phrase in words.section("cells")["asides"]]


def _without_aside(found: tuple[str, ...]) -> tuple[str, ...]:
    bare = tuple(token for token in found if token != "/")
    for aside in _asides():
        if len(bare) > len(aside) and bare[-len(aside) :] == aside:
            return bare[: -len(aside)]
    return found


@lru_cache(maxsize=4096)
def parse_label(text: str) -> Label:
    """Return what a header cell says."""
    text = " ".join(text.split())
    if len(text) > _LONGEST or text.replace(".", "").isdigit():
        return Label(text, text, vague=True)
    spelt, pressure = split_pressure(unicodedata.normalize("NFKC", text))
    spelt = _LETTERS.sub(_spell_out, split_camel(spelt))
    spelt = re.sub(r'(?<=[(\[ ])"(?=[)\]]|$)', " inch ", spelt)
    tags: list[str] = []
    key, vague, slash = "", False, False
    spelt = spelt.replace("⌀", "ø")
    spelt = re.sub("(?i)#|(?<![a-z])n ?°", " no ", spelt)
    for phrase, found in read_phrases(_without_aside(tokens(spelt)), vocabulary()):
        if phrase == ("/",):
            slash = True
            continue
        # A slash is "per" in "G.W./CTN", but only joins two languages in "Cartons/Colis".
        if slash and found and found[0] in ("carton", "piece", "pallet") and found[0] not in tags:
            tags.append("per")
        slash = False
        tags += found or ()
        vague |= found is None
        if not (found and found[0].startswith("@")):
            key += "".join(phrase)
    units = [tag[1:] for tag in dict.fromkeys(tags) if tag.startswith("@")]
    tags = [tag for tag in tags if not tag.startswith("@")]
    if units[:1] == ["t"] and not key and LENGTH_UNITS.issuperset(units[1:]) and units[1:]:
        tags, units, key = ["depth"], units[1:], "t"  # "T (cm)" is Tiefe.
    if "in" in units and _PREPOSITION.search(spelt) and "inch" not in spelt.lower():
        units.remove("in")
    units = [pressure] if pressure else units
    return Label(
        text, key, tuple(tags), units[0] if len(units) == 1 else None, vague or bool(units[1:])
    )


@lru_cache(maxsize=1024)
def unit_named(text: str) -> str | None:
    """Return the unit that `text` is, if it is one and no more."""
    text = fold(text).strip()
    if text in ('"', "''", "”", "\u2032\u2032"):
        return "in"
    if text in ("'", "’", "\u2032"):
        return "ft"
    tags = vocabulary().get(tokens(text)) if re.fullmatch(r"[^\W\d]+\.?", text) else None
    return tags[0][1:] if tags and tags[0].startswith("@") else None


@lru_cache(maxsize=256)
def keys_of(name: str) -> frozenset[str]:
    """Return the keys of the headers that mean the column `name`."""
    listed = words.section("names").get(name, [])
    return frozenset(parse_label(phrase).key or phrase for phrase in [name, *listed])
