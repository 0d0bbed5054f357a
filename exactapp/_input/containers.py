"""What kind of container an input is, and a form of it that can be read again."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, ValuesView
from typing import Any

from .parties import unpack


def is_frame(x: object) -> bool:
    """Whether it is a DataFrame, without importing pandas."""
    return hasattr(x, "columns") and hasattr(x, "isna")


def reusable(option: Any, what: str = "an option") -> Any:
    """An option that can be read many times, and that can be sent to another process."""

    def listed(x: Any) -> Any:
        return unpack(x, what)[0] if isinstance(x, Iterator | ValuesView) else x

    if isinstance(option, Mapping):  # perhaps by district, with an option for each
        return {key: listed(value) for key, value in option.items()}
    return listed(option)
