"""The one list of rules. Each sees every row or column, the skipped ones too, and what the rules
before it have found. The first finding about an item stands, unless a later one shows
that it is not safe to advise skipping it."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ..._errors import InputError, shown
from . import totals, voters
from .cells import Row, fold
from .figures import Formula, is_figure, is_missing, is_nil, is_placeholder, is_year
from .items import Axis, Finding, Item
from .layout import has_only_years, heads_names, is_labelled_note, is_worded
from .reconcile import reconcile
from .vocabulary import meaning

Rule = Callable[[Axis], Iterator[Finding]]

_NOTE_MARK = re.compile(r"[*†‡©#¹²³⁴⁵]|[(\[]?\w[)\]]|.*:")
_NUMBERED = re.compile(r"\d\.? ")
_ENDS_IN_A_DAY = re.compile(r"(?:\S+ ){2,}[^\W\d]{3,}\.? [0-3]?\d")


def _lacks_name(axis: Axis, item: Item) -> bool:
    return not item.name and axis.labels[0] is not None


def second_header(axis: Axis) -> Iterator[Finding]:
    """A first row that numbers the columns, or heads them with years."""
    if len(axis.counted) < 2 or (first := axis.counted[0]).kept:
        return
    (row,), layout = first.rows, axis.layout
    figures = [str(cell) for cell in row.cells if is_figure(cell)]
    if not figures:
        return
    is_dated = has_only_years(row)
    if is_dated and first.name and fold(first.name) == fold(layout.heading(axis.labels[0])):
        yield Finding(first, "is a second row of headings", "drop", "stray")
        return
    is_named = heads_names(first.name) or "year" in first.says.is_only
    under_year = any(
        is_year(cell) and "year" in meaning(layout.heading(c)).is_only
        for c, cell in enumerate(row.cells[:50])
    )
    others_differ = not has_only_years(axis.counted[1].rows[0])
    is_numbered = figures == [str(k + 1) for k in range(len(figures))] and len(figures) > 1
    if (is_numbered and (is_named or len(figures) == len(row.filled))) or (
        is_dated
        and others_differ
        and (
            sum(map(str.isdigit, figures)) > 1 or is_named or under_year or _lacks_name(axis, first)
        )
    ):
        yield Finding(first, "may be a second row of headings", kind="stray")
    elif is_dated and layout.header and 1990 <= (first.value or 0) < 2040:
        others = [item.value for item in axis.counted[1:] if item.value]
        if len(others) > 1 and min(others) > 20_000:
            why = "has a year for its figure, and was counted"
            yield Finding(first, why, "note", "stray", unless="it is a heading")


def dated_notes(axis: Axis) -> Iterator[Finding]:
    """A footnote such as ``© The office, 2025``, split at its comma."""
    numbered = sum(bool(_NUMBERED.match(item.name)) for item in axis.items[:100])
    for item in axis.open:
        (row,), name = item.rows, item.name
        if item.value is None or not 1780 <= item.value < 2100 or not has_only_years(row):
            continue
        is_long = name.count(" ") >= 6
        if (
            _NOTE_MARK.match(name)
            or "dated" in item.says.kinds
            or _ENDS_IN_A_DAY.fullmatch(name[:300])
            or (is_long and (row.is_prose or row.after_blank))
            or (_NUMBERED.match(name) and numbered < 3 and item is axis.items[-1] and is_long)
        ):
            yield Finding(item, "may be a note that ends in a year", kind="stray")


def _fault(axis: Axis, item: Item) -> Finding:
    assert item.fault is not None
    column, cell = item.fault
    in_part = item.value is not None  # the row has figures in other columns
    what = f"in column {axis.layout.describe(column)}" if in_part else "for its votes"
    if isinstance(cell, Formula):
        why = (
            f"has the formula {shown(str(cell))} {what}, with no stored value; open the workbook "
            "in a spreadsheet program and save it"
        )
        return Finding(item, why, "unsettled", "fault")
    if is_figure(cell):
        why = f"has negative votes ({cell!s:.30}); check the columns that were chosen"
        return Finding(item, why, "unsettled", "fault")
    if is_labelled_note(item.rows[0]):
        return Finding(item, "is a note", kind="fault")
    if not item.name and not in_part:
        return Finding(item, "has neither a name nor a figure", kind="fault")
    if is_nil(cell):
        return Finding(item, "has an empty vote cell", "empty", "fault")
    if is_missing(cell) or (in_part and is_placeholder(cell)):
        return Finding(item, f"has {shown(cell)}, a missing value, {what}", "empty", "fault")
    why = f"has {shown(cell)} {what}, which is not a number"
    why += "; correct it, or name it in missing= if it stands for an empty cell"
    if not in_part and is_worded(cell):
        why += ". If the line is a heading or a note, name it in header= or skip="
    return Finding(item, why, "unsettled", "fault")


def unusable_cells(axis: Axis) -> Iterator[Finding]:
    """An empty cell, text, a negative number, or a formula, where the votes should be."""
    for item in axis.counted:
        if item.fault is None:
            continue
        cell = item.fault[1]
        is_formula = isinstance(cell, Formula)
        if item.says.total and item.value is None and (cell == "" or is_formula):
            why = "is a total whose formula has no stored value" if is_formula else ""
            yield Finding(item, why or "is a total with no value", "drop", "fault")
        elif item.kept or not item.says.is_no_party:
            yield _fault(axis, item)


def text_columns(axis: Axis) -> Iterator[Finding]:
    for item in axis.counted:
        if item.fault is not None:
            yield Finding(item, "holds text, not numbers", kind="fault")


def tallies(axis: Axis) -> Iterator[Finding]:
    """Names that count voters or ballots, or repeat a part of another row, or group countries."""
    items, noun = axis.open, axis.noun
    is_their_name = len(items) > 2 and 10 * sum(x.says.tally for x in items) > 9 * len(items)
    for item in items:  # "Electorate 1", "Electorate 2" and so on are districts
        if item.says.tally and not is_their_name:
            yield Finding(item, "may count voters or ballots, not a party's votes", kind="tally")
        elif item.says.is_part:
            yield Finding(item, f"may be a part of another {noun}", kind="tally")
        elif "aggregate" in item.says.opens_with and "party" not in item.says.kinds:
            yield Finding(item, "may be a group of countries", kind="tally")
        elif "spoilt" in item.says.opens_with and item.value:
            why = "has a word for blank or void ballots in its name, and was counted"
            yield Finding(item, why, "note", "tally", unless="it is no party")
        elif "population" in item.says.is_only and len(items) > 1:
            why = "may count people, not a party's votes, and was counted"
            yield Finding(item, why, "note", "tally", unless="it is no party")


def percentages(axis: Axis) -> Iterator[Finding]:
    """Percentages among counts, or counts among percentages."""
    items = [item for item in axis.counted if item.value and not item.says.total]
    marked = [item for item in items if item.is_percentage]
    if axis.noun == "column" or 2 * len(marked) <= len(items):
        odd, why = marked, f"has a percentage, and other {axis.noun}s have not"
    else:
        odd = [item for item in items if not item.is_percentage]
        why = "has no percentage, and other rows have"
    for item in odd if len(odd) < len(items) else ():
        if axis.noun == "row":
            advice = f"{why}; write the column in one way, or name the line in skip="
            yield Finding(item, advice, "unsettled", "fault")
        elif not item.kept:
            yield Finding(item, why, kind="tally")


def marked_elsewhere(axis: Axis) -> Iterator[Finding]:
    """Rows with "Total" in a column of labels other than their name. Remarks do not count."""
    items = [item for item in axis.items if not item.skipped]
    filled: Counter[int] = Counter()
    marked: dict[int, list[tuple[Item, bool]]] = {}
    for item in items if axis.layout.width > 2 else ():
        for c, cell in enumerate(item.rows[0].cells):
            if c != axis.labels[0] and isinstance(cell, str) and cell and not cell.isdigit():
                filled[c] += 1
                if cell.count(" ") < 5 and (says := meaning(cell)).total:
                    marked.setdefault(c, []).append((item, says.grand_total or " " not in cell))
    for c, rows in marked.items():
        is_remarks = "note" in meaning(axis.layout.heading(c)).kinds or 2 * filled[c] < len(items)
        for item, is_plain in rows if len(rows) < len(items) else ():
            if not item.kept and (is_plain or not is_remarks):
                yield Finding(item, "is marked as a total in another column")


def nameless(axis: Axis) -> Iterator[Finding]:
    needs_names = axis.noun == "column" or not axis.request.adds_rows
    if needs_names and axis.noun == "row" and not any(item.name for item in axis.items):
        raise InputError(
            f"column {axis.layout.describe(axis.labels[0] or 0)} holds no names; choose another"
        )
    for item in axis.counted if needs_names else ():
        if not item.name and (axis.noun == "row" or item.value):
            why = "has votes but no name; unnamed= gives it one, and skip= leaves it out"
            yield Finding(item, why, "unsettled", "fault")


def near_duplicates(axis: Axis) -> Iterator[Finding]:
    """Names that differ only in case, width or a full stop, which splits one party into two."""
    first: dict[str, Item] = {}
    for item in axis.counted:
        key = unicodedata.normalize("NFKC", item.name).casefold().rstrip(". ")
        if (other := first.setdefault(key, item)) is not item:
            yield Finding(
                item, f"is spelled almost as {other}, and was counted apart", "note", "fault"
            )


def standing_apart(axis: Axis) -> Iterator[Finding]:
    """One of the last two rows, after the table's only empty line."""
    apart = [item for item in axis.items[1:] if item.rows[0].after_blank]
    if len(apart) == 1 and apart[0] in axis.items[2:][-2:] and apart[0] in axis.open:
        why = "stands apart from the table, and was read with it"
        yield Finding(apart[0], why, "note", unless="it is a note")


