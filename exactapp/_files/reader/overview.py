"""Shows a table's columns, where the reader cannot tell which are meant."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from ..._errors import printable
from ..request import Request
from .columns import Survey
from .figures import Value, is_nil, sum_of_cells, value_of, written
from .layout import joined, stacked
from .options import literal
from .vocabulary import meaning

_MOST_COLUMNS = 70
_SHAPES = {  # by whether the districts are kept apart
    False: """\
  name=___, votes=___    a row for each party (with repeated="sum", for each party and district)
  parties=[___]          a column for each party
  name=___, votes=[___]  a column for each district""",
    True: """\
  district=___, parties=[___]        a column for each party
  name=___, districts=[___]          a column for each district
  district=___, name=___, votes=___  a row for each party and district""",
}


def _cut(text: str, most: int) -> str:
    """The start and the end of a text, since long headings often differ only at the end."""
    text = printable(text)
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most + most // 2 :]}"


def _facts(survey: Survey, column: int) -> tuple[str, str, str]:
    """A column's kind, its sum and a sample."""
    cells = [row.get(column) for row in survey.layout.rows if row.has_figures]
    sample = next((x for x in cells if x != ""), "")
    sample = _cut(sample if isinstance(sample, str) else written(sample), 16)
    if column not in survey.all_numbers:
        return "text" if sample else "empty", "", sample
    total = sum_of_cells(cells)
    kind = "unstored formula" if column in survey.formulas else "number"
    return kind, "?" if total is None else _cut(written(total), 16), sample


def overview(survey: Survey, request: Request, room: int) -> str:
    """A line for each column, and the shapes of a call. To fit in ``room`` characters, it gives up
    the alignment, then the middle of long headings, and then the columns in the middle."""
    layout, closing = survey.layout, "Sums include rows of totals. Fill the blanks in one shape:\n"
    closing += _SHAPES[request.by_district]
    lines, above = layout.lines, layout.above
    if above and sum(above.get(c) != "" for c in survey.all_numbers) > 1:
        lines = [above, *lines]
        numbers = literal([line.line for line in lines])
        closing = f"These headings join the lines of header={numbers}. {closing}"
    headings = dict(enumerate(map(joined, stacked(lines)))) if lines else {}
    columns = list(range(layout.width))
    del columns[_MOST_COLUMNS - 5 : -5]
    facts = {c: _facts(survey, c) for c in columns}

    def listing(longest: int, is_aligned: bool) -> str:
        table = [("#", "heading", "kind", "sum", "sample")]
        table += [(str(c), _cut(headings.get(c, ""), longest), *facts[c]) for c in columns]
        widths = [max(map(len, cells)) * is_aligned for cells in zip(*table)]
        sides = str.rjust, str.ljust, str.ljust, str.rjust, str.ljust
        rows = ([pad(x, n) for pad, x, n in zip(sides, row, widths)] for row in table)
        text = "".join(("  " if is_aligned else "|").join(row).rstrip() + "\n" for row in rows)
        omitted = layout.width - len(columns)
        return text + f"{omitted:,} columns are not shown.\n" * bool(omitted) + closing

    for look in ((room, True), *((longest, False) for longest in (room, *range(120, 19, -4)))):
        if len(text := listing(*look)) <= room:
            return text
    while len(text := listing(20, False)) > room and len(columns) > 5:
        del columns[-6]
    return text


def _counts(survey: Survey, column: int) -> list[Value] | None:
    """The whole numbers in a column, row by row; None if it holds anything else."""
    counts = []
    for row in survey.layout.rows:
        cell = row.get(column)
        if is_nil(cell) or not row.has_figures:
            cell = "0"
        values = (value_of(cell, mark, row.line) for mark in ".," if len(str(cell)) < 30)
        if (count := next((x for x in values if x is not None and x % 1 == 0), None)) is None:
            return None
        counts.append(count)
    return counts


def _sums_among_columns(survey: Survey) -> Iterator[tuple[int, list[int]]]:
    """Each column that is headed as the total, with the neighbouring columns that it adds up in
    every row."""
    says = {c: meaning(survey.layout.heading(c)) for c in survey.all_numbers}
    totals = [c for c, x in says.items() if (x.total or "votes" in x.is_only) and not x.tally]
    counts = {c: x for c in says if totals and (x := _counts(survey, c)) is not None}
    for total in filter(counts.__contains__, totals[:10]):
        others = [c for c in counts if c not in totals]
        partial = [0, *accumulate(sum(counts[c]) for c in others)]
        wanted = sum(counts[total])
        start_of = {x: at for at, x in enumerate(partial)}
        for stop, reached in enumerate(partial):
            run = others[start_of.get(reached - wanted, stop) : stop]
            if len(run) > 1 and list(map(sum, zip(*(counts[c] for c in run)))) == counts[total]:
                yield total, run
                break


def proved_columns(survey: Survey, request: Request) -> tuple[str, dict[str, object]]:
    """A sentence about columns that add up to a stated total, and the options that read them. The
    sums cannot tell parties from districts, so there are options only if a column gives each row
    a name of its own, and its heading says which they are."""
    layout, found = survey.layout, list(_sums_among_columns(survey))
    if len(found) != 1:
        return "", {}
    ((total, run),) = found
    span = range(run[0], run[-1] + 1)
    is_unbroken = set(run).issuperset(
        c for c in span if c in survey.all_numbers or c in survey.text
    )
    columns = span if is_unbroken and len(span) > 4 else list(map(layout.handle, run))
    sentence = f" In every row, the columns {literal(columns):.300} add up to column {total}."
    labels = {*survey.text, 0} - {*run, total}
    labels = {c for c in labels if len({row.get(c) for row in survey.rows}) == len(survey.rows)}
    of_parties, of_districts = (bool(survey.headed(labels, x)) for x in ("party", "district"))
    is_of_votes = len(run) > 2 or "ballots" in meaning(layout.heading(total)).kinds
    if not is_of_votes or of_parties == of_districts:
        return sentence, {}
    option = "parties" if of_districts else "districts" if request.by_district else "votes"
    return sentence, {option: columns}
