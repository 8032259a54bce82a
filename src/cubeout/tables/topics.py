"""What a header or a remark is about, word by word.

Tags say which figure a column holds. Topics are looser: they tell a price or a count of stock from
a quantity, and are what rules of handling are worked out from.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from cubeout.tables import words
from cubeout.tables.labels import (
    Phrase,
    fold,
    phrase_table,
    read_phrases,
    split_camel,
    tokens,
    vocabulary,
)

#: The mark of a word that no language has.
UNKNOWN = "?"
#: A shorter word may begin or end another by chance.
_STEM = 5
#: Words past this many characters are not read.
_LONGEST = 400
_NUMBER = re.compile(r"(?<![\d.,/a-z])\d+(?:[.,]\d+)*(?![\d/])")


class Wording(NamedTuple):
    """The topics and tags of a text's words, in order, and the numbers among them."""

    topics: Phrase
    numbers: tuple[str, ...] = ()

    def has(self, *topics: str) -> bool:
        """Return whether it has any of the topics."""
        return any(topic in self.topics for topic in topics)

    @property
    def unknown(self) -> bool:
        """Whether it has a word that is not known."""
        return UNKNOWN in self.topics


@cache
def known_phrases() -> dict[Phrase, Phrase]:
    """Return the topics of each phrase, or else its tags."""
    return {**vocabulary(), **phrase_table(words.section("topics"))}


@cache
def _number_words() -> dict[Phrase, Phrase]:
    return phrase_table(words.section("numbers"))


def _stems(word: str) -> Phrase:
    """Return the topics of a known word that begins or ends one such as Einkaufspreis."""
    known = known_phrases()
    for size in range(min(len(word) - 1, 20), _STEM - 1, -1):
        if found := known.get((word[-size:],)) or known.get((word[:size],)):
            return found
    return ()


@lru_cache(maxsize=4096)
def wording(text: str, *, stems: bool = True) -> Wording:
    """Return what a text is about. With `stems`, a part of an unknown word counts too."""
    text = split_camel(text[:_LONGEST])
    topics: list[str] = []
    spelt: list[str] = []
    digits = False
    for phrase, found in read_phrases(tokens(text), known_phrases()):
        if found is not None:
            topics += found
        elif phrase[0].isdigit():
            digits = True
        elif not stems and phrase in _number_words():
            spelt += _number_words()[phrase]
        elif phrase != ("/",):
            topics += [UNKNOWN, *(_stems(phrase[0]) if stems else ())]
    return Wording(tuple(topics), (*(_NUMBER.findall(fold(text)) if digits else ()), *spelt))
