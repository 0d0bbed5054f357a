"""The command line."""

from __future__ import annotations

import argparse
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import exactapp as ea

from ._allocation.award import TIE_RULES
from ._errors import InputError, listed, one_of, shown
from ._results.cells import STYLES

_FILE_OPTIONS = {
    "name": "the column of names: a heading or 0-based position",
    "votes": "the column of votes",
    "fill": "'true' if an empty cell in a --where column repeats the one above, else 'false'",
    "header": "the header's line, or 'none'",
    "decimal": "the decimal mark, '.' or ','",
    "empty": "'zero' or 'skip' for empty vote cells",
    "repeated": "'sum' adds up rows with the same name",
    "encoding": "the code page, such as cp1252",
    "delimiter": "the character between cells",
    "sheet": "the sheet of a workbook",
}
_FILE_LISTS = {
    "where": "COLUMN=VALUE: keep only such rows",
    "skip": "a line, or a name, to leave out",
    "keep": "a line, or a name, to count as a party",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that -1/2 is a value

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")


def _parser() -> _Parser:
    parser = _Parser(prog="exactapp", description="Exact seat apportionment and its bias.")
    parser.add_argument("--version", action="version", version=f"exactapp {ea.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    summaries = {
        "apportion": "share out the seats of one house",
        "bias": "each party's exact mean excess over a period",
        "compare": "methods side by side: the period bias, or the seats if --seats is given",
        "verify": "recompute the paper's figures and formulas",
    }
    sub = {
        name: commands.add_parser(name, help=text, description=text)
        for name, text in summaries.items()
    }
    names = f"one of {', '.join(ea.methods.NAMES)}; droop is the unrounded V/(N + 1)"
    for name in ("apportion", "bias", "compare"):
        add = sub[name].add_argument
        add(
            "input",
            nargs="+",
            help="numbers (12, 2/5, 40%% or NAME=12), a CSV or xlsx file, or an election's name",
        )
        several: dict[str, Any] = {"action": "append", "default": []}
        again = "; may be repeated" if name == "compare" else ""
        add("--method", help=names + again, **several)
        add("--beta", help="the divisor method with d(n) = n - 1 + BETA" + again, **several)
        add("--gamma", help="the quota method with quota V/(N + GAMMA)" + again, **several)
        add("--ties", choices=TIE_RULES, default="lottery")
        if name != "bias":
            add("--seats", required=name == "apportion", help="the house size")
            add("--threshold", help="a share, such as 5%%, or a vote count")
        if name != "apportion":
            add("--budget", help="the longest period to sweep")
        files = sub[name].add_argument_group("reading a file")
        for option, text in _FILE_OPTIONS.items():
            files.add_argument(f"--{option}", help=text)
        for option, text in _FILE_LISTS.items():
            files.add_argument(f"--{option}", action="append", help=f"{text}; may be repeated")
    sub["apportion"].add_argument("--min-seats", help="for every party that qualifies")
    sub["apportion"].add_argument("--max-seats")
    sub["apportion"].add_argument("--round-quota", help="down, up, nearest or down+1")
    sub["bias"].add_argument(
        "--limit", action="store_true", help="set the limit for generic shares beside it"
    )
    for command in sub.values():
        output = command.add_argument_group("output")
        output.add_argument(
            "--format", choices=("text", "latex", "csv", "json", "markdown"), default="text"
        )
        output.add_argument(
            "--style", choices=STYLES, help="how text, latex and markdown show numbers"
        )
        output.add_argument("--digits", help="decimal places for --style decimal and both")
    return parser


def _position(text: str) -> str | int:
    """Digits are a position or a line, unless they are in quotes."""
    if re.fullmatch(r"[0-9]{1,9}", text):
        return int(text)
    return text[1:-1] if re.fullmatch(r"""(["']).*\1""", text) else text


def _read_file(path: str, given: dict[str, Any]) -> Any:
    for option in {"name", "votes", "sheet", "header"} & set(given):
        given[option] = _position(given[option])
    for option in {"skip", "keep"} & set(given):
        given[option] = list(map(_position, given[option]))
    if str(given.get("header", "")).lower() in {"none", "false"}:
        given["header"] = False
    if "fill" in given:
        one_of(given["fill"].lower(), ("true", "false"), "--fill")
        given["fill"] = given["fill"].lower() == "true"
    if given.get("delimiter") in {"\\t", "tab"}:
        given["delimiter"] = "\t"
    where: dict[Any, list[str]] = {}
    for condition in given.pop("where", ()):
        column, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--where takes COLUMN=VALUE, not {shown(condition)}")
        where.setdefault(_position(column), []).append(value)
    return ea.read_votes(sys.stdin.buffer if path == "-" else path, where=where, **given)


def _votes(args: argparse.Namespace) -> Any:
    options = {key: getattr(args, key) for key in _FILE_OPTIONS | _FILE_LISTS}
    given = {key: value for key, value in options.items() if value is not None}
    first = args.input[0]
    alone = len(args.input) == 1 and not re.fullmatch(r"(.*=)?[-+]?[\d.][\d./eE%+-]*", first)
    if alone and (os.path.exists(first) or first not in ea.election_names()):
        return _read_file(first, given)
    if given:
        raise InputError(f"--{next(iter(given))} is for reading a file; leave it out")
    if alone:
        return ea.load_election(first)
    if not any("=" in word for word in args.input):
        return args.input
    pairs = [word.rpartition("=")[::2] for word in args.input]
    if not all(name for name, _ in pairs) or len(dict(pairs)) < len(pairs):
        raise InputError("give every party its own name, as in A=12 B=7, or name none")
    return dict(pairs)


def _result(args: argparse.Namespace) -> Any:
    if args.command == "verify":
        return ea.verify()
    methods = [{key: value} for key in ("method", "beta", "gamma") for value in getattr(args, key)]
    if args.command != "compare" and len(methods) != 1:
        raise InputError(
            f"got {len(methods)} methods; give exactly one of --method, --beta and --gamma"
        )
    votes = _votes(args)
    keys = ("ties", "seats", "threshold", "budget", "min_seats", "max_seats", "round_quota")
    options = {key: getattr(args, key) for key in keys if hasattr(args, key)}
    if args.command == "apportion":
        return ea.apportion(votes, **methods[0], **options)
    if hasattr(votes, "notices"):  # published percentages seldom add up to exactly 100
        votes = ea.shares(votes) if args.command == "bias" or args.seats is None else votes
    if args.command == "compare":
        return ea.compare(votes, *([methods] if methods else []), **options)
    return (ea.period_vs_limit if args.limit else ea.period_bias)(votes, **methods[0], **options)


def _as_flags(message: str) -> str:
    """Name the options as the command line has them."""
    options = "|".join([*_FILE_OPTIONS, *_FILE_LISTS, "budget", "seats"])
    message = message.replace("where={column: value}", "--where COLUMN=VALUE")
    message = message.replace("normalise them with exactapp.shares(weights)", "shares such as 40%")
    message = re.sub(r"\b(min|max)_seats\b", r"--\1-seats", message).replace(
        "round_quota", "--round-quota"
    )
    message = re.sub(rf"\b({options})=\[(\d+)[\d, ]*\]", r"--\1 \2", message)
    return re.sub(rf"\b({options})=([\w\"]?)", lambda x: f"--{x[1]} {x[2]}".strip(), message)


def _run(argv: Sequence[str] | None) -> int:
    args = _parser().parse_args(argv)
    look = {
        key: getattr(args, key) for key in ("style", "digits") if getattr(args, key) is not None
    }
    if look and args.format in {"csv", "json"}:
        raise InputError(f"{args.format} is always exact; leave out --style and --digits")
    if "digits" in look:
        look.setdefault("style", "decimal")
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always", UserWarning)
        result = _result(args)
    for notice in notices:
        print(f"exactapp: note: {_as_flags(str(notice.message))}", file=sys.stderr)
    print(getattr(result, f"to_{args.format}")(**look).rstrip("\n"), flush=True)
    if args.command == "verify" and not result.ok:
        failed = listed(dict.fromkeys(row.statement for row in result.disagreements))
        print(f"exactapp: error: the results disagree with {failed}", file=sys.stderr)
        return 1
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The exit status is 1 if ``verify`` finds a disagreement, and 2 on an error."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        return _run(argv)
    except ea.ExactappError as error:
        print(f"exactapp: error: {_as_flags(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("exactapp: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as under `| head`; keep the final flush quiet too
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
