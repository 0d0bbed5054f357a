"""The package's own data classes, taken apart in the way that ``pickle`` does, and put together."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

_PACKAGE = __name__.partition(".")[0]


class Parts(NamedTuple):
    """An object is its class applied to ``arguments``, and then given ``state``."""

    arguments: tuple[object, ...]
    state: Mapping[str, object]


def _is_named_tuple(cls: type) -> bool:
    return issubclass(cls, tuple) and hasattr(cls, "_fields")


def is_ours(cls: type) -> bool:
    """Whether this is one of the package's classes that hold data."""
    if not cls.__module__.startswith(f"{_PACKAGE}.") or cls.__qualname__ != cls.__name__:
        return False
    by_base = any(base.__name__ in ("Storable", "Method") for base in cls.__mro__)
    return by_base or dataclasses.is_dataclass(cls) or _is_named_tuple(cls)


def take_apart(x: Any) -> Parts | None:
    """The parts of one of our objects, without what it has only cached. None for any other."""
    cls = type(x)
    if not is_ours(cls):
        return None
    if _is_named_tuple(cls):
        return Parts((), x._asdict())
    reduced: tuple[Any, ...] = (*x.__reduce_ex__(2), None)
    maker, arguments, state = reduced[:3]
    if maker is not cls and arguments != (cls,):  # a functional is pickled by its name
        return None
    cached = {key for key in state or () if isinstance(getattr(cls, key, None), cached_property)}
    kept = {key: state[key] for key in state or () if key not in cached}
    return Parts(arguments if maker is cls else (), kept)


def put_together(cls: Any, parts: Parts) -> Any:
    if _is_named_tuple(cls):
        return cls(**parts.state)
    x = cls(*parts.arguments) if parts.arguments else cls.__new__(cls)
    if parts.state and hasattr(cls, "__setstate__"):
        x.__setstate__(dict(parts.state))
    elif parts.state:
        vars(x).update(parts.state)
    return x
