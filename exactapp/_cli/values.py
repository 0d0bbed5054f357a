"""The small notations of the flags: lists, ranges and NAME=VALUE pairs."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Container
from types import EllipsisType
from typing import TypeAlias

from .._errors import InputError, shown
from .._input.scalars import read_int

ByName: TypeAlias = dict[str | EllipsisType, str]
"""Values by party or district, with ``...`` for the rest."""

Alliance: TypeAlias = list["str | int | Alliance"]
"""Parties by name or position, and sub-alliances."""

_ALLIANCE_TOKEN = re.compile(r"""'[^']*'|"[^"]*"|[\[\]]|[^\[\],\s][^\[\],]*""")
_PAIR = re.compile(r"(.+?)=([^,=]+)(?:,\s*|$)")
_SPAN = re.compile(r"(.*?)(?<!\.)\.\.(?!\.)(.*)")
_LIST_ITEM = re.compile(r"""(?:"[^"]*"|(?<![^,.])'[^']*'|[^,])+""")
_OTHER_RANGE = re.compile(r"(\d+) ?(?:--?|[–—:…]|\.\.\.|to) ?(\d+)")
_LINES = re.compile(r"[1-9]\d{0,8}(?:, ?[1-9]\d{0,8})+", re.ASCII)


def _is_quoted(text: str) -> bool:
    return len(text) > 1 and text[0] == text[-1] and text[0] in "\"'" and text[0] not in text[1:-1]


def position(text: str) -> str | int:
    """Digits are a position or a line, unless they are in quotes."""
    if re.fullmatch(r"[0-9]{1,9}", text):
        return int(text)
    return text[1:-1] if re.fullmatch(r"""(["']).*\1""", text) else text


def lines(words: list[str]) -> list[str | int]:
    parts = (word.split(",") if _LINES.fullmatch(word) else [word] for word in words)
    return [position(part.strip()) for group in parts for part in group]


def _span(text: str) -> str | int | slice | range:
    if _is_quoted(text) or not (match := _SPAN.fullmatch(text)):
        return position(text)
    first, last = (position(end) if end else None for end in match.groups())
    if isinstance(first, int) and isinstance(last, int) and first <= last:
        return range(first, last + 1)
    if isinstance(first, int) or isinstance(last, int):
        raise InputError(
            f"{shown(text)} is no range of columns; write two positions in order, as in 3..9, or "
            "two headings, in quotes if they are numbers"
        )
    return slice(first, last)


def columns(words: list[str], is_heading: Callable[[str], bool]) -> list[str | int | slice | range]:
    """Columns from ``A,B`` and ``A..B``. A heading that holds a comma or dots stays whole."""
    found: list[str | int | slice | range] = []
    for word in words:
        if ("," in word or ".." in word) and word.strip("0123456789,.") and is_heading(word):
            found.append(word)
        else:
            found += [_span(item.strip()) for item in _LIST_ITEM.findall(word)]
    return found


def by_name(words: list[str], flag: str) -> str | ByName:
    """One value, or NAME=VALUE pairs, among which a bare value stands for the rest.

    So does the name ``...``, which says that the value is meant for each even if it stands alone.
    """
    values: ByName = {}
    for word in words:
        if "=" not in word:
            values[...] = word
            continue
        if _PAIR.sub("", word):
            raise InputError(f"--{flag} takes a value or NAME=VALUE, not {shown(word)}")
        values.update(_PAIR.findall(word))
    if list(values) == [...]:
        return values[...]
    return {... if name == "..." else name: value for name, value in values.items()}


def alliance(text: str) -> Alliance:
    """``A,B``, or ``[A,B],C`` with a sub-alliance. Quotes protect a name's own commas."""
    open_lists: list[Alliance] = [[]]
    for token in _ALLIANCE_TOKEN.findall(text):
        if token == "[":
            open_lists.append([])
            open_lists[-2].append(open_lists[-1])
        elif token != "]":
            open_lists[-1].append(position(token.strip()))
        else:
            open_lists.pop()
            if not open_lists:
                break
    if len(open_lists) != 1:
        raise InputError(f"the brackets in --alliance {shown(text)} do not match; write [A,B],C")
    return open_lists[0]


def alliances_by_district(words: list[str], districts: Container[str]) -> object:
    """The alliances of all districts, and beside them those written as ``DISTRICT=A,B``."""
    common, own = [], defaultdict(list)
    for word in words:
        district, equals, members = word.partition("=")
        if equals and district in districts:
            own[district].append(alliance(members))
        elif equals and not re.search(r"[\"'\[,]", district):
            raise InputError(f"--alliance names {shown(district)}, which is not a district")
        else:
            common.append(alliance(word))
    return (
        {...: common} | {name: [*common, *lists] for name, lists in own.items()} if own else common
    )


def per_party(words: list[str], flag: str) -> list[str] | ByName:
    """``4,2,1`` in the order of the parties, or ``A=4,B=2``."""
    given = by_name(words, flag)
    return given.split(",") if isinstance(given, str) else given


def is_range(text: str) -> bool:
    """Whether a range is meant, in our notation or in another."""
    return ".." in text or bool(_OTHER_RANGE.fullmatch(text))


def house_sizes(text: str) -> int | range | list[int]:
    """``630``, ``4,4,7`` or ``100..700``."""
    if match := _OTHER_RANGE.fullmatch(text):
        raise InputError(f"a range has two dots; give --seats {match[1]}..{match[2]}")
    if match := _SPAN.fullmatch(text):
        first, last = (read_int(end, "an end of the range in --seats") for end in match.groups())
        if last < first:
            raise InputError(f"--seats {text} runs backwards; give the smaller size first")
        return range(first, last + 1)
    if re.search(r",0\d", text):
        raise InputError(f"--seats {text} would be a list of sizes; write a number without commas")
    sizes = [read_int(size, "--seats") for size in text.split(",")]
    return sizes if len(sizes) > 1 else sizes[0]
