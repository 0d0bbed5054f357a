"""What an alliance gains on average."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .._errors import UnavailableError
from .._input.parties import labels
from .._input.scalars import Exact, add, is_symbolic, neat
from .laws import DiscreteLaw
from .table import Result, Table
from .values import PartyValues, party_table, title


@dataclass(frozen=True, repr=False)
class AllianceGain(Result):
    """What an alliance gains on average.

    ``gain`` is its mean gain, ``distribution`` the law of its gain, and ``split`` the mean gain
    of each member, in the order given. ``changes`` has the mean change for every party, so it
    shows the other parties' losses.
    """

    changes: PartyValues
    _members: tuple[int, ...]
    _law: DiscreteLaw | str  # or why it is not available

    @property
    def gain(self) -> Exact:
        total = add(self.split)
        return neat(total.cancel() if is_symbolic(total) else total)

    @property
    def split(self) -> PartyValues:
        everyone = self.changes
        names = tuple(labels(everyone.names, len(everyone))[i] for i in self._members)
        return PartyValues(
            [everyone[i] for i in self._members], names, everyone._quantity, everyone._method
        )

    @property
    def distribution(self) -> DiscreteLaw:
        if isinstance(self._law, str):
            raise UnavailableError(self._law)
        return self._law

    def to_table(self) -> Table:
        changes = self.changes
        columns: dict[str, Any] = {
            "member": [i in self._members for i in range(len(changes))],
            "mean gain": changes,
        }
        table = party_table(changes.names, columns, title(changes._quantity, changes._method))
        return Table(table.columns, [*table.rows, ("the alliance", None, self.gain)], table.caption)
