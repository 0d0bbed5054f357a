"""A check of the whole paper, through the public calls."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .._results.table import Result, Table


class Row(NamedTuple):
    statement: str
    claim: str
    printed: str
    computed: str
    check: str  # exact, symbolic, numerical with its tolerance, or none
    status: str  # agrees, misprint, not checkable, or DISAGREES


@dataclass(frozen=True, repr=False)
class Verification(Result):
    """One row per claim. It is ``ok`` if all agree, apart from the known misprints."""

    rows: tuple[Row, ...]

    @property
    def disagreements(self) -> tuple[Row, ...]:
        return tuple(row for row in self.rows if row.status == "DISAGREES")

    @property
    def ok(self) -> bool:
        return not self.disagreements

    def __bool__(self) -> bool:
        return self.ok

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def to_table(self) -> Table:
        counts = Counter(row.status for row in self.rows)
        notes = [
            "; ".join(f"{status}: {count}" for status, count in counts.items()) + ".",
            "A and B are the sums of 1/i and of 1/i² from the rank to m, and a is A for a second, "
            "larger party. S(k) is the sum of the k-th powers of the shares.",
            "A check on finitely many cases is evidence, not a proof.",
        ]
        caption = "Janson, Asymptotic bias of some election methods (28 October 2011), recomputed"
        return Table(Row._fields, self.rows, caption, notes)


def verify(statement: str | None = None) -> Verification:
    """Recompute the figures and formulas that the paper states, with one row for each.

    A row has the statement's number, the printed value, the computed value, how it was checked,
    and whether they agree. Misprints appear as such, beside the right value. ``statement``
    chooses one statement, such as ``"Example 11.4"`` or ``"11.4"``. ``.ok`` is false on any
    other disagreement.

    >>> report = ea.verify("Example 7.1")
    >>> report.ok, report.rows[0].check
    (True, 'symbolic')
    """
    from . import appendices, applications, main_results, rational  # noqa: F401
    from .claims import chosen, real_excess

    real_excess.cache_clear()

    return Verification(tuple(claim.run() for claim in chosen(statement)))
