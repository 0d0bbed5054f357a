"""Compilation, with a cache on disk that can only ever save time."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir  # type: ignore[import-untyped]
from numba.core.caching import FunctionCache
from numba.extending import intrinsic, overload

F = TypeVar("F", bound=Callable[..., Any])

# Nothing compiled allocates, so it needs no reference counts, which threads would contend for.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


@cache
def _sources() -> str:
    """A digest of all the files that go into compiled code."""
    folder = Path(__file__).parent
    files = [
        *sorted(folder.glob("*.py")),
        folder.parent / "layout.py",
        folder.parent / "formulas.py",
        folder.parent / "elections.py",
    ]
    return sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


class _Cache(FunctionCache):
    """Numba's cache, which notices a change in a function's own file only, and trusts its files."""

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        return *super()._index_key(sig, codegen), _sources()

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling an empty or damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that cannot be replaced
            super().save_overload(sig, data)


def _cached(dispatcher: Any) -> Any:
    with suppress(RuntimeError, OSError):  # there is no writable folder, or no source
        _sources()
        dispatcher._cache = _Cache(dispatcher.py_func)
    return dispatcher


def kernel(function: F) -> F:
    """Compile a function that Python calls."""
    return cast(F, _cached(numba.njit(**_OPTIONS)(function)))


def step(function: F) -> F:
    """Compile a function that only compiled code calls."""
    return cast(F, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: F) -> F:
    """As ``step``, for a function so short or so often called that a call would cost too much."""
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def by_type(function: Callable[..., Any]) -> Callable[[F], F]:
    """Let what is decorated choose the code of ``function`` from the types of its arguments."""
    options = {key: _OPTIONS[key] for key in ("error_model", "_nrt")}
    return overload(function, jit_options=options, inline="always")


@intrinsic
def shift_right(context: Any, word: Any, bits: Any) -> Any:
    """For two values of one type. Numba's own ``>>`` widens to 64 bits, at twice the cost."""
    return word(word, word), lambda _, builder, __, values: builder.lshr(*values)


@intrinsic
def compare_products(context: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """The sign of a b - c d, for 64-bit integers. The products have 128 bits, so they are exact."""

    def build(_: Any, builder: Any, __: Any, values: Any) -> Any:
        a, b, c, d = (builder.sext(x, ir.IntType(128)) for x in values)
        left, right = builder.mul(a, b), builder.mul(c, d)
        above, below = (builder.icmp_signed(order, left, right) for order in "><")
        return builder.sub(builder.zext(above, ir.IntType(64)), builder.zext(below, ir.IntType(64)))

    return numba.int64(*[numba.int64] * 4), build
