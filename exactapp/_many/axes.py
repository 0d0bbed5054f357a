"""The index and the columns of a DataFrame, as plain data that can be saved."""

from __future__ import annotations

from datetime import datetime
from typing import Any, TypeAlias

from .._errors import optional

Level: TypeAlias = tuple[str | None, str, tuple[Any, ...]]
"""A name; ``"range"``, ``"labels"`` or ``"dates"``; and the range's three numbers or the labels."""

Axis: TypeAlias = Any
"""A pandas ``Index``, or after loading a tuple of levels."""


def as_plain(axis: Axis) -> tuple[Level, ...]:
    """Whole numbers, text, and dates with no time zone stay as they are. The rest becomes text."""
    if isinstance(axis, tuple):
        return axis
    return tuple(_plain_level(axis.get_level_values(k)) for k in range(axis.nlevels))


def _plain_level(level: Any) -> Level:
    pandas = optional("pandas", "pandas")
    name = None if level.name is None else str(level.name)
    if isinstance(level, pandas.RangeIndex):
        return name, "range", (int(level.start), int(level.stop), int(level.step))
    if isinstance(level, pandas.DatetimeIndex) and level.tz is None and not level.hasnans:
        return name, "dates", tuple(x.isoformat(timespec="microseconds") for x in level)
    labels = zip(level.tolist(), level.isna())
    return (
        name,
        "labels",
        tuple(None if gap else x if type(x) is int else str(x) for x, gap in labels),
    )


def as_index(axis: Axis) -> Any:
    if not isinstance(axis, tuple):
        return axis
    pandas = optional("pandas", "pandas")
    levels = [pandas.Index(_labels(kind, values), name=name) for name, kind, values in axis]
    return levels[0] if len(levels) == 1 else pandas.MultiIndex.from_arrays(levels)


def _labels(kind: str, values: tuple[Any, ...]) -> range | list[Any]:
    if kind == "range":
        return range(*values)
    return list(map(datetime.fromisoformat, values) if kind == "dates" else values)


def has_length(axis: tuple[Level, ...], length: int) -> bool:
    """Whether plain data makes an axis of this length."""
    try:
        return all(len(_labels(kind, values)) == length for _, kind, values in axis)
    except (ValueError, OverflowError):  # a step of 0, a vast range, or a date that is none
        return False
