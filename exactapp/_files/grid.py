"""A CSV, TSV or xlsx file as rows of cells."""

from __future__ import annotations

import codecs
import csv
import io
import os
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable
from typing import Any, NamedTuple

from .._errors import ExactappError, InputError, TooLargeError, listed, nearest, optional, shown
from .._input.scalars import read_number
from .figures import is_figure

MAX_BYTES = 10 * 2**20
MAX_UNPACKED = 50 * 2**20
MAX_CELLS = 2 * 10**6

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850")
_DELIMITERS = "\t;|,"
_RIVAL = re.compile(r'[;\t|][ "]{0,9}\d|\d[ "]{0,9}[;\t|]')


class Row(NamedTuple):
    line: int
    cells: list[Any]  # trimmed text, or an exact number from a spreadsheet

    def get(self, column: int) -> Any:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Any]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def has_figures(self) -> bool:
        filled = self.filled
        return len(filled) > 1 and any(map(is_figure, filled))


def clean(text: str) -> str:
    text = re.sub("[\ufeff\u200b\u200e\u200f\u2060\x1a]", "", text)
    return " ".join(unicodedata.normalize("NFC", text).split())


def _code_page(data: bytes, notices: list[str]) -> str:
    """Text that is not UTF-8, if the Western and Central European code pages read it alike."""
    readings = {page: data.decode(page, "replace") for page in _CODE_PAGES}
    western = readings["cp1252"]
    # Other code pages keep letters where these two have punctuation, or use no ASCII letters.
    odd = r"\ufffd|[šŠžŽ]|[^\x00-\x7f\xa0]{3}|[^\W\d][€‚„…†‡‰‹“”•™›\x80-\x9f]|[€‚…†‡‰•™][^\W\d]"
    doubts = [k for k, (a, b) in enumerate(zip(western, readings["cp1250"])) if a != b]
    doubts += [match.start() for match in re.finditer(odd, western)]
    if not doubts:
        notices.append(
            "the file is not UTF-8, and was read as Windows-1252; encoding= changes that"
        )
        return western
    at = min(doubts)
    samples = (
        f'encoding="{page}" gives {clean(text[max(0, at - 10) : at + 12])!r}'
        for page, text in readings.items()
    )
    line = data.count(b"\n", 0, at) + 1
    raise InputError(f"line {line} is not UTF-8, so name its code page: {'; '.join(samples)}")


def _decode(data: bytes, encoding: str | None, notices: list[str]) -> str:
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and 8 * data.count(0) > len(data):
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f'unknown encoding {shown(encoding)}; try "cp1252" or "utf-8"') from None
    except UnicodeError:
        if encoding:
            raise InputError(
                f"the file is not {encoding} text; give the right encoding=, or save it as UTF-8"
            ) from None
        text = _code_page(data, notices)
    if "\0" in text:
        raise InputError(
            "the file holds NUL bytes, so it is not text; save the table as CSV, TSV or xlsx"
        )
    return text


def _reader(text: str, delimiter: str) -> Any:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _split(text: str, delimiter: str) -> list[Row]:
    reader = _reader(text, delimiter)
    swallowed = re.compile(rf"{re.escape(delimiter)}\d[\d .]{{0,40}}[\r\n{re.escape(delimiter)}]")
    rows, line = [], 1
    try:
        for cells in reader:
            if any(swallowed.search(x) for x in cells if "\n" in x or "\r" in x):
                raise csv.Error("a quoted cell runs on into the next rows")
            rows.append(Row(line, list(map(clean, cells))))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line} is not valid CSV: {error}; check its quotes") from None
    return rows


def _delimiter(text: str) -> str:
    """The one that gives the most rows with figures. A comma may be part of a figure, so a
    row counts for it only if no other delimiter stands beside a digit."""
    sample = text[:50_000]

    def score(delimiter: str) -> int:
        return sum(
            Row(0, list(map(clean, cells))).has_figures
            and not (delimiter == "," and any(_RIVAL.search(x.strip()) for x in cells))
            for cells in _reader(sample, delimiter)
        )

    return max(_DELIMITERS, key=score)


