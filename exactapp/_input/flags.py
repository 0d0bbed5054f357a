"""Options that are on or off."""

from __future__ import annotations

from .._errors import InputError, shown
from .notices import warn


def read_flag(value: object, what: str, *, strict: bool = False) -> bool:
    """True or False; or what stands for one: 1, 0, None or a NumPy boolean.

    Any other truth value may surprise, as that of "no" does. It gets a warning, or is refused if
    ``strict``.
    """
    refusal = InputError(f"{what} must be True or False, not {shown(value)}")
    try:
        is_on = bool(value)
    except (TypeError, ValueError):  # an array, or a missing value of pandas
        raise refusal from None
    if getattr(value, "ndim", 0) or value not in (False, True, None):
        if strict:
            raise refusal
        warn(f"{what}={shown(value)} counts as {is_on}; give True or False")
    return is_on
