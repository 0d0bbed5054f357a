"""Joins the steps: a file in; figures by party and district out, or one message with the doubts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ..._errors import InputError, shown
from ..request import Request, Source, several
from .advice import Adviser, Question
from .axes import Sheet
from .cells import Row, fold
from .collect import collect_seats, collect_votes, sizes_in_columns, sizes_in_rows
from .columns import choose_columns
from .figures import Value
from .grid import read_rows
from .items import Axis, Finding, lines_of
from .layout import Layout, align_colour_cells
from .options import to_paste
from .rules import COLUMNS, NAMES, ROWS, findings_of, review, rows_found
from .scope import Names, Repeats, ask_for_fill, filled_down, filtered, named_columns
from .spans import gather_names
from .vocabulary import meaning


@dataclass
class Reading:
    votes: dict[str, dict[str, Value]] = field(default_factory=dict)  # by district, or all under ""
    seats: dict[str, int] | None = None
    notices: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)


class _Reader:
    def __init__(self, source: Source, request: Request) -> None:
        self.request, self.reading = request, Reading()
        every_row = read_rows(source, request, self.reading.notices)
        align_colour_cells(every_row)
        self.names = Names(every_row, request)
        self.skipped = self.names.lines(request.skip, "skip")
        self.kept = self.names.lines(request.keep, "keep")
        self.seat_lines: set[int] = set()
        if request.districts is not None:
            self.seat_lines = self.names.lines(request.seats, "seats")
            self.skipped |= self.seat_lines
        self.layout = self._find_layout(every_row)
        gathered = gather_names(self.layout, every_row, request, self.reading.notices)
        named = request if gathered is None else replace(request, name=gathered)
        self.chosen = choose_columns(self.layout, named)
        self.rows = self._rows_in_question(every_row)

    def _find_layout(self, rows: list[Row]) -> Layout:
        request, unseen = self.request, self.skipped
        if request.is_wide:  # a text in skip= may be a column's heading, which skips no header
            texts = {fold(x) for x in several(request.skip) if isinstance(x, str)}
            numbers = self.names.lines(
                [x for x in several(request.skip) if not isinstance(x, str)], "skip"
            )
            unseen = numbers | self.seat_lines
            unseen |= {
                x.line for x in rows if x.line in self.skipped and fold(x.filled[0]) in texts
            }
        visible = [row for row in rows if row.line not in unseen]
        return Layout.find(visible, request)

    def _rows_in_question(self, every_row: list[Row]) -> list[Row]:
        """The body, with the skipped rows in their places, as far as ``where=`` chooses them."""
        layout, chosen, request, reading = self.layout, self.chosen, self.request, self.reading
        if request.header is None and not request.headings and not request.is_wide:
            reading.notices += layout.header_notice(chosen.name, chosen.figures[0])
        titles, body, footnotes = layout.parts(chosen.name, chosen.figures)
        for part, what in ((titles, "a title"), (footnotes, "footnotes")):
            if part:
                lines = f"{lines_of([row.line for row in part])} ({shown(str(part[0].filled[0]))})"
                reading.notices.append(f"left out as {what}: {lines}")
                reading.left_out.append(f"{lines}, as {what}")
        layout.refuse_split_cells(body, chosen.figures)
        top = layout.header.line if layout.header else 0
        lines_in = {row.line for row in body} | {line for line in self.skipped if line > top}
        table = [row for row in every_row if row.line in lines_in]
        rows = filtered(layout, table, self.skipped, chosen, request.fill)
        if others := len(table) - len(rows):
            reading.left_out.append(
                f"{others:,} row{'s' * (others > 1)} that where= did not choose"
            )
        self.districts = self._districts_of(table, rows, chosen.district)
        return rows

    def _districts_of(
        self, table: list[Row], rows: list[Row], column: int | None
    ) -> dict[Row, str]:
        if column is None:
            return {}
        districts = dict(zip(table, filled_down(table, self.skipped, column, self.request.fill)))
        for row in rows:
            is_party = row.has_figures and not meaning(row.text(self.chosen.name)).is_no_party
            if not districts[row] and is_party and row.line not in self.skipped:
                if self.request.fill is None:
                    raise ask_for_fill(self.layout, row, column, "district")
                raise InputError(f"line {row.line} has no district; add one, or name it in skip=")
        return districts

    def _key(self, row: Row) -> object:
        name = row.text(self.chosen.name)
        return (self.districts[row], name) if self.districts else name

    def _repeats(self) -> Repeats:
        """Stop if the table holds several elections: its rows are judged after one is chosen."""
        rows = [row for row in self.rows if row.line not in self.skipped and row.has_figures]
        keys = [None if self.request.adds_rows else self._key(row) for row in rows]
        repeats = Repeats(self.layout, self.chosen, rows, keys)
        if repeats.contests and self.request.repeated is None:
            raise repeats.ask_for_contest(self.request, self._first_repeat(rows) or "rows repeat")
        return repeats

    def _first_repeat(self, rows: Iterable[Row]) -> str:
        first: dict[object, int] = {}
        for row in rows:
            name = row.text(self.chosen.name)
            if name and (line := first.setdefault(self._key(row), row.line)) != row.line:
                where = f" in {shown(self.districts[row])}" if self.districts else ""
                return f"the name {shown(name)} is repeated{where}, on lines {line} and {row.line}"
        return ""

    def _repeat_question(self, rows: list[Row], repeats: Repeats) -> Iterator[Question]:
        if (
            self.request.repeated
            or self.request.adds_rows
            or not (text := self._first_repeat(rows))
        ):
            return
        if repeats.districts:
            column = self.layout.describe(repeats.districts[0])
            text += f", for different values in column {column}; where= chooses among these"
            also = "" if self.request.by_district else ", and read_districts keeps them apart"
            yield Question(text + also, {"repeated": "sum"})
        else:
            yield Question(
                f"{text}; choose rows with where={{column: value}}, or add them up with "
                'repeated="sum"',
                {},
            )

    def _refuse_poor_names(self) -> None:
        """Stop if names are missing where another column has them, as for independents."""
        name, layout = self.chosen.name, self.layout
        if self.request.name is not None or self.request.parties is not None:
            return
        rows = [x for x in self.rows if x.get(name) == "" and x.line not in self.skipped]
        for column in self.chosen.other_names if rows else ():
            labels = [row.text(column) for row in rows if row.has_figures]
            if "party" not in meaning(layout.heading(column)).kinds or not all(labels):
                continue
            if not all(meaning(label).total for label in labels):
                raise InputError(
                    f"{lines_of([row.line for row in rows])}: column {layout.describe(name or 0)} "
                    f"gives no name, and column {layout.describe(column)} does. "
                    + to_paste({"name": layout.handle(column)})
                )

    def read(self) -> Reading:
        request, layout, chosen = self.request, self.layout, self.chosen
        repeats = self._repeats()
        self._refuse_poor_names()
        sheet = Sheet(layout, request, chosen, self.rows, self.skipped, self.kept)
        if request.is_wide:
            sheet.skipped_columns = named_columns(layout, request.skip)
            sheet.kept_columns = named_columns(layout, request.keep)
        mark = sheet.read_figures()
        axes = self._review(sheet, repeats)
        rows = [item for item in axes[-1].counted if item.value is not None]

        findings = findings_of(axes)
        questions = [*self._repeat_question([item.rows[0] for item in rows], repeats)]
        questions += [mark.question] if mark.question else []
        in_question = {row.line for row in self.rows} - self.skipped
        adviser = Adviser(
            layout,
            request,
            lambda text: in_question.intersection(self.names.lines_with.get(text, ())),
        )
        if questions or any(finding.stops for finding in findings):
            raise adviser.error(findings, questions)
        if not rows or not sheet.columns:
            raise InputError("no row with votes is left; check skip=, empty= and where=")
        self.reading.notices += [*filter(None, [mark.notice]), *adviser.notices(findings)]
        self.reading.left_out[:0] = self._left_out(sheet, axes, findings)
        self.reading.votes = collect_votes(sheet, rows, self.districts)
        if request.seats is not None or chosen.seats:
            if request.districts is not None:
                sizes = sizes_in_rows(sheet, self.seat_lines)
            else:
                sizes = sizes_in_columns(rows, chosen.seats, self.districts)
            self.reading.seats = collect_seats(sizes, self.reading.votes)
        return self.reading

    def _review(self, sheet: Sheet, repeats: Repeats) -> list[Axis]:
        """Judge the columns, then the rows by district and by name, and then each row."""
        axes = []
        if self.request.is_wide:
            review(columns := sheet.column_axis(), COLUMNS)
            counted = {item.column for item in columns.counted}
            sheet.columns = [column for column in sheet.columns if column in counted]
            axes.append(columns)
        rows = sheet.row_axis()
        districts = self.districts
        if not districts and repeats.districts and not self.request.adds_rows:
            districts = {row: row.text(repeats.districts[0]) for row in self.rows}
        rows.is_long = bool(districts or (self.request.repeated and not self.request.adds_rows))
        rows.has_districts = bool(districts)
        if rows.is_long:
            names = {item.rows[0]: item.name for item in rows.items}
            for labels, across in ((districts, names), (names, districts)):
                if labels:
                    review(grouped := sheet.grouped_axis(rows, labels, across), NAMES)
                    settled = rows_found(grouped)
                    for item in rows.items:
                        item.skipped |= item.rows[0] in settled
                    axes.append(grouped)
        review(rows, ROWS)
        if self.request.is_wide and axes[0].notes and rows.found:  # their figures held subtotals
            review(again := sheet.column_axis(rows_found(rows)), COLUMNS)
            axes[0].notes = again.notes
        return [*axes, rows]

    def _left_out(self, sheet: Sheet, axes: list[Axis], findings: Sequence[Finding]) -> list[str]:
        dropped = [finding.item for finding in findings if finding.verdict == "drop"]
        rows = {row for item in dropped for row in item.rows}
        by_name: dict[str, list[int]] = {}
        for item in axes[-1].items:
            (row,) = item.rows
            is_out = row.line in self.skipped or item.value is None
            if is_out and row not in rows and row.line not in self.seat_lines:
                by_name.setdefault(item.name, []).append(row.line)
        columns = sorted(sheet.skipped_columns.intersection(self.chosen.figures))
        return [
            *map(str, dropped),
            *(f"column {self.layout.describe(column)}" for column in columns),
            *(f"{lines_of(lines)} ({shown(name)})" for name, lines in by_name.items()),
        ]


def read_table(source: Source, request: Request) -> Reading:
    return _Reader(source, request).read()
