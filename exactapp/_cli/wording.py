"""Rewrites the library's advice, which names keywords, as flags that can be pasted into a shell."""

from __future__ import annotations

import json
import re
import shlex
import sys
from collections.abc import Iterator

from .._errors import ExactappError
from .._files.reader.options import to_paste
from .parser import FILE_LISTS, FILE_OPTIONS

_OPTIONS = [
    *FILE_OPTIONS,
    *FILE_LISTS,
    "district",
    "districts",
    "budget",
    "seats",
    "threshold",
    "ties",
    "won",
    "overhang",
]
_TEXT = r'"(?:[^"\\]|\\.)*"'
_INSIDE = rf'(?:{_TEXT}|[^"\]\)}}])*'
_MAPPING = rf'\{{(?:{_TEXT}|[^"}}])*\}}'
_VALUE = rf"{_TEXT}|\[{_INSIDE}\]|(?:slice|range)\({_INSIDE}\)|{_MAPPING}|'\w+'|\d+|True|False|___"
_NAME = "|".join(_OPTIONS)
# A user's own text, which messages put in single quotes, is matched so as to be left alone.
_KEYWORD = re.compile(rf"(?<!\w)'[^'\n]*'|\b({_NAME})=({_VALUE})?(, (?=(?:{_NAME})=))?")
_ATOM = re.compile(rf"({_TEXT}|-?\d+|\.\.\.(?=:))(:?)")
_SHAPE = re.compile(r"  (\S.*___\]?) {2,}(\S.*)")  # of a call, with blanks to fill, and its use
_LISTED_COLUMN = re.compile(r" *\d+(?:  |\|).*")  # which holds a user's heading, without quotes
_PHRASES = {
    "these votes have theirs in .seats": "leave out --seats to use their own",
    "in a mapping or a list": "in --seats-column, --seats-file or --seats 5,4",
    'style="decimal" with fewer digits': "fewer --digits",
    "where={column: value}": "--where COLUMN=VALUE",
    "normalise them with exactapp.shares(weights)": "shares such as 40%",
    "and give that DataFrame instead": "and save it as CSV",
    "give header= a list of both lines": "give both lines, as in --header 1,2",
    "or give it a list of lines that": "or give it several, as in --header 1,2, that",
    "seats= names": "--seats-column names",
    "check seats=": "check --seats-column",
    "give seats= a": "give --seats-column a",
    "seats= and": "--seats-column and",
}


def _word(atom: str, special: str = r"\d+") -> str:
    """A number or a text. Text that would be read as something else gets quotes of its own."""
    if not atom.startswith('"'):
        return atom
    try:
        text: str = json.loads(atom)
    except ValueError:
        return atom
    return f'"{text}"' if re.fullmatch(special, text) else text


def _words(option: str, value: str) -> Iterator[str]:
    """The values of the flag, which is repeated for each."""
    atoms = _ATOM.findall(value)
    if value.startswith("{"):
        column = ""
        for atom, is_key in atoms:
            if is_key:
                column = _word(atom)
            else:
                yield f"{column}={_word(atom, '(?!)')}"
    elif value.startswith("range") and len(atoms) == 2:
        yield f"{atoms[0][0]}..{int(atoms[1][0]) - 1}"
    elif option in ("votes", "parties", "districts"):
        columns = (_word(atom, r"\d+|.*(?:,|\.\.).*") for atom, _ in atoms)
        yield (".." if value.startswith("slice") else ",").join(columns)
    elif value in ("True", "False"):
        yield value.lower()
    else:
        if numbers := [atom for atom, _ in atoms if not atom.startswith('"')]:
            yield ",".join(numbers)
        yield from (_word(atom, r"\d[\d, ]*") for atom, _ in atoms if atom.startswith('"'))


def _flags(match: re.Match[str]) -> str:
    option, value, comma = match.groups()
    if option is None:
        return match[0]
    if value is None:
        return f"--{option}{comma or ''}"
    value = re.sub(r"^'(.*)'$", r'"\1"', value)
    if value in ("___", "[___]"):
        return f"--{option} {'___' if value == '___' else '___,___'}{' ' * bool(comma)}"
    flags = (
        f"--{option}{'=' if word.startswith('-') else ' '}{shlex.quote(word)}"
        for word in _words(option, value)
    )
    return " ".join(flags) + " " * bool(comma)


def as_flags(message: str) -> str:
    return "\n".join(map(_line_as_flags, message.split("\n")))


def error_as_flags(error: ExactappError) -> str:
    """The message, with all of the reader's advice, however long that is."""
    message = str(error)
    if options := getattr(error, "options", None):
        message = message.replace(to_paste(options, 0), to_paste(options, sys.maxsize))
    return as_flags(message)


def _line_as_flags(line: str) -> str:
    if shape := _SHAPE.fullmatch(line):
        return f"  {_reworded(shape[1]):<37}  {_reworded(shape[2])}"
    return line if _LISTED_COLUMN.fullmatch(line) else _reworded(line)


def _reworded(message: str) -> str:
    for phrase, flag in _PHRASES.items():
        message = message.replace(phrase, flag)
    message = re.sub(
        r'Pass ea\.qualified\(election, "(.*?)"\) to leave those out \(.*?\), or dict\(election\)',
        r"Give --threshold \1 to leave those out, or --threshold 0",
        message,
    )
    keywords = (
        r"m(?:in|ax)_seats|round_quota|other_votes|national_threshold|party_seats|winner_takes_one"
    )
    message = re.sub(rf"\b({keywords})\b=?", lambda x: f"--{x[1].replace('_', '-')}", message)
    return _KEYWORD.sub(_flags, message)
