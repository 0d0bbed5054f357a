"""Writes a result, with its provenance, as a JSON document."""

from __future__ import annotations

import json

from ..._errors import InputError, TooLargeError
from ..._progress import with_progress
from ..paths import FilePath, read_path, write
from .codec import Encoder, Json, TooMany
from .provenance import Noted, Provenance, described, noted, package_version

FORMAT, VERSION = "exactapp-result", 1
MAX_BYTES = 200 * 2**20
MAX_VALUES = 2 * 10**7


def checksum(result: Json) -> str:
    """Of the result's JSON in a fixed form, so that indenting or reordering a file is harmless."""
    from hashlib import sha256

    return sha256(json.dumps(result, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def count_of_values(text: bytes | bytearray) -> int:
    """At least the number of values in a JSON text, found without building them."""
    return 1 + sum(map(text.count, (b",", b"[", b"{")))


def _input(encoder: Encoder, x: object) -> Json:
    try:
        return encoder.encode(x)
    except (TypeError, ValueError):  # such as a method that holds a user's function
        if isinstance(x, list | tuple):
            return [_input(encoder, item) for item in x]
        return described(x)


def _document(result: Storable) -> bytes:
    encoder, (call, inputs, version) = Encoder(MAX_VALUES), result.provenance
    encoded = encoder.encode(result)
    document = {
        "format": FORMAT,
        "version": VERSION,
        "exactapp": version,
        "call": call,
        "inputs": {name: _input(encoder, x) for name, x in inputs.items()},
        "sha256": checksum(encoded),
        "result": encoded,
    }
    lines = (f' "{key}": {json.dumps(x)}' for key, x in document.items())
    content = ("{\n" + ",\n".join(lines) + "\n}\n").encode("ascii")  # no recoding can harm it
    if len(content) > MAX_BYTES or count_of_values(content) > MAX_VALUES:
        raise TooMany
    return content


class Storable(Noted):
    """What can be saved, and knows where it came from."""

    __slots__ = ()

    def _own_inputs(self) -> tuple[str | None, dict[str, object]]:
        """The call and its inputs, for a result of a call that is too quick to note them."""
        return None, {}

    @property
    def provenance(self) -> Provenance:
        """The ``call`` that made this, its ``inputs``, and the ``version`` of exactapp.

        ``save`` keeps it, and ``pickle`` does not.
        """
        return noted(self) or Provenance(*self._own_inputs(), package_version())

    @with_progress
    def save(self, path: FilePath) -> None:
        """Write the whole result and its provenance as JSON, which ``load`` opens.

        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "law.json")
        ...     ea.period_distribution((2, 1), 0, beta=1).save(path)
        ...     print(ea.load(path).variance)
        11/108
        """
        read_path(path)
        try:
            content = _document(self)
        except TooMany:
            raise TooLargeError(
                f"a saved result is limited to {MAX_VALUES:,} JSON values and {MAX_BYTES >> 20} "
                "MiB; save a part of it, or use to_csv or pickle"
            ) from None
        except (TypeError, ValueError, RecursionError) as error:
            raise InputError(
                f"this result cannot be saved, as it holds what a file may not ({error}); use "
                "to_json or pickle"
            ) from None
        write(path, content)
