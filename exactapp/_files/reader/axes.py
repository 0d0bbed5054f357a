"""Reads the figures, and sets them out by row, by column and by name for the rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Mapping

from ..request import Request
from .cells import Row
from .columns import Chosen
from .figures import (
    Absent,
    Cell,
    Formula,
    Value,
    allow_size,
    depends_on_mark,
    is_figure,
    is_missing,
    is_nil,
    is_percentage,
    is_placeholder,
    value_of,
)
from .items import Axis, Item
from .layout import Layout
from .marks import Mark, decimal_mark
from .vocabulary import meaning

_SAMPLE = 20_000  # cells outside the votes that may settle the decimal mark


class Sheet:
    """The rows in question, and the columns of figures that are still in play."""

    def __init__(
        self,
        layout: Layout,
        request: Request,
        chosen: Chosen,
        rows: list[Row],
        skipped: set[int],
        kept: set[int],
        seat_lines: set[int],
    ) -> None:
        self.layout, self.request, self.chosen = layout, request, chosen
        self.rows, self.skipped, self.kept, self.seat_lines = rows, skipped, kept, seat_lines
        self.says = [meaning(row.text(chosen.name)) for row in rows]
        self.skipped_columns: set[int] = set()
        self.kept_columns: set[int] = set()
        self.columns = chosen.figures
        self._mark, self._longest, self._denominator = ".", 0, 1

    def read_figures(self) -> Mark:
        """Settle the decimal mark. This comes before any axis is made."""
        self.columns = [c for c in self.columns if c not in self.skipped_columns]
        odd = {c for c in self.columns if self.request.is_wide and self._is_odd_column(c)}
        cells: dict[Cell, int] = {}
        doubtful: dict[Cell, int] = {}
        for row, says in zip(self.rows, self.says):
            is_odd = says.tally and row.line not in self.kept
            for c in self.columns if row.line not in self.skipped else ():
                if depends_on_mark(cell := row.get(c)) and not is_nil(cell):
                    (doubtful if is_odd or c in odd else cells).setdefault(cell, row.line)
        mark = decimal_mark(cells, doubtful, self._other_cells(), self.request.decimal)
        self._mark = mark.mark
        return mark

    def _is_odd_column(self, column: int) -> bool:
        heading = self.layout.heading(column)
        return column not in self.kept_columns and (meaning(heading).tally or "%" in heading)

    def _other_cells(self) -> Iterator[Cell]:
        skipped = [row for row in self.rows if row.line in self.skipped]
        cells = (cell for row in (*skipped, *self.rows) for cell in row.cells)
        return (cell for cell, _ in zip(cells, range(_SAMPLE)))

    def _value(self, row: Row, column: int) -> Value | None:
        """A cell's value, if it is one that votes can have."""
        cell = row.get(column)
        value = None if isinstance(cell, Formula | Absent) else value_of(cell, self._mark, row.line)
        if value is None or value < 0:
            return None
        if type(value) is not int:  # ints have under 100 digits
            if self._denominator % value.denominator:
                self._denominator *= (value * self._denominator).denominator
            self._longest = max(self._longest, value.numerator.bit_length())
            size = self._longest + self._denominator.bit_length()
            allow_size(len(self.rows) * len(self.chosen.figures), size)
        return value

    def _row_item(self, row: Row, item: Item) -> None:
        """Give an item its figures. Beside other figures, an empty cell is a party that did not
        stand; a missing value is that only if ``empty=`` says so."""
        empty, figures, gaps = self.request.empty, {}, []
        for c in self.columns:
            if (value := self._value(row, c)) is not None:
                figures[c] = value
                item.is_percentage |= bool(value) and is_percentage(row.get(c))
            else:
                gaps.append(c)
        has_figures = bool(figures)
        for c in gaps:
            cell = row.get(c)
            is_absent = is_nil(cell) or is_missing(cell) or (has_figures and is_placeholder(cell))
            is_unasked = has_figures and is_nil(cell)
            is_empty_total = item.says.total and not has_figures and cell == ""
            if not is_absent or is_empty_total or not (empty or is_unasked):
                item.fault = item.fault or (c, cell)
            elif empty != "skip":
                figures[c] = 0
        if figures:
            item.value = sum(figures.values())
            item.figures = figures if self.request.is_wide else None

    def row_axis(self) -> Axis:
        name, items = self.chosen.name, []
        for row, says in zip(self.rows, self.says):
            item = Item(row.text(name), says, (row,))
            item.skipped, item.kept = row.line in self.skipped, row.line in self.kept
            self._row_item(row, item)
            if item.value is None and item.fault is None:
                item.skipped = True  # by empty="skip"
            items.append(item)
        return Axis(items, "row", self.layout, self.request, (name, self.chosen.district))

    def column_axis(self, without: Container[Row] = ()) -> Axis:
        """The chosen columns, and as evidence any other that is headed as the total."""
        layout, chosen = self.layout, set(self.chosen.figures)
        rows = [
            row
            for row, says in zip(self.rows, self.says)
            if row.line not in self.skipped
            and row not in without
            and not says.is_no_party
            and row.has_figures
        ]
        headings = range(len(layout.header.cells) if layout.header and len(chosen) > 1 else 0)
        names = {c: layout.names([c])[c] for c in headings} | layout.names(self.chosen.figures)
        totals = [c for c in headings if c not in chosen and meaning(names[c]).grand_total]
        items = []
        for c in sorted([*chosen, *totals[:5]]):
            heading = names.get(c, "") if layout.header else f"column {c}"
            item = Item(heading, says := meaning(heading), column=c, kept=c in self.kept_columns)
            item.skipped = c not in chosen or c in self.skipped_columns
            values = ((row.line, self._value(row, c)) for row in rows)
            item.figures = {line: value for line, value in values if value is not None}
            item.value = sum(item.figures.values())
            cells = [cell for row in rows if not is_nil(cell := row.get(c))]
            item.is_percentage = (
                "%" in heading.split()
                or heading.endswith(("%", "%)"))
                or "share" in says.kinds
                or 2 * sum(map(is_percentage, cells)) > len(cells)
            )
            if cells and not any(is_figure(x) or is_missing(x) or is_placeholder(x) for x in cells):
                item.fault = (c, cells[0])
            items.append(item)
        return Axis(items, "column", layout, self.request)

    def grouped_axis(
        self, rows: Axis, labels: Mapping[Row, str], across: Mapping[Row, str]
    ) -> Axis:
        """The rows of a long table, added up by party or by district, with a figure for each of
        the others."""
        groups: dict[str, list[Item]] = {}
        for item in rows.items:
            groups.setdefault(labels[item.rows[0]], []).append(item)
        place = {label: at for at, label in enumerate(dict.fromkeys(across.values()))}
        # Totals, tallies and what is mostly skipped would keep the groups from adding up.
        balance = Counter[str]()
        for item in rows.items if across else ():
            balance[across[item.rows[0]]] += 1 if item.skipped else -1
        apart = {label for label in place if balance[label] > 0 or meaning(label).is_no_party}
        items = []
        for label, members in groups.items():
            if not label:
                continue
            unskipped = [x for x in members if not x.skipped]
            members = unskipped or members
            figures: dict[int, Value] = {}
            for x in [x for x in members if across.get(x.rows[0]) not in apart] or members:
                at = place.get(across.get(x.rows[0], ""), 0)
                figures[at] = figures.get(at, 0) + (x.value or 0)
            item = Item(label, meaning(label), [x.rows[0] for x in members])
            item.value, item.figures = sum(figures.values()), figures if across else None
            item.skipped = not unskipped
            item.kept = any(x.kept for x in members)
            items.append(item)
        return Axis(items, "row", self.layout, self.request, is_long=True)
