"""Rewrites the library's advice, which names keywords, as flags that can be pasted into a shell."""

from __future__ import annotations

import json
import re
import shlex
from collections.abc import Iterator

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
]
_TEXT = r'"(?:[^"\\]|\\.)*"'
_INSIDE = rf'(?:{_TEXT}|[^"\]\)}}])*'
_MAPPING = rf'\{{(?:{_TEXT}|[^"}}])*\}}'
_VALUE = rf"{_TEXT}|\[{_INSIDE}\]|(?:slice|range)\({_INSIDE}\)|{_MAPPING}|\d+|True|False"
_NAME = "|".join(_OPTIONS)
# A user's own text, which messages put in single quotes, is matched so as to be left alone.
_KEYWORD = re.compile(rf"(?<!\w)'[^'\n]*'|\b({_NAME})=({_VALUE})?(, (?=(?:{_NAME})=))?")
_ATOM = re.compile(rf"({_TEXT}|-?\d+|\.\.\.(?=:))(:?)")
_PHRASES = {
    "these votes have theirs in .seats": "leave out --seats to use their own",
    "in a mapping or a list": "in --seats-column, --seats-file or --seats 5,4",
    'style="decimal" with fewer digits': "fewer --digits",
    "where={column: value}": "--where COLUMN=VALUE",
    "normalise them with exactapp.shares(weights)": "shares such as 40%",
    "read_districts keeps": "apportion --by-district keeps",
    "seats= takes the size": "--seats-column takes the size",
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
    flags = (
        f"--{option}{'=' if word.startswith('-') else ' '}{shlex.quote(word)}"
        for word in _words(option, value)
    )
    return " ".join(flags) + " " * bool(comma)


def as_flags(message: str) -> str:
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
