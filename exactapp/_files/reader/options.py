"""Options as a message offers them: Python that can be pasted into the call."""

from __future__ import annotations

import json
from collections.abc import Mapping

from ..._errors import as_message


def literal(value: object) -> str:
    if isinstance(value, str):
        return as_message(json.dumps(value, ensure_ascii=False))
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    return repr(value) if isinstance(value, int | range) else literal(str(value))


def spelled(options: Mapping[str, object]) -> str:
    return ", ".join(f"{option}={literal(value)}" for option, value in options.items())


def to_paste(options: Mapping[str, object], room: int) -> str:
    """The sentence that ends a message."""
    sentence = f"To read the table, give: {spelled(options)}"
    return sentence if len(sentence) <= room else "error.options holds the options that read it."
