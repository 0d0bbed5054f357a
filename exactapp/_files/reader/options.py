"""Options as a message offers them: Python that can be pasted into the call."""

from __future__ import annotations

import json
from collections.abc import Mapping

from ..._errors import as_message

TO_PASTE = "To read the table, give: "


def literal(value: object) -> str:
    if isinstance(value, str):
        return as_message(json.dumps(value, ensure_ascii=False))
    if isinstance(value, slice):
        return f"slice({literal(value.start)}, {literal(value.stop)})"
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, Mapping):
        pairs = (f"{literal(key)}: {literal(item)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    return repr(value) if isinstance(value, int | range) else literal(str(value))


def spelled(options: Mapping[str, object]) -> str:
    return ", ".join(f"{option}={literal(value)}" for option, value in options.items())


def to_paste(options: Mapping[str, object]) -> str:
    """The sentence that ends a message."""
    return TO_PASTE + spelled(options)
