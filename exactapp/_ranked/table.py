"""Ranks by numbers of parties, side by side."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .._errors import InputError, one_of
from .._input.scalars import read_int
from .._results.table import Table
from .._results.values import title
from ..methods._names import resolve
from .moments import ranked_bias, ranked_variance

_RANKED = {"bias": ranked_bias, "variance": ranked_variance}


def ranked_table(
    parties: Iterable[int],
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    quantity: str = "bias",
    threshold: Any = 0,
) -> Table:
    """A table of ranks by numbers of parties, of the ranked ``"bias"`` or ``"variance"``.

    >>> ea.ranked_table([2, 3], method="dhondt")
    Ranked bias, D'Hondt
    rank  m = 2  m = 3
       1    1/4   5/12
       2   -1/4  -1/12
       3          -1/3
    """
    one_of(quantity, _RANKED, "quantity")
    rule = resolve(method, beta, gamma)
    sizes = parties if isinstance(parties, Iterable) else [parties]
    columns = [_RANKED[quantity](read_int(m, "m", 1), rule, threshold=threshold) for m in sizes]
    if not columns:
        raise InputError("there are no numbers of parties; give some, as in range(2, 7)")
    rows = [
        (j + 1, *(column[j] if j < len(column) else None for column in columns))
        for j in range(max(map(len, columns)))
    ]
    notes = [f"Every share is at least {threshold}."] if threshold else []
    headings = ["rank", *(f"m = {len(column)}" for column in columns)]
    return Table(headings, rows, title(f"ranked {quantity}", rule.label), notes)
