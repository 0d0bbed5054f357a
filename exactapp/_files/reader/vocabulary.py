"""What the words of a name or a heading say about it.

``vocabulary.json`` lists phrases by language and kind. They are matched word by word, whatever the
case and the accents. A ``*`` at one end stands for any letters.

================  ==============================================================================
total, subtotal   mark a sum, anywhere in a name
tally             marks a count of voters or ballots, anywhere in a name
total alone,      the same, but only if the name has no words outside these lists and ``ballots``
tally alone       and ``filler``: "Wähler" counts voters, and "Freie Wähler" is a party
spoilt            as ``tally alone``, or anywhere beside a word for ``ballots``
perhaps total     a whole name that is a total only if the figures agree: "Razem" is also a party
part              opens the name of a row that another row includes
aggregate         opens the name of a group of countries
note, dated       open a footnote, or stand in one that ends in a year
population        heads a column that may serve as ``votes``, and names a row that is no party
the other kinds   tell what a column holds, from its heading
================  ==============================================================================
"""

from __future__ import annotations

import json
import re
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

_WORD = re.compile(r"[^\W\d_]+")
_ACCENT = re.compile("[\u0300-\u036f]")
_GROUP_OF_COUNTRIES = re.compile(r"\b(?:EU|EA|EEA|UE)[-_ ]?[12]\d(?:_\d{4})?(?:$| ?\()")
_LONGEST_NAME = 300  # characters that are looked at
_TOTALS = frozenset({"total", "total alone", "ballots", "filler", "perhaps total"})
_COUNTS = _TOTALS | {"tally", "tally alone", "spoilt"}


def sorting_key(text: str) -> str:
    """A name without its case and accents."""
    text = text[:_LONGEST_NAME].casefold()
    return text if text.isascii() else _ACCENT.sub("", unicodedata.normalize("NFKD", text))


def words_of(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(sorting_key(text)))


class _Vocabulary:
    def __init__(self) -> None:
        self._by_first_word: dict[str, list[tuple[tuple[str, ...], str]]] = {}
        self._stems: dict[str, list[tuple[tuple[str, ...], str]]] = {}
        data = json.loads(files(__package__).joinpath("vocabulary.json").read_text("utf-8"))
        patterns = []
        for kinds in data.values():
            for kind, phrases in kinds.items():
                for phrase in phrases:
                    words = words_of(phrase)
                    if "*" in phrase:
                        (stem,) = words
                        patterns.append(f"{stem}$" if phrase[0] == "*" else f"^{stem}")
                        self._stems.setdefault(stem, []).append((words, kind))
                    else:
                        self._by_first_word.setdefault(words[0], []).append((words, kind))
        self._stem = re.compile("|".join(patterns))

    def matches(self, words: tuple[str, ...]) -> list[tuple[str, range]]:
        """The kind of each phrase among the words, and the positions that it takes."""
        found = []
        for at, word in enumerate(words):
            for phrase, kind in self._by_first_word.get(word, ()):
                if words[at : at + len(phrase)] == phrase:
                    found.append((kind, range(at, at + len(phrase))))
            if stem := self._stem.search(word):
                found += [(kind, range(at, at + 1)) for _, kind in self._stems[stem[0]]]
        return found


_vocabulary = cache(_Vocabulary)


class Meaning(NamedTuple):
    """What a name says. All is false for the name of an ordinary party."""

    kinds: frozenset[str] = frozenset()  # of all the phrases in it
    opens_with: frozenset[str] = frozenset()
    is_only: frozenset[str] = frozenset()  # the kinds of the phrases that are the whole name
    total: bool = False  # "Total North", "Subtotal"
    grand_total: bool = False  # "Total", "Valid votes"
    tally: bool = False  # "Registered voters/turnout"

    @property
    def perhaps_total(self) -> bool:
        return "perhaps total" in self.is_only

    @property
    def is_part(self) -> bool:
        return "part" in self.opens_with

    @property
    def is_no_party(self) -> bool:
        return self.total or self.tally or self.is_part


_NOTHING = Meaning()


def meaning(text: str) -> Meaning:
    if text[-1:] in "0123456789)" and _GROUP_OF_COUNTRIES.search(text[:_LONGEST_NAME]):
        return Meaning(opens_with=frozenset({"aggregate"}))
    return _meaning_of_words(("percent",) if text == "%" else words_of(text))


@lru_cache(maxsize=4096)
def _meaning_of_words(words: tuple[str, ...]) -> Meaning:
    matches = _vocabulary().matches(words)
    if not matches:
        return _NOTHING
    matches += [("votes", span) for kind, span in matches if kind == "population"]
    kinds = frozenset(kind for kind, _ in matches)

    def made_of(allowed: frozenset[str]) -> bool:
        return len({at for kind, span in matches if kind in allowed for at in span}) == len(words)

    tally = (
        "tally" in kinds
        or {"spoilt", "ballots"} <= kinds
        or (bool(kinds & {"tally alone", "spoilt"}) and made_of(_COUNTS))
    )
    grand_total = bool(kinds & {"total", "total alone"}) and made_of(_TOTALS)
    return Meaning(
        kinds,
        frozenset(kind for kind, span in matches if span.start == 0),
        frozenset(kind for kind, span in matches if len(span) == len(words)),
        total=grand_total or bool(kinds & {"total", "subtotal"}),
        grand_total=grand_total and "subtotal" not in kinds,
        tally=tally,
    )
