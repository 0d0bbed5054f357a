"""The votes that a command is given: numbers, a file, or a shipped election."""

from __future__ import annotations

import io
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterable
from functools import cache
from typing import Any, TypeAlias

import exactapp as ea

from .._errors import InputError, nearest, one_of, shown
from .._files.elections import DistrictElection
from .._files.request import Request, Source
from .._files.votes import Votes, VotesByDistrict
from . import values
from .parser import DISTRICT_LISTS, DISTRICT_OPTIONS, DISTRICT_SWITCHES, FILE_LISTS, FILE_OPTIONS

Keywords: TypeAlias = dict[str, Any]
"""Flags as the keywords of a call, which checks their values."""

Input: TypeAlias = list[str] | dict[str, str] | Votes | VotesByDistrict | DistrictElection

_NUMBER = re.compile(r"(.*=)?[-+]?[\d.][\d./eE%+-]*")


def given(args: Namespace, flags: Iterable[str]) -> Keywords:
    """Those of the flags that the user gave."""
    keys = (flag.replace("-", "_") for flag in flags)
    return {key: value for key in keys if (value := getattr(args, key, None)) is not None}


def district_flags(args: Namespace) -> Keywords:
    return given(args, DISTRICT_OPTIONS | DISTRICT_LISTS | DISTRICT_SWITCHES)


def _conditions(words: list[str]) -> dict[str | int, list[str]]:
    where: dict[str | int, list[str]] = {}
    for word in words:
        column, equals, value = word.partition("=")
        if not equals:
            raise InputError(f"--where takes COLUMN=VALUE, not {shown(word)}")
        where.setdefault(values.position(column), []).append(value)
    return where


def _reader_options(options: Keywords) -> Keywords:
    for option in {"name", "district", "sheet"} & set(options):
        options[option] = values.position(options[option])
    for option in {"skip", "keep"} & set(options):
        options[option] = values.lines(options[option])
    if "header" in options:
        lines = values.lines([options["header"]])
        header = lines if len(lines) > 1 else lines[0]
        options["header"] = False if str(header).lower() in {"none", "false"} else header
    if "fill" in options:
        one_of(options["fill"].lower(), ("true", "false"), "--fill")
        options["fill"] = options["fill"].lower() == "true"
    if options.get("delimiter") in {"\\t", "tab"}:
        options["delimiter"] = "\t"
    return options | {"where": _conditions(options.get("where", []))}


def _read_file(path: str, args: Namespace, options: Keywords) -> Votes | VotesByDistrict:
    from .._files.reader.cells import fold
    from .._files.reader.grid import contents, read_rows

    if path == "-" and sys.stdin is None:
        raise InputError("there is no standard input to read; give the path of a file")
    data = contents(getattr(sys.stdin, "buffer", sys.stdin) if path == "-" else path)

    def source() -> Source:
        return io.BytesIO(data) if isinstance(data, bytes) else io.StringIO(data, newline="")

    @cache
    def top_cells() -> set[str]:
        how: Keywords = {key: options.get(key) for key in ("encoding", "delimiter", "sheet")}
        rows = read_rows(source(), Request(**how), [])
        return {fold(cell) for row in rows[:200] for cell in row.cells}

    options = _reader_options(options)
    if args.command == "apportion" and args.seats_column and not args.seats_file:
        options["seats"] = args.seats_column
    if "votes" in options:  # of a repeated --votes the last counts
        options["votes"] = options["votes"][-1:]
    for option in {"votes", "parties", "districts", "seats"} & set(options):
        options[option] = values.columns(options[option], lambda text: fold(text) in top_cells())
    if len(votes := options.get("votes", ())) == 1 and isinstance(votes[0], str | int):
        options["votes"] = votes[0]
    return (ea.read_districts if district_flags(args) else ea.read_votes)(source(), **options)


def election_names() -> tuple[str, ...]:
    return ea.election_names() + ea.election_names(districts=True)


def _refuse_mistyped_election(word: str) -> None:
    if word == "-" or os.path.exists(os.path.expanduser(word)) or re.search(r"[./\\]", word):
        return
    names = election_names()
    containing = [name for name in names if word.casefold() in name]
    hint = nearest(word, names) or (f" Did you mean {containing[-1]!r}?" if containing else "")
    raise InputError(
        f"there is no file or election {shown(word)}.{hint} 'exactapp elections' lists the names"
    )


def read_input(args: Namespace) -> Input:
    options = given(args, [*FILE_OPTIONS, *FILE_LISTS, "district", "districts"])
    words: list[str] = args.input
    alone = len(words) == 1 and not _NUMBER.fullmatch(words[0])
    if alone and (os.path.exists(words[0]) or words[0] not in election_names()):
        _refuse_mistyped_election(words[0])
        return _read_file(words[0], args, options)
    if options:
        raise InputError(f"--{next(iter(options))} is for reading a file; leave it out")
    if alone:
        return ea.load_election(words[0])
    if not any("=" in word for word in words):
        return words
    pairs = [word.rpartition("=")[::2] for word in words]
    if not all(name for name, _ in pairs) or len(dict(pairs)) < len(pairs):
        raise InputError("give every party its own name, as in A=12 B=7, or name none")
    return dict(pairs)


def read_seats_file(args: Namespace, districts: Iterable[str]) -> Votes:
    """The districts' sizes. Small numbers often add up by chance, so each district is kept."""
    columns = [values.position(word) for word in args.seats_column or ()]
    try:
        return ea.read_votes(args.seats_file, 0, columns or None, keep=list(districts))
    except InputError as error:
        cause = str(error).replace("keep= names", "the votes have the district")
        cause = cause.replace("votes=", "--seats-column ").replace("  ", " ")
        raise InputError(f"in --seats-file, {cause}") from None
