"""Tables as data: CSV, JSON and pandas."""

from __future__ import annotations

import csv
import io
import json
from fractions import Fraction
from typing import TYPE_CHECKING

from gmpy2 import mpq

from ..._errors import optional
from ..approximation import Approximation
from ..cells import Cell, is_text
from ..digits import exact_text
from ..tabular import Tabular

if TYPE_CHECKING:
    import pandas

JSON_FORMAT, JSON_VERSION = "exactapp-table", 1


def _with_tie_column(table: Tabular) -> tuple[list[str], list[list[Cell]]]:
    """Columns and rows for formats that cannot mark a cell: ties get a column."""
    if not table.ties:
        return list(table.columns), [list(row) for row in table.rows]
    tied = {r for r, _ in table.ties}
    return [*table.columns, "tie"], [[*row, r in tied] for r, row in enumerate(table.rows)]


def to_csv(table: Tabular) -> str:
    def cell(x: Cell) -> str:
        words = exact_text(x)
        live = words.lstrip().startswith(("=", "+", "-", "@")) or words.startswith(("\t", "\r"))
        return "'" + words if live and not isinstance(x, int | mpq) else words

    columns, rows = _with_tie_column(table)
    lines = []
    for row in [columns, *rows]:
        out = io.StringIO()
        csv.writer(out).writerow(map(cell, row))  # its own line end makes it quote CR and LF
        lines.append(out.getvalue().removesuffix("\r\n"))
    return "\n".join(lines) + "\n"


def to_json(table: Tabular) -> str:
    def cell(x: Cell) -> object:
        if isinstance(x, tuple):
            return [cell(part) for part in x]
        if isinstance(x, Approximation):
            return dict(zip(("approximately", "error", "kind"), (*x._printed(), x.kind)))
        return x if is_text(x) or (isinstance(x, int) and abs(x) < 2**53) else exact_text(x)

    document = {
        "format": JSON_FORMAT,
        "version": JSON_VERSION,
        "caption": table.caption,
        "columns": table.columns,
        "rows": cell(table.rows),
        "ties": sorted(table.ties),
        "notes": table.notes,
    }
    return json.dumps(document, ensure_ascii=False)


def to_pandas(table: Tabular) -> pandas.DataFrame:
    pandas = optional("pandas", "pandas")

    def cell(x: Cell) -> object:
        if isinstance(x, tuple):
            return tuple(map(cell, x))
        return Fraction(int(x.numerator), int(x.denominator)) if isinstance(x, mpq) else x

    (first, *columns), rows = _with_tie_column(table)
    index = pandas.Index([cell(row[0]) for row in rows], name=first, tupleize_cols=False)
    data = [[cell(x) for x in row[1:]] for row in rows]
    return pandas.DataFrame(data, index=index, columns=columns, dtype=object)
