"""An alliance's gain for generic shares (Theorem 8.1, Problems 8.4 and 8.5)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from .._allocation.alliance import read_alliance
from .._input.aliases import Number, Party, PerParty
from .._input.parties import read_shares
from .._input.reals import sign
from .._input.scalars import Exact, add, is_symbolic, neat
from .._progress import tracked
from .._results.gain import AllianceGain
from .._results.laws import DiscreteLaw
from .._results.storage.provenance import public_call
from .._results.values import per_party, title
from ..methods._base import Family, centre
from ..methods._names import MethodLike, resolve
from .gain_law import DivisorGain, OneSeatGain, QuotaGain
from .piecewise import PiecewiseLaw

_QUICK_TERMS = 400  # members times parties; for more, a quota law waits until it is asked for


def _limit_law(
    family: Family, size: int, total: Exact, outsiders: Sequence[Exact], caption: str
) -> DiscreteLaw | DivisorGain | QuotaGain | str:
    """The law of the gain, or the means to compute it, or else why it is not available."""
    x = family.parameter
    if size < 2 or not outsiders:
        return DiscreteLaw({mpq(0): mpq(1)}, caption)
    if not is_symbolic(x):
        if family.quota:
            gain = QuotaGain(x, size, len(outsiders), caption)
            return gain.law() if size * (size + len(outsiders)) <= _QUICK_TERMS else gain
        if all(sign((size - 1) * y - 1) <= 0 for y in (x, 1 - x)):  # the gain is -1, 0 or 1
            d = PiecewiseLaw((size - 1) * (x - mpq(1, 2)), [(1, size - 1)])
            return OneSeatGain(1 - total, d, caption).law()
        if not any(map(is_symbolic, [total, *outsiders])):
            return DivisorGain(x, size, total, tuple(p / total for p in outsiders), caption)
    return (
        "the limit law of the gain is not available here: it needs numbers in place of the "
        "symbols. The mean (.gain) and the split still hold"
    )


@public_call
def limit_alliance(
    p: PerParty,
    members: Iterable[Party],
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
) -> AllianceGain:
    """The limit gain of an alliance for generic shares (Theorem 8.1, Problems 8.4 and 8.5).

    The mean, the split, the other parties' losses and the law of the gain hold for any number of
    members and any β or γ. The other arguments are those of ``limit_bias``.

    >>> result = ea.limit_alliance((4, 3, 2, 1), [0, 1], method="droop")
    >>> print(result.gain, result.changes, result.distribution[1], result.distribution[-1])
    1/6 (11/84, 1/28, -1/12, -1/12) 19/108 1/108
    >>> law = ea.limit_alliance((4, 3, 1, 1, 1), [2, 3, 4], method="dhondt").distribution
    >>> print(*(f"{gain}: {chance}" for gain, chance in law.items()), sep=", ")
    0: 2561/7680, 1: 2431/3840, 2: 257/7680
    """
    rule, shares = resolve(method, beta, gamma), read_shares(p)
    family, (positions, inside, top) = rule._family(), read_alliance(shares, members)
    total, within = add(shares.p[i] for i in inside), set(inside)

    def allied(i: int, share: Exact) -> Exact:
        """The bias with the alliance: that of the first round, and then of the second."""
        if i not in within:
            return centre(family, len(top), share)
        part = share / total
        return part * centre(family, len(top), total) + centre(family, len(inside), part)

    changes = []
    for i, share in tracked(enumerate(shares.p), shares.m):
        change = allied(i, share) - centre(family, shares.m, share)
        changes.append(change.factor() if is_symbolic(change) else neat(change))
    outsiders = [share for i, share in enumerate(shares.p) if i not in within]
    caption = title("limit law of the alliance's gain", rule.label)
    return AllianceGain(
        per_party(shares, changes, "limit gain from the alliance", rule.label),
        positions,
        _limit_law(family, len(inside), total, outsiders, caption),
    )
