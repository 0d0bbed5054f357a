"""``read_votes`` and ``read_districts``: a published table in, exact votes out."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._input.notices import warn
from .._results.storage.provenance import public_call
from .request import (
    Column,
    Columns,
    DecimalMark,
    EmptyRule,
    Lines,
    RepeatRule,
    Request,
    Source,
    Where,
)
from .votes import Votes, VotesByDistrict

if TYPE_CHECKING:
    from .reader.table import Reading


def _read(source: Source, request: Request) -> Reading:
    from .reader.table import read_table

    reading = read_table(source, request)
    for notice in reading.notices:
        warn(notice)
    return reading


@public_call
def read_votes(
    source: Source,
    name: Column | None = None,
    votes: Columns | None = None,
    where: Where | None = None,
    *,
    parties: Columns | None = None,
    fill: bool | None = None,
    header: int | bool | None = None,
    skip: Lines | None = None,
    keep: Lines | None = None,
    decimal: DecimalMark | None = None,
    empty: EmptyRule | None = None,
    repeated: RepeatRule | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | int | None = None,
) -> Votes:
    r"""Read a CSV, TSV or xlsx table as a mapping from name to exact votes.

    Titles, footnotes and a total are left out, with a warning that is also kept in ``.notices``.
    If rows may be subtotals, or count voters or ballots, it raises one ``InputError`` that lists
    them all and ends with the options to paste. Files are limited to 10 MiB, 50 MiB unpacked, and
    two million cells.

    Parameters
    ----------
    source
        A path, or an open file.
    name, votes
        The two columns, by heading or 0-based position. Needed if there are several of a kind.
        Several columns in ``votes`` are added up: a list, a ``range``, or a ``slice`` of headings
        with both ends included.
    parties
        In place of ``votes``: columns that each hold one party. They are summed over the rows.
    where
        Keeps the rows with a value, or one of several, in a column: ``{"YEAR": 2022}``.
    fill
        Whether an empty or merged cell in a ``where`` column repeats the cell above.
    header
        The header's line, counted from 1; True for the first line; False if there is none.
    skip, keep
        Lines, by number or by a cell's text, to leave out, or to count as parties. Among several
        columns, a heading or ``"column 3"`` names a column.
    decimal
        The decimal mark, ``"."`` or ``","``.
    empty, repeated
        ``empty="zero"`` or ``"skip"`` for empty vote cells; ``repeated="sum"`` adds equal names.
    encoding, delimiter, sheet
        The code page and the delimiter of a text file, or the sheet of a workbook.

    >>> import io
    >>> table = io.StringIO("Election\nParty;Votes\nRed;1.234.567\nBlue;765.433\n")
    >>> dict(ea.read_votes(table))
    {'Red': 1234567, 'Blue': 765433}
    >>> table = io.StringIO("District,Red,Blue\nNorth,510,320\nSouth,270,440\n")
    >>> dict(ea.read_votes(table, parties=slice("Red", "Blue")))
    {'Red': 780, 'Blue': 760}
    """
    request = Request(
        name=name,
        votes=votes,
        parties=parties,
        where={} if where is None else where,
        fill=fill,
        header=header,
        skip=skip,
        keep=keep,
        decimal=decimal,
        empty=empty,
        repeated=repeated,
        encoding=encoding,
        delimiter=delimiter,
        sheet=sheet,
    )
    reading = _read(source, request)
    return Votes(reading.votes[""], reading.notices, reading.left_out)


@public_call
def read_districts(
    source: Source,
    *,
    district: Column | None = None,
    name: Column | None = None,
    votes: Columns | None = None,
    parties: Columns | None = None,
    districts: Columns | None = None,
    seats: Columns | None = None,
    where: Where | None = None,
    fill: bool | None = None,
    header: int | bool | None = None,
    skip: Lines | None = None,
    keep: Lines | None = None,
    decimal: DecimalMark | None = None,
    empty: EmptyRule | None = None,
    repeated: RepeatRule | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | int | None = None,
) -> VotesByDistrict:
    r"""Read a table as a mapping from each district to its votes.

    The table has one of three shapes:

    ==========================================  ==============================
    ``district=column, parties=columns``        a row for each district
    ``name=column, districts=columns``          a row for each party
    ``district=column, name=..., votes=...``    a row for each pair
    ==========================================  ==============================

    ``seats`` names the column with each district's size (with ``districts``, the row), which goes
    to ``.seats``; several are added up. ``fill`` also applies to the column of districts. The
    other options, the doubts and the limits are those of ``read_votes``.

    >>> import io
    >>> table = io.StringIO("District,Seats,Red,Blue\nNorth,5,510,320\nSouth,4,270,440\n")
    >>> votes = ea.read_districts(table, parties=["Red", "Blue"], seats="Seats")
    >>> votes["South"]["Blue"], votes.totals["Red"], votes.seats
    (440, 780, {'North': 5, 'South': 4})
    """
    request = Request(
        by_district=True,
        district=district,
        name=name,
        votes=votes,
        parties=parties,
        districts=districts,
        seats=seats,
        where={} if where is None else where,
        fill=fill,
        header=header,
        skip=skip,
        keep=keep,
        decimal=decimal,
        empty=empty,
        repeated=repeated,
        encoding=encoding,
        delimiter=delimiter,
        sheet=sheet,
    )
    reading = _read(source, request)
    return VotesByDistrict(reading.votes, reading.seats, reading.notices, reading.left_out)
