"""Writes a result, with its provenance, as a JSON document."""

from __future__ import annotations

import json

from ..._errors import InputError, TooLargeError
from ..._progress import with_progress
from ..._results.paths import FilePath, read_path, write
from ..._results.storage.provenance import described
from ..._results.storage.saving import Storable
from .codec import Encoder, Json, TooMany, decode
from .loading import FORMAT, MAX_BYTES, MAX_VALUES, VERSION, check_size, checksum
from .table import built


def _loadable(encoder: Encoder, x: object) -> Json:
    """Nothing is written that ``load`` would refuse."""
    built(decode(encoded := encoder.encode(x)))
    return encoded


def _input(encoder: Encoder, x: object) -> Json:
    try:
        return _loadable(encoder, x)
    except (TypeError, ValueError):  # such as a method that holds a user's function
        return [_input(encoder, y) for y in x] if isinstance(x, list | tuple) else described(x)


@with_progress
def save(result: Storable, path: FilePath) -> None:
    read_path(path)
    encoder, (call, inputs, version) = Encoder(MAX_VALUES), result.provenance
    document: Json = {"format": FORMAT, "version": VERSION, "exactapp": version, "call": call}
    try:
        encoded = _loadable(encoder, result)
        document["inputs"] = {name: _input(encoder, x) for name, x in inputs.items()}
        document |= {"sha256": checksum(encoded), "result": encoded}
        lines = (f' "{key}": {json.dumps(x)}' for key, x in document.items())
        content = ("{\n" + ",\n".join(lines) + "\n}\n").encode("ascii")  # no recoding can harm it
        check_size(content)
    except TooMany:
        raise TooLargeError(
            f"a saved result is limited to {MAX_VALUES:,} JSON values and {MAX_BYTES >> 20} MiB; "
            "save a part of it, or use to_csv or pickle"
        ) from None
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(
            f"this result cannot be saved, as it holds what a file may not ({error}); use "
            "to_json or pickle"
        ) from None
    write(path, content)
