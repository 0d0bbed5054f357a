"""Per-party values and matrices."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .._input.parties import Names, Shares, labels, position
from .cells import exact_text
from .table import Result, Table


class PartyValues(Result, tuple[Any, ...]):
    """One value per party: a tuple that can also be indexed by name.

    >>> bias = ea.period_bias({"A": 5, "B": 3, "C": 2}, method="danish")
    >>> bias
    (A: -1/10, B: 1/20, C: 1/20)
    >>> bias["A"] == bias[0], bias.names
    (True, ('A', 'B', 'C'))
    """

    names: Names
    _quantity: str
    _method: str

    def __new__(
        cls, values: Iterable[Any], names: Names = None, quantity: str = "value", method: str = ""
    ) -> Any:
        self = tuple.__new__(cls, values)
        fields = self.__dict__
        fields["names"] = names
        fields["_quantity"] = quantity
        fields["_method"] = method
        return self

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("results are immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (tuple(self), self.names, self._quantity, self._method)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            key = position(self.names, len(self), key)
        return tuple.__getitem__(self, key)

    def to_dict(self) -> dict[Any, Any]:
        """The values by name, or by position if the parties have no names.

        >>> ea.apportion({"A": 5, "B": 3}, 3, method="dhondt").seats.to_dict()
        {'A': 2, 'B': 1}
        """
        return dict(zip(self.names or range(len(self)), self))

    def to_table(self) -> Table:
        return party_table(self.names, {self._quantity: self}, title(self._quantity, self._method))

    def __repr__(self) -> str:
        if not self.names:
            return exact_text(tuple(self))
        return f"({', '.join(f'{name}: {exact_text(x)}' for name, x in zip(self.names, self))})"


class PartyMatrix(PartyValues):
    """One value per pair of parties. It iterates by rows, and indexes as ``c[i, j]``.

    >>> c = ea.period_covariance({"A": 2, "B": 1}, beta=1)
    >>> print(c["A", "B"], c[0])
    -11/108 (A: 11/108, B: -11/108)
    """

    def __new__(
        cls,
        rows: Iterable[Iterable[Any]],
        names: Names = None,
        quantity: str = "value",
        method: str = "",
    ) -> Any:
        rows = [PartyValues(row, names, quantity, method) for row in rows]
        return super().__new__(cls, rows, names, quantity, method)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, tuple):
            row, column = key
            return self[row][column]
        return super().__getitem__(key)

    def to_table(self) -> Table:
        names = labels(self.names, len(self))
        return party_table(
            self.names, dict(zip(names, zip(*self))), title(self._quantity, self._method)
        )

    __repr__ = Result.__repr__


@dataclass(frozen=True, repr=False)
class QuotaViolation(Result):
    """Each party's probability of violating ``lower`` quota, ``upper`` quota, or ``either``."""

    lower: PartyValues
    upper: PartyValues
    either: PartyValues

    def to_table(self) -> Table:
        columns = {"lower": self.lower, "upper": self.upper, "either": self.either}
        return party_table(self.either.names, columns, self.either.to_table().caption)


def title(quantity: str, method: str) -> str:
    return ", ".join(filter(None, [quantity[:1].upper() + quantity[1:], method]))


def party_table(
    names: Names,
    columns: Mapping[str, Sequence[Any]],
    caption: str,
    notes: Iterable[str] = (),
    ties: Iterable[tuple[int, int]] = (),
) -> Table:
    """A table with a row for each party."""
    size = len(next(iter(columns.values())))
    rows = zip(labels(names, size), *columns.values())
    return Table(["party", *columns], rows, caption, notes, ties)


def per_party(shares: Shares, values: Iterable[Any], quantity: str, method: str) -> PartyValues:
    """Values of the active parties, with 0 for the others."""
    return PartyValues(shares.spread(values), shares.names, quantity, method)


def per_pair(
    shares: Shares, rows: Iterable[Iterable[Any]], quantity: str, method: str
) -> PartyMatrix:
    full = shares.spread(map(shares.spread, rows), shares.spread(()))
    return PartyMatrix(full, shares.names, quantity, method)


def violation(
    shares: Shares,
    lower: Sequence[Any],
    upper: Sequence[Any],
    either: Sequence[Any],
    setting: str,
    method: str,
) -> QuotaViolation:
    kinds = {"lower quota": lower, "upper quota": upper, "quota": either}
    return QuotaViolation(
        *(
            per_party(shares, values, f"{setting} probability of violating {kind}", method)
            for kind, values in kinds.items()
        )
    )
