"""Tables as plain text, HTML, Markdown, CSV and JSON."""

from __future__ import annotations

import csv
import html
import io
import json
import re
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from .._input.scalars import is_sympy
from .approximation import Approximation
from .cells import Style, exact_text, is_text

if TYPE_CHECKING:
    from .table import Table

_SHOWN_ROWS = 120


def _one_line(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+", " ", text)


def _is_text_column(table: Table, c: int) -> bool:
    return any(isinstance(row[c], str) for row in table.rows)


def _shown_rows(table: Table, whole: bool) -> tuple[list[int], list[str]]:
    """The rows that a display shows, and a note if that is not all of them."""
    count, half = len(table.rows), _SHOWN_ROWS // 6
    if whole or count <= _SHOWN_ROWS:
        return list(range(count)), []
    note = f"The first and last {half} of {count:,} rows are shown; to_text() gives them all."
    return [*range(half), *range(count - half, count)], [note]


def text(table: Table, style: Style, *, whole: bool = True) -> str:
    rows, cut = _shown_rows(table, whole)
    columns = []
    for c, name in enumerate(table.columns):
        plain = " " if any((r, c) in table.ties for r in rows) else ""
        cells = [_one_line(name) + plain] + [
            _one_line(style.show(table.rows[r][c])) + ("*" if (r, c) in table.ties else plain)
            for r in rows
        ]
        width = max(map(len, cells))
        justify = str.ljust if _is_text_column(table, c) else str.rjust
        columns.append([justify(cell, width) for cell in cells])
    lines = ["  ".join(line).rstrip() for line in zip(*columns)]
    return "\n".join(filter(None, [_one_line(table.caption), *lines, *table._notes(), *cut]))


def _html_text(words: str) -> str:
    """The classes keep MathJax from reading ``$`` and ``\\(`` in users' text."""
    return f'<span class="tex2jax_ignore mathjax_ignore">{html.escape(words)}</span>'


def _html_cell(x: Any, style: Style, tied: bool) -> str:
    mark = "<sup>*</sup>" if tied else ""
    if is_text(x):
        return f'<td style="text-align:left">{_html_text(exact_text(x))}{mark}</td>'
    short, exact = style.show(x), exact_text(x)
    if is_sympy(x) and short == exact:
        return rf"<td>\({html.escape(style.show(x, math=True))}\){mark}</td>"
    title = "" if short == exact else f' title="{html.escape(exact)}"'
    return f"<td{title}>{html.escape(short)}{mark}</td>"


def to_html(table: Table) -> str:
    style = Style("auto")
    rows, cut = _shown_rows(table, whole=False)
    head = "".join(
        f'<th style="text-align:{"left" if _is_text_column(table, c) else "right"}">'
        f"{_html_text(name)}</th>"
        for c, name in enumerate(table.columns)
    )
    body = "".join(
        "<tr>{}</tr>".format(
            "".join(_html_cell(x, style, (r, c) in table.ties) for c, x in enumerate(table.rows[r]))
        )
        for r in rows
    )
    notes = [*table._notes(), *cut]
    if ">≈ " in body:
        notes.append(
            "≈ marks a rounded value; point at it, or index the result, for the exact one."
        )
    return (
        f"<div>{_html_text(table.caption)}</div>"
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        + "".join(f"<div><small>{_html_text(note)}</small></div>" for note in notes)
    )


def markdown(table: Table, style: Style) -> str:
    def escape(words: str) -> str:
        words = html.escape(_one_line(words), quote=False)
        return re.sub(r"([\\`*_\[\]|$~#])", r"\\\1", words)

    rule = [":--" if _is_text_column(table, c) else "--:" for c in range(len(table.columns))]
    rows = [
        [escape(style.show(x) + "*" * ((r, c) in table.ties)) for c, x in enumerate(row)]
        for r, row in enumerate(table.rows)
    ]
    grid = "\n".join(f"| {' | '.join(row)} |" for row in [map(escape, table.columns), rule, *rows])
    return "\n\n".join([grid, *map(escape, table._notes())])


def with_tie_column(table: Table) -> tuple[list[str], list[list[Any]]]:
    """Columns and rows for formats that cannot mark a cell: ties get a column."""
    if not table.ties:
        return list(table.columns), [list(row) for row in table.rows]
    tied = {r for r, _ in table.ties}
    return [*table.columns, "tie"], [[*row, r in tied] for r, row in enumerate(table.rows)]


def to_csv(table: Table) -> str:
    def cell(x: Any) -> str:
        words = exact_text(x)
        live = words.lstrip().startswith(("=", "+", "-", "@")) or words.startswith(("\t", "\r"))
        return "'" + words if live and not isinstance(x, int | mpq) else words

    columns, rows = with_tie_column(table)
    lines = []
    for row in [columns, *rows]:
        out = io.StringIO()
        csv.writer(out).writerow(map(cell, row))  # its own line end makes it quote CR and LF
        lines.append(out.getvalue().removesuffix("\r\n"))
    return "\n".join(lines) + "\n"


def to_json(table: Table) -> str:
    def cell(x: Any) -> Any:
        if isinstance(x, tuple):
            return [cell(part) for part in x]
        if isinstance(x, Approximation):
            return dict(zip(("approximately", "error", "kind"), (*x._printed(), x.kind)))
        return x if is_text(x) or (isinstance(x, int) and abs(x) < 2**53) else exact_text(x)

    document = {
        "format": "exactapp-table",
        "version": 1,
        "caption": table.caption,
        "columns": table.columns,
        "rows": cell(table.rows),
        "ties": sorted(table.ties),
        "notes": table.notes,
    }
    return json.dumps(document, ensure_ascii=False)
