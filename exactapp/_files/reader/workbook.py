"""An xlsx workbook as rows of cells."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import Protocol

from ..._errors import ExactappError, InputError, TooLargeError, listed, nearest, optional, shown
from ..._input.scalars import read_number
from .cells import Row, allow_cells, clean
from .figures import Cell, Formula

MAX_UNPACKED = 50 * 2**20

_FORMULA = re.compile(rb"<(?:\w{1,9}:)?f[ >/]")


class _SheetCell(Protocol):
    value: object
    data_type: str


class _Sheet(Protocol):
    def reset_dimensions(self) -> None: ...

    def iter_rows(self) -> Iterator[tuple[_SheetCell, ...]]: ...


def _has_formulas(data: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            raise TooLargeError(
                f"the workbook unpacks to more than the limit of {MAX_UNPACKED >> 20} MiB; "
                "save the vote table alone"
            )
        parts = [name for name in archive.namelist() if name.endswith(".xml")]
        return any(_FORMULA.search(archive.read(name)) for name in parts)


def _sheets(data: bytes, *, values: bool) -> dict[str, _Sheet]:
    openpyxl = optional("openpyxl", "xlsx")
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the size that a file declares is often wrong
    return {sheet.title: sheet for sheet in book.worksheets}


def _cell(stored: _SheetCell, typed: _SheetCell | None, line: int) -> Cell:
    value = stored.value
    if type(value) in (int, float):
        return read_number(value, f"line {line}")
    if value is None and typed and typed.data_type == "f" and stored.data_type != "str":
        return Formula(getattr(typed.value, "text", typed.value) or "=")  # "str" is a stored ""
    return clean(str(value or ""))


def _rows(values: _Sheet, formulas: _Sheet | None, used: int) -> tuple[list[Row], int]:
    """The rows of a sheet, and the count of cells that the workbook has had so far."""
    rows: list[Row] = []
    as_typed: Iterable[Iterable[_SheetCell | None] | None]
    as_typed = formulas.iter_rows() if formulas else repeat(None)
    for line, (stored, typed) in enumerate(zip(values.iter_rows(), as_typed), 1):
        allow_cells(used := used + len(stored) + 1)
        cells = [_cell(x, y, line) for x, y in zip(stored, typed or repeat(None))]
        if any(cell != "" for cell in cells):
            rows.append(Row(line, cells, after_blank=bool(rows) and rows[-1].line < line - 1))
    width = max((len(row.cells) for row in rows), default=0)
    allow_cells(width * len(rows))
    for row in rows:
        row.cells += [""] * (width - len(row.cells))
    return rows, used


def _table(data: bytes, sheet: str | int | None) -> list[Row]:
    formulas = _sheets(data, values=False) if _has_formulas(data) else {}
    sheets = _sheets(data, values=True)
    titles = list(sheets)
    if sheet is not None:
        title = dict(enumerate(titles)).get(sheet) if isinstance(sheet, int) else sheet
        if title not in titles:
            raise InputError(
                f"there is no sheet {shown(sheet)}.{nearest(str(sheet), titles)} "
                f"The sheets are {listed(map(shown, titles))}"
            )
        titles = [str(title)]
    tables, used = {}, 0
    for title in titles:
        rows, used = _rows(sheets[title], formulas.get(title), used)
        if any(row.has_figures for row in rows):
            tables[title] = rows
    if len(tables) > 1:
        raise InputError(
            f"the sheets {listed(map(shown, tables))} hold figures; choose with sheet="
        )
    return next(iter(tables.values()), [])


def workbook_rows(data: bytes, sheet: str | int | None) -> list[Row]:
    """The rows of the sheet that is asked for, or of the only one with figures."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles and extensions
            return _table(data, sheet)
    except ExactappError:
        raise
    except Exception as error:  # a damaged workbook fails in many ways, in several libraries
        raise InputError(
            f"this is not a readable xlsx workbook ({shown(error)}); save it as xlsx or CSV"
        ) from None
