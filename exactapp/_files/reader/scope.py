"""The rows in question: those that ``skip=``, ``keep=`` and ``where=`` name."""

from __future__ import annotations

from functools import cached_property

from ..._errors import InputError, listed, shown
from ..._input.scalars import read_int
from ..request import Request, several
from .cells import Row, fold
from .columns import Chosen
from .layout import Layout
from .vocabulary import meaning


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
