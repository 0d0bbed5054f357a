"""Keeps old pickles opening. A pickle names the private module in which its class was defined."""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType

_FORMER_MODULES = (
    "_allocation.running",
    "_allocation.tables",
    "_limits.ranked",
    "_limits.ranked_violation",
    "_limits.simulation",
    "_studies",
    "_studies.alliance",
    "_studies.alliance_gain",
    "_studies.comparisons",
    "_studies.paradox",
    "_studies.relations",
    "_studies.search",
    "_studies.verification",
)
_PRESENT_HOMES = ("exactapp.results", "exactapp", "exactapp._verification")


class _Former(ModuleType):
    """Stands for a module that is gone, and finds each of its names where that is now."""

    def __getattr__(self, name: str) -> object:
        if not name.startswith("__"):
            for home in map(import_module, _PRESENT_HOMES):
                if hasattr(home, name):
                    return getattr(home, name)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")


def register() -> None:
    for name in _FORMER_MODULES:
        sys.modules[f"exactapp.{name}"] = _Former(f"exactapp.{name}")
