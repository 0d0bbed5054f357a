"""The package's own data classes, taken apart into plain data and put together again.

A class says what its state is in the way that it does for ``pickle`` and ``copy``. But a file
names only the class, not its module, and only classes defined in this package can be named.
"""

from __future__ import annotations

import copyreg
import dataclasses
import sys
from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any, NamedTuple

_PACKAGE = __name__.partition(".")[0]
_BASES = {"Storable", "Method", "Basic"}  # of results, of methods, and of SymPy's expressions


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
    by_base = any(base.__name__ in _BASES for base in cls.__mro__)
    return by_base or dataclasses.is_dataclass(cls) or _is_named_tuple(cls)


def _calls_its_constructor(cls: Any) -> bool:
    return cls.__reduce__ is not object.__reduce__


def take_apart(x: Any) -> Parts | None:
    """The parts of one of our objects, without what it has only cached. None for any other."""
    cls = type(x)
    if not is_ours(cls):
        return None
    if _is_named_tuple(cls):
        return Parts((), x._asdict())
    reduced: tuple[Any, ...] = (*x.__reduce_ex__(2), None)
    maker, arguments, state, *rest = reduced
    if maker is copyreg.__newobj__:  # type: ignore[attr-defined]
        arguments = arguments[1:]
    elif maker is not cls:
        return None
    if any(rest) or not isinstance(state, dict | None):
        return None
    kept = {
        name: value
        for name, value in (state or {}).items()
        if not isinstance(getattr(cls, name, None), cached_property)
    }
    return Parts(arguments, kept)


def put_together(cls: Any, parts: Parts) -> Any:
    if _is_named_tuple(cls):
        return cls(**parts.state)
    arguments = parts.arguments
    x = cls(*arguments) if _calls_its_constructor(cls) else cls.__new__(cls, *arguments)
    if parts.state and hasattr(cls, "__setstate__"):
        x.__setstate__(dict(parts.state))
    elif parts.state:
        vars(x).update(parts.state)
    return x


def _required_fields(cls: Any) -> set[str]:
    if _is_named_tuple(cls):
        return {*cls._fields} - {*cls._field_defaults}
    if not dataclasses.is_dataclass(cls) or hasattr(cls, "__setstate__"):
        return set()
    fields = () if _calls_its_constructor(cls) else dataclasses.fields(cls)  # type: ignore[arg-type]
    return {field.name for field in fields if not hasattr(cls, field.name)}


def _loaded_classes(name: str) -> set[type]:
    modules = [module for path, module in [*sys.modules.items()] if path.startswith(f"{_PACKAGE}.")]
    found = (vars(module).get(name) for module in modules)
    ours = {cls for cls in found if isinstance(cls, type) and cls.__name__ == name and is_ours(cls)}
    return {cls for cls in ours if hasattr(cls, "provenance")} or ours


@cache
def find(name: str, fields: frozenset[str]) -> type:
    """Our class of this name. Among namesakes a result comes first, and else the fields decide."""
    package = sys.modules[_PACKAGE]
    for public in package.__all__:  # most load on first use, and bring their classes with them
        getattr(package, public)
    if not _loaded_classes(name):
        package.symbolic  # noqa: B018  # only now, as it loads SymPy
    classes = _loaded_classes(name)
    if not classes:
        raise ValueError(f"this version has no class {name[:40]!r}")
    fitting = [cls for cls in classes if _required_fields(cls) <= fields]
    if len(fitting) > 1:
        fitting = [cls for cls in fitting if fields <= {*getattr(cls, "__match_args__", ())}]
    if len(fitting) != 1:
        raise ValueError(f"the fields of a {name} are not those of this version")
    return fitting[0]