ROWS, COLUMNS, NAMES = "rows", "columns", "rows by name"

RULES: tuple[tuple[Rule, set[str]], ...] = (
    (second_header, {ROWS}),
    (dated_notes, {ROWS}),
    (unusable_cells, {ROWS}),
    (text_columns, {COLUMNS}),
    (totals.sole_total, {ROWS, COLUMNS, NAMES}),
    (tallies, {ROWS, COLUMNS, NAMES}),
    (percentages, {ROWS, COLUMNS}),
    (totals.total_beside_tallies, {ROWS, COLUMNS, NAMES}),
    (marked_elsewhere, {ROWS}),
    (totals.subtotals, {ROWS, COLUMNS, NAMES}),
    (totals.named_totals, {ROWS, COLUMNS, NAMES}),
    (totals.rounded_total, {ROWS}),
    (voters.by_their_figures, {ROWS, COLUMNS, NAMES}),
    (totals.near_total, {ROWS, COLUMNS, NAMES}),
    (reconcile, {ROWS, COLUMNS, NAMES}),
    (nameless, {ROWS, COLUMNS}),
    (near_duplicates, {NAMES}),
    (standing_apart, {ROWS}),
)


def review(axis: Axis, kind: str) -> None:
    """Apply every rule that is meant for this kind of axis."""
    for rule, kinds in RULES:
        for finding in list(rule(axis)) if kind in kinds else ():
            if finding.verdict == "note":
                axis.notes.append(finding)
            elif finding.item not in axis.found or finding.verdict == "unsettled":
                axis.found[finding.item] = finding


def findings_of(axes: Sequence[Axis]) -> list[Finding]:
    """All that was found. A total is left out unasked only if it is the one doubt about the sums:
    once other rows are skipped, it may not be recognised again."""
    found = [x for axis in axes for x in (*axis.found.values(), *axis.notes)]
    if not any(x.stops and x.kind in ("sum", "tally") for x in found):
        return found
    return [
        replace(x, verdict="skip") if (x.verdict, x.kind) == ("drop", "sum") else x for x in found
    ]


def rows_found(axis: Axis) -> set[Row]:
    return {row for item in axis.found for row in item.rows}
