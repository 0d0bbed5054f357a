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
from .gain_law import DivisorGain, OneSeatGain
from .piecewise import PiecewiseLaw

_QUICK_PARTIES = 200  # for more, the law is computed only when it is asked for


def _one_seat_at_most(family: Family, m: int, size: int) -> bool:
    """Whether docs/theory/open-problems.md proves that the gain is -1, 0 or 1."""
    x = family.parameter
    if family.quota:
        bound = 5 if m == 3 else 2
        return size == 2 and sign(x + bound) >= 0 >= sign(x - bound)
    return all(sign((size - 1) * y - 1) <= 0 for y in (x, 1 - x))


def _limit_law(
    family: Family, size: int, total: Exact, outsiders: Sequence[Exact], caption: str
) -> DiscreteLaw | DivisorGain | OneSeatGain | str:
    """The law of the gain, or the means to compute it, or else why it is not available."""
    x, m = family.parameter, size + len(outsiders)
    if size < 2 or not outsiders:
        return DiscreteLaw({mpq(0): mpq(1)}, caption)
    if not is_symbolic(x) and _one_seat_at_most(family, m, size):
        if family.quota:
            scale, d = mpq(m - 2, m), PiecewiseLaw(x / (m - 1), [(1, 1), (mpq(1, m - 1), m - 3)])
        else:
            scale, d = 1 - total, PiecewiseLaw((size - 1) * (x - mpq(1, 2)), [(1, size - 1)])
        gain = OneSeatGain(scale, d, caption)
        return gain.law() if m <= _QUICK_PARTIES else gain
    if family.quota:
        reason = (
            f"it is proved for two members and a number gamma with |gamma| <= {5 if m == 3 else 2}"
        )
    elif any(map(is_symbolic, [x, total, *outsiders])):
        reason = "it needs numbers in place of the symbols"
    else:
        return DivisorGain(x, size, total, tuple(p / total for p in outsiders), caption)
    return (
        f"the limit law of the gain is not available here: {reason}. The mean (.gain) and the "
        "split still hold, and period_alliance gives the law for rational shares"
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

    The mean, the split and the other parties' losses hold for any number of members and any β
    or γ. So does the law of the gain under a divisor method. Under a quota method the law is
    proved for two members and |γ| <= 2 (5 if m = 3); otherwise ``.distribution`` raises
    ``UnavailableError``. The other arguments are those of ``limit_bias``.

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
