"""An alliance's gain for generic shares (Theorem 8.1, Problems 8.4 and 8.5)."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from .._allocation.alliance import read_alliance
from .._input.parties import read_shares
from .._input.reals import sign
from .._input.scalars import Exact, add, is_symbolic, neat
from .._results.gain import AllianceGain
from .._results.laws import DiscreteLaw
from .._results.values import per_party, title
from ..methods._base import Family, centre
from ..methods._names import resolve
from .piecewise import PiecewiseLaw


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
    family, (positions, inside, top) = rule._family(), read_alliance(shares, members)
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
