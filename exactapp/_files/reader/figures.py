"""Figures as tables print them: grouped, with decimal commas, percent signs, marks and flags."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

from gmpy2 import mpq

from ..._errors import TooLargeError
from ..._input.scalars import MAX_DIGITS, read_number

Value: TypeAlias = "int | mpq"
Cell: TypeAlias = "str | mpq"
"""Trimmed text, or an exact number from a spreadsheet."""

MAX_BITS = 2**29  # of all the figures, written over one denominator


class Formula(str):
    """A spreadsheet formula whose value the file does not store."""

    __slots__ = ()


class Absent(str):
    """A mark that ``missing=`` names. Among the figures it is like an empty cell."""

    __slots__ = ()


def _pattern(point: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<sep>[{group} '’])(?:\d{{2,3}}(?P=sep))*\d{{3}}"
    return re.compile(
        rf"(?P<sign>[-+−]?)(?=[{point}]?\d)(?P<whole>{grouped}|\d*)(?:[{point}](?P<part>\d*))?"
        r"(?P<rest>(?:[eE][-+]?\d+)? ?%?)"
        r"(?: ?(?:[*†‡¹²³⁴⁵⁶⁷⁸⁹⁾]+|\[\w{1,3}\]|\((?:[a-z]|\d\d?)\)))?",
        re.ASCII,
    )


_CONVENTIONS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_NARROW = str.maketrans("０１２３４５６７８９，．％＋－／", "0123456789,.%+-/")
# The flags of official statistics: p for provisional, e for estimated, and so on. "bn" is a unit.
_FLAGS = re.compile(r"(?<=[\d%]) (?!bn$)(?:[bcdefnprsuz]{1,3}|\([bcdefnprsuz]{2,3}\))$")
_FRACTION = re.compile(r"-?\d+/0*[1-9]\d*", re.ASCII)
_MISSING = re.compile(r":(?: ?[a-z]{1,3})?|\.{1,3}|…")
_PLACEHOLDER = re.compile(r"x|n\.?/?a\.?|nan|null|none|#n/a|[\W_]+", re.I)
_NIL = ("", "-", "–", "—", "－")
_TOO_LONG = re.compile(r".{60}|[eE][-+]?\d{3}")
_MOST_DENOMINATORS = 500
_HAS_DIGIT = re.compile(r"\d")
_YEAR = re.compile(r"(?:17[89]|1[89]\d|20\d)\d(?:/\d\d|/\d{4}| [a-z]{1,2})?")


def _is_digits(text: str) -> bool:
    return text.isdigit() and text.isascii() and len(text) < MAX_DIGITS


def _bare(text: str) -> str:
    return _FLAGS.sub("", text if text.isascii() else text.translate(_NARROW))


def is_plain_figure(cell: Cell) -> bool:
    """Whether a cell is surely a figure. Others, such as ``1/2`` and ``7 b``, may be names."""
    if not isinstance(cell, str) or _is_digits(cell):
        return True
    return len(cell) < MAX_DIGITS and any(form.fullmatch(cell) for form in _CONVENTIONS.values())


def is_figure(cell: Cell) -> bool:
    if not isinstance(cell, str) or _is_digits(cell) or isinstance(cell, Formula):
        return True
    if len(cell) >= MAX_DIGITS or not _HAS_DIGIT.match(cell.lstrip("+-−.,")):
        return False
    return is_plain_figure(bare := _bare(cell)) or bool(_FRACTION.fullmatch(bare))


def is_nil(cell: Cell) -> bool:
    """Whether a cell is empty or a dash, as where a party did not stand."""
    return cell in _NIL or type(cell) is Absent


def is_missing(cell: Cell) -> bool:
    """Whether a cell says that its value is not known."""
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell))


def is_placeholder(cell: Cell) -> bool:
    """Whether a cell is like "x" or "n/a", which among figures mean that there is none."""
    return type(cell) is str and bool(_PLACEHOLDER.fullmatch(cell))


def is_year(cell: Cell) -> bool:
    return bool(_YEAR.fullmatch(str(cell)))


def is_wrapped_figure(cell: Cell) -> bool:
    """Whether a cell is a figure, and no year, but for stray marks around it: ``**5103``."""
    inner = str(cell).strip("*_`~$€£'\"?")
    return inner != cell and is_figure(inner) and not is_year(inner.rstrip("."))


def is_percentage(cell: Cell) -> bool:
    return isinstance(cell, str) and ("%" in cell or "％" in cell)


def value_of(cell: Cell, mark: str, line: int) -> Value | None:
    """The cell's value if ``mark`` is the decimal mark; None if it cannot be read so."""
    if not isinstance(cell, str):
        return cell
    if _is_digits(cell) and len(cell) < 100:
        return int(cell)
    if len(cell) >= MAX_DIGITS:
        return None
    bare = _bare(cell)
    if _FRACTION.fullmatch(bare):
        return read_number(bare, f"line {line}")
    if (match := _CONVENTIONS[mark].fullmatch(bare)) is None:
        return None
    whole = re.sub(r"\D", "", match["whole"]) or "0"
    if not (match["sign"] or match["part"] or match["rest"]) and len(whole) < 100:
        return int(whole)
    return read_number(
        f"{match['sign']}{whole}.{match['part'] or ''}{match['rest']}", f"line {line}"
    )


def depends_on_mark(cell: Cell) -> bool:
    return isinstance(cell, str) and any(mark in cell for mark in ".,．，") and is_figure(cell)


def sum_of_cells(cells: Iterable[Cell]) -> Value | None:
    """The sum of the figures among some cells, to show; None if it would be very long. Of the two
    decimal marks it takes the one that fits more cells, and then the one that gives counts."""
    times = Counter(cell for cell in cells if is_figure(cell) and not is_nil(cell))
    if any(_TOO_LONG.search(str(cell)) for cell in times):
        return None
    readings = []
    for mark in ".," if any(map(depends_on_mark, times)) else ".":
        values = [(value_of(cell, mark, 0), n) for cell, n in times.items()]
        terms = [value * n for value, n in values if value is not None]
        if len({term.denominator for term in terms}) > _MOST_DENOMINATORS:
            return None
        readings.append((len(terms), sum(terms)))
    return max(readings)[1]


def allow_size(figures: int, bits: int) -> None:
    """Refuse many figures beside a very long one, since every partial sum would be as long."""
    if figures * bits > MAX_BITS:
        raise TooLargeError(
            f"the table has {figures:,} figures, and needs numbers of about {bits * 3 // 10:,} "
            "digits to add them up; round the figures, or export a part"
        )


def written(value: Value) -> str:
    """A value for a message: a decimal if it has a short one, as it had in the file."""
    if max(abs(value.numerator), value.denominator) > 10**40:
        return "a very long number"
    for places in range(13):
        if (scaled := value * 10**places).denominator == 1:
            digits = str(abs(int(scaled))).zfill(places + 1)
            point = len(digits) - places
            return f"{'-' * (value < 0)}{digits[:point]}.{digits[point:]}".rstrip(".")
    return str(value)
