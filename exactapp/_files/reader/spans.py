"""Names that stand in several columns under one heading, as parties do beside their alliances."""

from __future__ import annotations

from itertools import takewhile

from ..request import Request
from .cells import Row, fold
from .figures import is_figure
from .layout import Layout, heads_names
from .vocabulary import meaning

_WIDEST = 5  # columns under one heading


def _span(layout: Layout) -> list[int]:
    """The columns of a heading for names, and of the empty headings that follow it."""
    headings = layout.header.cells if layout.header else []
    for start, heading in enumerate(map(str, headings[:20])):
        if heads_names(heading) or "party" in meaning(heading).kinds:
            after = range(start + 1, min(start + _WIDEST, len(headings)))
            if empty := list(takewhile(lambda c: headings[c] == "", after)):
                return [start, *empty]
    return []


def _last_filled(row: Row, span: list[int]) -> int:
    return next((c for c in reversed(span) if row.get(c) != ""), span[-1])


def _is_scattered(rows: list[Row], span: list[int], request: Request) -> bool:
    """Whether the parties' names stand in different columns, and no one column would serve."""
    places = {row: _last_filled(row, span) for row in rows if row.has_figures}
    if any(is_figure(row.get(c)) for row in places for c in span):
        return False
    names = {row: row.text(c) for row, c in places.items()}
    says = {row: meaning(name) for row, name in names.items() if name}
    parties = [row for row, x in says.items() if not x.is_no_party and not x.perhaps_total]
    may_repeat = request.repeated or request.name is not None
    for column in span:
        cells = [row.text(column) for row in parties]
        if all(cells) and (may_repeat or len(set(cells)) == len(cells)):
            return False
    return len({places[row] for row in parties}) > 1


def gather_names(
    layout: Layout, every_row: list[Row], request: Request, notices: list[str]
) -> int | None:
    """If the names are scattered, move each row's last one into one column, and return that."""
    if layout.header is None or request.parties is not None or request.where:
        return None
    if not (span := _span(layout)):
        return None
    heading, last = layout.heading(span[0]), span[-1]
    is_meant = request.name in (None, span[0]) or fold(request.name) == fold(heading)
    if not is_meant or not _is_scattered(layout.rows, span, request):
        return None
    for row in every_row:
        if row.line > layout.header.line and row.has_figures and len(row.cells) > last:
            at = _last_filled(row, span)
            row.cells[at], row.cells[last] = row.cells[last], row.cells[at]
    notices.append(
        f"no one column holds all the names, so each row's name is its last text in columns "
        f"{layout.describe(span[0])} to {last}"
    )
    return last
