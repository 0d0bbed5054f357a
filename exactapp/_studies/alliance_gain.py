"""An alliance's gain over a period and in the limit (Theorem 8.1, Problems 8.4 and 8.5)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from .._errors import UnavailableError
from .._input.parties import Shares, labels, read_shares
from .._input.reals import sign
from .._input.scalars import Exact, add, is_symbolic, neat
from .._limits.piecewise import PiecewiseLaw
from .._results.laws import DiscreteLaw
from .._results.table import Result, Table
from .._results.values import PartyValues, party_table, per_party, title
from ..methods._base import Family, centre
from ..methods._names import resolve
from ..periodicity._chunks import Runner
from ..periodicity._cycle import Cycle, read_cycle
from .alliance import groups, read_members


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


def _read(shares: Shares, members: Any) -> tuple[tuple[int, ...], list[int], list[list[int]]]:
    """The members' positions, their indices among the active parties, and the contestants."""
    positions = tuple(read_members(members, shares.names, shares.size))
    inside = [k for k, i in enumerate(shares.active) if i in positions]
    return positions, inside, groups(shares.m, [inside])


def period_alliance(
    p: Any,
    members: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> AllianceGain:
    """The exact gain of an alliance over one late period: its mean, its law and its split.

    ``members`` lists two or more parties. The alliance shares its seats by the same method. The
    elections with and without it draw their lots independently. The other arguments, and the
    budget of the sweep, are those of ``period_bias``.

    >>> result = ea.period_alliance({"A": 5, "B": 3, "C": 2}, ["B", "C"], method="dhondt")
    >>> print(result.gain, result.split, result.distribution[1])
    1/4 (B: 3/20, C: 1/10) 4/15
    """
    from ..periodicity import _blocks
    from .alliance_sweep import chunk

    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    runner, (positions, inside, top) = Runner(budget, executor), _read(shares, members)
    changes, law = [mpq(0)] * cycle.m, {mpq(0): mpq(1)}
    if len(inside) > 1:
        family = rule._family()
        merged = Cycle.of([sum(shares.p[i] for i in group) for group in top], family, ties)
        inner = Cycle.of([shares.p[i] for i in inside], family, ties)
        instead = "use limit_alliance, the value for generic shares"
        runner.allow_period(cycle.L, _blocks.budget(cycle, merged, inner), instead)
        arguments = (cycle, merged, inner, top, top.index(inside))
        sums = runner.total(chunk, arguments, cycle.L, _blocks.width(cycle), True)
        changes = [sums["party", i] / cycle.L for i in range(cycle.m)]
        law = {mpq(key): x / cycle.L for (kind, key), x in sums.items() if kind == "gain"}
    return AllianceGain(
        per_party(shares, changes, "period gain from the alliance", rule.label),
        positions,
        DiscreteLaw(law, title("period law of the alliance's gain", rule.label)),
    )


def _limit_law(family: Family, m: int, size: int, total: Exact) -> dict[Exact, Exact] | str:
    """The law of the gain where docs/open-problems.md proves it, or else why not."""
    x = family.parameter
    if size < 2 or size == m:
        return {mpq(0): mpq(1)}
    low, high = ((-5, 5) if m == 3 else (-2, 2)) if family.quota else (0, 1)
    if size > 2 or is_symbolic(x) or sign(x - low) < 0 or sign(x - high) > 0:
        return (
            "the limit law of the gain is not available here: it is proved for two members and a "
            f"number {'gamma' if family.quota else 'beta'} from {low} to {high}. The mean (.gain) "
            "and the split still hold, and period_alliance gives the law for rational shares"
        )
    if family.quota:
        scale = mpq(m - 2, m * (m - 1))
        d = PiecewiseLaw(scale * x, [(scale * (m - 1), 1), (scale, m - 3)])
        up, down = d._tail(0, times=2), d._integral(0, times=2)
    else:
        up, down = (1 - total) * x**2 / 2, (1 - total) * (1 - x) ** 2 / 2
    return {mpq(-1): neat(down), mpq(0): neat(1 - up - down), mpq(1): neat(up)}


def limit_alliance(
    p: Any, members: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> AllianceGain:
    """The limit gain of an alliance for generic shares (Theorem 8.1, Problems 8.4 and 8.5).

    The mean, the split and the other parties' losses hold for any number of members and any β
    or γ. The law is proved for two members with 0 <= β <= 1, or with |γ| <= 2 (5 if m = 3);
    otherwise ``.distribution`` raises ``UnavailableError``. The other arguments are those of
    ``limit_bias``.

    >>> result = ea.limit_alliance((4, 3, 2, 1), [0, 1], method="droop")
    >>> print(result.gain, result.changes, result.distribution[1], result.distribution[-1])
    1/6 (11/84, 1/28, -1/12, -1/12) 19/108 1/108
    """
    rule, shares = resolve(method, beta, gamma), read_shares(p)
    family, (positions, inside, top) = rule._family(), _read(shares, members)
    total = add(shares.p[i] for i in inside)

    def allied(i: int, share: Exact) -> Exact:
        if i not in inside:
            return centre(family, len(top), share)
        part = share / total
        return part * centre(family, len(top), total) + centre(family, len(inside), part)

    changes = [allied(i, x) - centre(family, shares.m, x) for i, x in enumerate(shares.p)]
    law = _limit_law(family, shares.m, len(inside), total)
    caption = title("limit law of the alliance's gain", rule.label)
    return AllianceGain(
        per_party(
            shares,
            [x.factor() if is_symbolic(x) else neat(x) for x in changes],
            "limit gain from the alliance",
            rule.label,
        ),
        positions,
        law if isinstance(law, str) else DiscreteLaw(law, caption),
    )
