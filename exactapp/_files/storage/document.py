"""The JSON document that holds a result with its provenance: writing it, and opening it."""

from __future__ import annotations

import json
from hashlib import sha256
from typing import Any

from ..._errors import InputError, TooLargeError, shown
from ..._progress import with_progress
from ..._results.formats.data import JSON_FORMAT, JSON_VERSION
from ..._results.paths import FilePath, read_path, write
from ..._results.storage.provenance import Provenance, attach, described
from ..._results.storage.saving import Storable
from .codec import Json, decode, encode
from .exported import read_table
from .table import built

FORMAT, VERSION = "exactapp-result", 1
MAX_BYTES, MAX_VALUES = 200 * 2**20, 2 * 10**7

_VERSIONS = {FORMAT: VERSION, JSON_FORMAT: JSON_VERSION}
_FAULTS = (ValueError, TypeError, AttributeError, LookupError, ArithmeticError, RecursionError)


def checksum(result: Json) -> str:
    """Of the result's JSON in a fixed form, so that indenting or reordering a file is harmless."""
    return sha256(json.dumps(result, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _within_limits(text: bytes) -> bytes:
    """The values in a JSON text are counted by their separators, without building them."""
    if len(text) > MAX_BYTES or sum(map(text.count, (b",", b"[", b"{"))) >= MAX_VALUES:
        raise TooLargeError(
            f"a saved result is limited to {MAX_VALUES:,} JSON values and {MAX_BYTES >> 20} MiB; "
            "save it in parts, or use to_csv or pickle"
        )
    return text


def _input(x: object) -> Json:
    try:
        built(decode(encoded := encode(x)))
    except _FAULTS:  # such as a method that holds a user's function
        return list(map(_input, x)) if isinstance(x, list | tuple) else described(x)
    return encoded


@with_progress
def save(result: Storable, path: FilePath) -> None:
    name, (call, inputs, version) = read_path(path), result.provenance
    document: Json = {"format": FORMAT, "version": VERSION, "exactapp": version, "call": call}
    document["inputs"] = {argument: _input(x) for argument, x in inputs.items()}
    try:
        document |= {"sha256": checksum(encoded := encode(result)), "result": encoded}
        lines = ",\n".join(f' "{key}": {json.dumps(x)}' for key, x in document.items())
        content = _within_limits(f"{{\n{lines}\n}}\n".encode("ascii"))  # no recoding can harm it
        built(decode(encoded))  # nothing is written that load would refuse
    except _FAULTS as error:
        remedy = "use to_json or pickle"
        raise InputError(f"this result cannot be saved ({error}); {remedy}") from None
    write(name, content)


def _without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")
    return found


def _document(content: bytes) -> dict[str, Json]:
    """The file's JSON, in a format and version that we know."""
    if content.startswith(b"\x80"):
        raise ValueError("it looks like a pickle, which pickle.load opens if you trust it")
    try:
        document = json.loads(content, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is not JSON in UTF-8 ({str(error).partition(';')[0]})") from None
    if not isinstance(document, dict) or document.get("format") not in list(_VERSIONS):
        raise ValueError("it holds no exactapp result")
    if (version := document["version"]) != _VERSIONS[document["format"]]:
        raise ValueError(f"its format version {shown(version)} is unknown; an upgrade may know it")
    return document


def _result(document: dict[str, Json]) -> Storable:
    if document["format"] == JSON_FORMAT:
        attach(table := read_table(document), Provenance(None, {}, None))
        return table
    if checksum(document["result"]) != document["sha256"]:
        raise ValueError("the result was changed after it was saved, as its checksum shows")
    inputs = {name: decode(x) for name, x in document["inputs"].items()}
    parts = decode(document["result"]), document["call"], inputs, document["exactapp"]
    result, *note = built(parts, "data, None | text, {text: data}, None | text")
    if not isinstance(result, Storable):
        raise ValueError(f"it holds a {type(result).__name__}, which is not a result")
    attach(result, Provenance(*note))
    return result


@with_progress
def load(path: FilePath) -> Any:
    """Open a result that ``save`` wrote, or as a ``Table`` what ``to_json`` wrote.

    The result is of the class that was saved, and its ``provenance`` says how it was made. Every
    field is checked against a closed table of classes and types before an object is built, and
    nothing in the file is evaluated. A file that fails the check raises ``InputError``.

    >>> import pathlib, tempfile
    >>> bias = ea.period_bias({"A": 2, "B": 1}, beta=1)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "bias.json")
    ...     bias.save(path)
    ...     ea.load(path)
    (A: 1/6, B: -1/6)
    """
    if (name := read_path(path)).lstrip().startswith('{"format"'):
        raise InputError("load takes a file's name, not JSON text; write it with to_json(path)")
    try:
        with open(name, "rb") as file:
            blocks = [file.read(2**20) for _ in range((MAX_BYTES >> 20) + 1)]
        return _result(_document(_within_limits(b"".join(blocks))))
    except OSError as error:
        raise InputError(f"cannot read {shown(name)}: {error.strerror}; check the path") from None
    except _FAULTS as error:
        cause = f"{error} is missing" if type(error) is KeyError else str(error)[:200]
    raise InputError(
        f"{shown(name)} cannot be loaded: {cause}. load opens what save or to_json wrote; restore "
        "the file from a copy, or open it with the version of exactapp that wrote it"
    )