def _text_rows(text: str, delimiter: str | None) -> list[Row]:
    if hint := re.match(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', text):  # Excel's own first line
        text, delimiter = text[hint.end() :], delimiter or hint[1]
    delimiter = _delimiter(text) if delimiter is None else delimiter
    if not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f'delimiter must be one character, such as ";", not {shown(delimiter)}')
    _allow_cells(text.count(delimiter) + max(text.count("\n"), text.count("\r")))
    return _split(text, delimiter)


def _allow_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise TooLargeError(f"the table is past the limit of {MAX_CELLS:,} cells; export a part")


def _sheet_rows(values: Iterable[tuple[Any, ...]]) -> list[Row]:
    rows, count = [], 0
    for line, cells in enumerate(values, 1):
        _allow_cells(count := count + len(cells) + 1)
        if any(x is not None for x in cells):
            exact = [
                read_number(x, f"line {line}") if type(x) in (int, float) else clean(str(x or ""))
                for x in cells
            ]
            rows.append(Row(line, exact))
    width = max((len(row.cells) for row in rows), default=0)
    _allow_cells(width * len(rows))
    return [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _workbook_rows(data: bytes, sheet: str | int | None) -> list[Row]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            raise TooLargeError(
                f"the workbook unpacks to more than the limit of {MAX_UNPACKED >> 20} MiB; "
                "save the vote table alone"
            )
    book = optional("openpyxl", "xlsx").load_workbook(
        io.BytesIO(data), read_only=True, data_only=True
    )
    pages = {page.title: page for page in book.worksheets}
    if sheet is not None:
        title = dict(enumerate(pages)).get(sheet, sheet) if isinstance(sheet, int) else sheet
        if title not in pages:
            raise InputError(
                f"there is no sheet {shown(sheet)}.{nearest(str(sheet), pages)} "
                f"The sheets are {listed(map(shown, pages))}"
            )
        pages = {title: pages[title]}
    tables = {}
    for title, page in pages.items():
        page.reset_dimensions()  # the size that a file declares is often wrong
        rows = _sheet_rows(page.iter_rows(values_only=True))
        if any(row.has_figures for row in rows):
            tables[title] = rows
    if len(tables) > 1:
        raise InputError(
            f"the sheets {listed(map(shown, tables))} hold figures; choose with sheet="
        )
    return next(iter(tables.values()), [])


def _contents(source: Any) -> bytes | str:
    try:
        if hasattr(source, "read"):
            data = source.read(MAX_BYTES + 1)
        elif isinstance(source, str | os.PathLike):
            with open(os.path.expanduser(source), "rb") as file:
                data = file.read(MAX_BYTES + 1)
        else:
            raise InputError(f"give the path of a file, or an open file, not {shown(source)}")
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {shown(str(source))}: {cause}; check the path") from None
    if len(data) > MAX_BYTES:
        raise TooLargeError(f"the file is past the limit of {MAX_BYTES >> 20} MiB; export a part")
    return data


def read_rows(
    source: Any, encoding: str | None, delimiter: str | None, sheet: Any, notices: list[str]
) -> list[Row]:
    """The rows that are not empty. The contents decide the format, not the file's name."""
    data = _contents(source)
    if isinstance(data, bytes) and data.startswith((b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b")):
        raise InputError("this is an xls, PDF, gzip or encrypted file; save it as xlsx or CSV")
    if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
        if encoding or delimiter:
            raise InputError("this is a workbook; leave out encoding= and delimiter=")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # openpyxl remarks on styles and extensions
                rows = _workbook_rows(data, sheet)
        except ExactappError:
            raise
        except Exception as error:  # a damaged workbook fails in many ways, in several libraries
            raise InputError(
                f"this is not a readable xlsx workbook ({shown(error)}); save it as xlsx or CSV"
            ) from error
    elif sheet is not None:
        raise InputError("this is a text file, which has no sheets; leave out sheet=")
    else:
        text = data if isinstance(data, str) else _decode(data, encoding, notices)
        rows = _text_rows(text.lstrip("\ufeff"), delimiter)
    return [row for row in rows if row.filled]
