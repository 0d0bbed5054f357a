"""Settles the decimal mark, which must be the same for all the figures that are read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..._errors import InputError, shown
from .figures import Cell, Value, allow_size, depends_on_mark, value_of, written


class Mark(NamedTuple):
    mark: str
    question: str = ""
    notice: str = ""


def _readings(cells: Mapping[Cell, int], mark: str) -> dict[Cell, Value | None]:
    values, longest = {}, 0
    for cell, line in cells.items():
        values[cell] = value = value_of(cell, mark, line)
        if value and (bits := max(value.numerator, value.denominator).bit_length()) > longest:
            allow_size(len(cells), longest := bits)
    return values


def _misfit(cells: Mapping[Cell, int], marks: str) -> InputError:
    causes = []
    for mark in marks:
        cell = next(cell for cell, line in cells.items() if value_of(cell, mark, line) is None)
        causes.append(f"line {cells[cell]} ({shown(cell)}) does not fit the decimal mark {mark!r}")
    return InputError(f"{', and '.join(causes)}; write the column in one way, or check decimal=")


def _short_and_marked(cells: Iterable[Cell]) -> list[Cell]:
    return [x for x in cells if depends_on_mark(x) and len(x) < 30 and "e" not in x.lower()]


def _is_settled_by(others: Iterable[Cell], mark: str) -> bool:
    """Whether other cells fit this mark alone, and none fits only the other."""
    fits = {
        tuple(m for m in ".," if value_of(cell, m, 0) is not None)
        for cell in _short_and_marked(others)
    }
    return fits - {(".", ",")} == {(mark,)}


def _mark_of_counts(others: Iterable[Cell]) -> str:
    """If no figure that is read has a mark, a skipped total such as 1.510 is still a count."""
    marked = _short_and_marked(others)

    def counts(mark: str) -> int:
        values = (value_of(cell, mark, 0) for cell in marked)
        return sum(x is not None and x.denominator == 1 and x >= 1000 for x in values)

    return max(".,", key=counts)


def decimal_mark(
    cells: Mapping[Cell, int],
    doubtful: Mapping[Cell, int],
    others: Iterable[Cell],
    given: str | None,
) -> Mark:
    """The mark for the cells, each given with its first line.

    ``doubtful`` cells, such as a turnout, need not fit. ``others`` are the rest of the table.
    """
    marks = given or ".,"
    for chosen in ({**doubtful, **cells}, cells):
        readings = {mark: _readings(chosen, mark) for mark in marks}
        fitting = [mark for mark in marks if all(x is not None for x in readings[mark].values())]
        if fitting:
            break
    else:
        raise _misfit(cells, marks)
    first, last = readings[fitting[0]], readings[fitting[-1]]
    cell = next((cell for cell in cells if first[cell] != last[cell]), None)
    if cell is None:
        return Mark(fitting[0] if len(fitting) == 1 else _mark_of_counts(others))

    grouped = "." if (first[cell] or 0) > (last[cell] or 0) else ","  # makes it a count
    other = ".,".replace(grouped, "")
    as_count, as_decimal = (written(readings[mark][cell]) for mark in (grouped, other))
    at = f"line {cells[cell]}: {shown(cell)}"
    if _is_settled_by(others, grouped):
        return Mark(
            grouped,
            notice=f"{at} was read as {as_count}, since other cells have the decimal mark "
            f'{grouped!r}; decimal="{other}" changes that',
        )
    return Mark(
        grouped,
        f'{at} can be read in two ways: decimal="{other}" gives {as_decimal}, and '
        f'decimal="{grouped}" gives {as_count}',
    )
