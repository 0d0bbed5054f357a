"""The rows in question: those that ``skip=``, ``keep=`` and ``where=`` name."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

from ..._errors import InputError, listed, shown
from ..._input.scalars import read_int
from ..request import Request, several
from .cells import Row, fold
from .columns import Chosen
from .figures import is_figure, is_year
from .layout import Layout
from .options import to_paste
from .vocabulary import meaning

_MOST_COLUMNS = 50  # that are searched for what tells repeated names apart


class Names:
    """Finds the lines and the columns that an option names by the text of a cell."""

    def __init__(self, rows: list[Row], request: Request) -> None:
        self._rows = rows
        self._may_name_columns = request.is_wide

    @cached_property
    def lines_with(self) -> dict[str, list[int]]:
        by_cell: dict[object, list[int]] = {}
        for row in self._rows:
            for cell in row.cells:
                by_cell.setdefault(cell, []).append(row.line)
        lines: dict[str, list[int]] = {}
        for cell, found in by_cell.items():
            if cell != "":
                lines.setdefault(fold(cell), []).extend(found)
        return lines

    def lines(self, given: object, option: str) -> set[int]:
        lines: set[int] = set()
        for item in dict.fromkeys(
            x if isinstance(x, str) else _line(x, option) for x in several(given)
        ):
            if isinstance(item, int):
                lines.add(item)
            elif fold(item) in self.lines_with:
                lines.update(self.lines_with[fold(item)])
            elif not (self._may_name_columns and fold(item).startswith("column ")):
                raise InputError(f"{option}= names {shown(item)}, but no cell has that text")
        return lines


def _line(given: object, option: str) -> int:
    return read_int(given, f"a line in {option}=", 1)


def named_columns(layout: Layout, given: object) -> set[int]:
    """The columns that ``skip=`` or ``keep=`` names: by heading, or as "column 3"."""
    columns: set[int] = set()
    for text in (fold(x) for x in several(given) if isinstance(x, str)):
        columns.update(layout.columns_by_heading.get(text, ()))
        if text.startswith("column ") and text[7:].isdecimal() and len(text) < 20:
            columns.add(int(text[7:]))
    return columns


def filled_down(rows: list[Row], skipped: set[int], column: int, fill: bool | None) -> list[str]:
    """A column's cells; with ``fill``, an empty one repeats the one above."""
    cells, above = [], ""
    for row in rows:
        cell = row.text(column) or (above if fill else "")
        cells.append(cell)
        if row.line not in skipped or (row.has_figures and not meaning(cell).total):
            above = cell
    return cells


def ask_for_fill(layout: Layout, row: Row, column: int, option: str) -> InputError:
    return InputError(
        f"line {row.line} is empty in column {layout.describe(column)}, which {option}= uses; give "
        "fill=True if that means the same as above, or fill=False"
    )


def filtered(
    layout: Layout, rows: list[Row], skipped: set[int], chosen: Chosen, fill: bool | None
) -> list[Row]:
    """The rows that ``where=`` chooses, skipped or not."""
    places = list(range(len(rows)))
    for column, wanted in chosen.filters.items():
        cells = filled_down(rows, skipped, column, fill)
        for row, cell in zip(rows, cells) if fill is None else ():
            if cell == "" and row.has_figures and row.line not in skipped:
                raise ask_for_fill(layout, row, column, "where")
        choices = set(map(fold, several(wanted)))
        present = dict.fromkeys(cells[at] for at in places if rows[at].line not in skipped)
        if not choices.intersection(map(fold, present)):
            raise InputError(
                f"no row has {shown(wanted)} in column {layout.describe(column)}; where= can "
                f"choose from {listed(map(shown, present))}"
            )
        matching = {cell for cell in set(cells) if fold(cell) in choices}
        places = [at for at in places if cells[at] in matching]
    return [rows[at] for at in places]


class Repeats:
    """What tells apart rows that have the same name: a year or an office, or else a district."""

    def __init__(self, layout: Layout, chosen: Chosen, rows: list[Row], keys: list[object]) -> None:
        self._layout, self._rows = layout, rows
        times = Counter(keys)
        repeats = [(key, row) for key, row in zip(keys, rows) if times[key] > 1]
        used = {chosen.name, chosen.district, *chosen.figures, *chosen.filters}
        self.columns = [
            c
            for c in range(min(layout.width, _MOST_COLUMNS) if repeats else 0)
            if c not in used
            and len({(key, row.get(c)) for key, row in repeats}) > len({key for key, _ in repeats})
        ]
        self.contests = [c for c in self.columns if self._is_contest(c)]
        self.districts = [
            c for c in self.columns if c not in self.contests and "district" in self._kinds(c)
        ]

    def _kinds(self, column: int) -> frozenset[str]:
        return meaning(self._layout.heading(column)).kinds

    def values(self, column: int) -> list[str]:
        return [text for text in dict.fromkeys(row.text(column) for row in self._rows) if text]

    def _is_contest(self, column: int) -> bool:
        values = self.values(column)
        if len(values) < 2:
            return False
        if all(map(is_year, values)) and 2 * len(values) <= len(self._rows):
            return True
        says = meaning(self._layout.heading(column))
        is_measure = (
            any(is_figure(x) and len(x) > 4 for x in values[:20]) or "district" in says.kinds
        )
        return bool(says.kinds & {"contest", "year"}) and not is_measure

    def ask_for_contest(self, request: Request, opening: str) -> InputError:
        column = self.contests[0]
        values = self.values(column)
        example = max(values) if all(map(is_year, values)) else values[0]
        where = {**request.where, self._layout.handle(column): example}
        return InputError(
            f"{opening}, as the table holds several counts: column {self._layout.describe(column)} "
            f"has {listed(map(shown, values))}. Choose one with where=, such as {shown(example)}. "
            f"{to_paste({'where': where})}"
        )
