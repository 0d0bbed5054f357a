"""What the reader's tests share."""

import io
import warnings

import openpyxl
import pytest

import exactapp as ea


def read(data, *columns, call=ea.read_votes, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return call(
            io.BytesIO(data.encode() if isinstance(data, str) else data), *columns, **options
        )


def refusal(data, **options):
    with pytest.raises(ea.InputError) as error:
        read(data, **options)
    return str(error.value)


def table(rows, header="Area,People"):
    """A table from "Name 12|Other name 7"."""
    return "\n".join([header, *(",".join(row.rsplit(" ", 1)) for row in rows.split("|"))]) + "\n"


def workbook(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(out)
    return out.getvalue()
