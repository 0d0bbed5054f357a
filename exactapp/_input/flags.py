"""Options that are on or off."""

from __future__ import annotations

from .._errors import InputError, shown
from .notices import warn


def read_flag(value: object, what: str) -> bool:
    """Python's truth value, with a warning if it may surprise, as that of "no" does."""
    try:
        is_on = bool(value)
    except (TypeError, ValueError):  # an array, or a missing value of pandas
        raise InputError(f"{what} must be True or False, not {shown(value)}") from None
    if getattr(value, "ndim", 0) or value not in (False, True, None):
        warn(f"{what}={shown(value)} counts as {is_on}; give True or False")
    return is_on
