"""Opens the files that ``save`` and ``to_json`` write."""

from __future__ import annotations

import json
from hashlib import sha256
from typing import Any

from ..._errors import InputError, TooLargeError, shown
from ..._progress import with_progress
from ..._results.formats.data import JSON_FORMAT, JSON_VERSION
from ..._results.paths import FilePath, read_path
from ..._results.storage.provenance import Provenance, attach
from ..._results.storage.saving import Storable
from .codec import Json, TooMany, decode
from .exported import read_table
from .table import built

FORMAT, VERSION = "exactapp-result", 1
MAX_BYTES, MAX_VALUES = 200 * 2**20, 2 * 10**7

_VERSIONS = {FORMAT: VERSION, JSON_FORMAT: JSON_VERSION}
_REMEDY = "load opens what save or to_json wrote"


def checksum(result: Json) -> str:
    """Of the result's JSON in a fixed form, so that indenting or reordering a file is harmless."""
    return sha256(json.dumps(result, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def check_size(text: bytes | bytearray) -> None:
    """The values in a JSON text are counted by their separators, without building them."""
    if len(text) > MAX_BYTES or sum(map(text.count, (b",", b"[", b"{"))) >= MAX_VALUES:
        raise TooMany


def _content(name: str) -> bytes:
    if name.lstrip().startswith('{"format"'):
        raise InputError("load takes a file's name, not JSON text; write it with to_json(path)")
    content = bytearray()
    try:
        with open(name, "rb") as file:
            while len(content) <= MAX_BYTES and (block := file.read(2**20)):
                content += block
        check_size(content)
    except OSError as error:
        raise InputError(f"cannot read {shown(name)}: {error.strerror}; check the path") from None
    except TooMany:
        raise TooLargeError(
            f"{shown(name)} is past the limit of {MAX_BYTES >> 20} MiB or {MAX_VALUES:,} JSON "
            "values; save the result in parts"
        ) from None
    return bytes(content)


def _without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError("a key is repeated")
    return found


def _document(name: str) -> dict[str, Json]:
    """The file's JSON, in a format and version that we know."""
    content = _content(name)
    if content.startswith(b"\x80"):
        raise InputError(f"{shown(name)} looks like a pickle; if you trust it, use pickle.load")
    try:
        document = json.loads(content, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError:
        raise InputError(f"{shown(name)} is not text in UTF-8; {_REMEDY}, in UTF-8") from None
    except (ValueError, RecursionError) as error:
        cause = str(error).partition(";")[0]
        raise InputError(f"{shown(name)} is damaged, or not JSON ({cause}); {_REMEDY}") from None
    if not isinstance(document, dict) or document.get("format") not in list(_VERSIONS):
        raise InputError(f"{shown(name)} holds no exactapp result; {_REMEDY}")
    if not isinstance(document.get("version"), int | float):
        raise InputError(f"{shown(name)} is damaged: its version is not a number; {_REMEDY}")
    if document["version"] != _VERSIONS[document["format"]]:
        raise InputError(
            f"{shown(name)} has format version {shown(document['version'])}, and this exactapp "
            f"reads version {_VERSIONS[document['format']]}; upgrade exactapp"
        )
    return document


def _result(document: dict[str, Json]) -> Storable:
    if document["format"] == JSON_FORMAT:
        result, provenance = read_table(document), Provenance(None, {}, None)
    else:
        if checksum(document["result"]) != document["sha256"]:
            raise ValueError("the result was changed after it was saved, as its checksum shows")
        inputs = {name: decode(x) for name, x in document["inputs"].items()}
        parts = decode(document["result"]), document["call"], inputs, document["exactapp"]
        result, *note = built(parts, "data, None | text, {text: data}, None | text")
        provenance = Provenance(*note)
    if not isinstance(result, Storable):
        raise ValueError(f"it holds a {type(result).__name__}, which is not a result")
    attach(result, provenance)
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
    name = read_path(path)
    document = _document(name)
    try:
        return _result(document)
    except KeyError as error:
        cause = f"{error} is missing"
    except (ValueError, TypeError, AttributeError, LookupError, ArithmeticError) as error:
        cause = str(error)[:200]
    except RecursionError:
        cause = "it is nested too deeply"
    raise InputError(
        f"{shown(name)} cannot be loaded: {cause}; restore the file from a copy, or open it with "
        "the version of exactapp that wrote it"
    )
