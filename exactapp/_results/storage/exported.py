"""Reads back what ``to_json`` wrote. That format does not mark which strings are numbers."""

from __future__ import annotations

import re

from gmpy2 import mpq

from ..approximation import Approximation
from ..cells import Cell
from ..table import Table
from .codec import Json
from .numerals import FRACTION

_COLUMNS_OF_NAMES = {"party", "district", "statement"}


def _decimal(text: str) -> tuple[mpq, int]:
    """A decimal's value, and its number of places."""
    if not re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text):
        raise ValueError(f"{text[:40]!r} is not a decimal")
    return mpq(text), len(text.partition(".")[2])


def _cell(x: Json, is_name: bool) -> Cell:
    match x:
        case str():
            is_number = not is_name and FRACTION.fullmatch(x) and str(mpq(x)) == x
            return mpq(x) if is_number else x
        case None | int():
            return x
        case list():
            return tuple(_cell(part, is_name) for part in x)
        case {"approximately": str(value), "error": str(error), "kind": kind}:
            centre, places = _decimal(value)
            return Approximation(centre, _decimal(error)[0], kind)._to_places(places)
    raise ValueError(f"the cell {str(x)[:40]} is not one that to_json writes")


def _all_are(kind: type, items: list[Json]) -> bool:
    return all(type(x) is kind for x in items)


def read_table(document: dict[str, Json]) -> Table:
    keys = ("columns", "rows", "notes", "ties")
    columns, rows, notes, ties = lists = [document[key] for key in keys]
    if not _all_are(list, lists) or not _all_are(list, rows + ties):
        raise ValueError("columns, rows, notes and ties must be lists")
    if not _all_are(str, [document["caption"], *columns, *notes]):
        raise ValueError("the caption, columns and notes must be text")
    if any(len(row) != len(columns) for row in rows):
        raise ValueError("a row does not have one cell for each column")
    if not all(
        _all_are(int, [r, c]) and 0 <= r < len(rows) and 0 <= c < len(columns) for r, c in ties
    ):
        raise ValueError("a tie is not the row and column of a cell, in integers")
    is_name = [name in _COLUMNS_OF_NAMES for name in columns]
    cells = (map(_cell, row, is_name) for row in rows)
    return Table(columns, cells, document["caption"], notes, [(r, c) for r, c in ties])
