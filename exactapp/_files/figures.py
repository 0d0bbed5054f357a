"""Figures as tables print them: grouped, with decimal commas, percent signs and footnote marks."""

from __future__ import annotations

import re
from typing import Any

from .._errors import InputError, shown
from .._input.scalars import MAX_DIGITS, Exact, read_number


def _pattern(point: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<sep>[{group} '’])(?:\d{{2,3}}(?P=sep))*\d{{3}}"
    return re.compile(
        rf"(?P<sign>[-+−]?)(?=[{point}]?\d)(?P<whole>{grouped}|\d*)(?:[{point}](?P<part>\d*))?"
        r"(?P<rest>(?:[eE][-+]?\d+)? ?%?)(?: ?(?:[*†‡¹²³⁴⁵⁶⁷⁸⁹⁾]+|\[\w{1,3}\]|\([a-z]\)))?",
        re.ASCII,
    )


_CONVENTIONS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def _match(cell: str, decimal: str) -> re.Match[str] | None:
    return _CONVENTIONS[decimal].fullmatch(cell) if len(cell) < MAX_DIGITS else None


def is_figure(cell: Any) -> bool:
    return not isinstance(cell, str) or bool(_match(cell, ".") or _match(cell, ","))


def value_of(cell: Any, decimal: str, where: str) -> Exact | None:
    """The cell's value if ``decimal`` is the decimal mark; None if it cannot be read so."""
    if not isinstance(cell, str):
        return cell
    if (match := _match(cell, decimal)) is None:
        return None
    whole = re.sub(r"\D", "", match["whole"]) or "0"
    return read_number(f"{match['sign']}{whole}.{match['part'] or ''}{match['rest']}", where)


def read_column(cells: dict[int, Any], decimal: str | None) -> dict[int, Exact]:
    """The values by line. One decimal mark must fit all the cells, and leave no doubt."""
    readings = {
        mark: {line: value_of(cell, mark, f"line {line}") for line, cell in cells.items()}
        for mark in (decimal or ".,")
    }
    misfits = {
        mark: next((line for line, x in values.items() if x is None), None)
        for mark, values in readings.items()
    }
    fitting = [readings[mark] for mark, line in misfits.items() if line is None]
    if not fitting:
        causes = (
            f"line {line} ({shown(cells[line])}) does not fit the decimal mark {mark!r}"
            for mark, line in misfits.items()
            if line is not None
        )
        raise InputError(f"{', and '.join(causes)}; write the column in one way, or check decimal=")
    for line, cell in cells.items():
        if fitting[0][line] != fitting[-1][line]:
            raise InputError(
                f'line {line}: {shown(cell)} can be read in two ways; give decimal="." for '
                f'{fitting[0][line]} or decimal="," for {fitting[-1][line]}'
            )
    texts = {
        "%" in cell: line
        for line, cell in cells.items()
        if isinstance(cell, str) and fitting[0][line]
    }
    if len(texts) > 1:
        raise InputError(
            f"line {texts[True]} has a percentage and line {texts[False]} has not; write the "
            "column in one way, or leave a line out with skip="
        )
    return fitting[0]
