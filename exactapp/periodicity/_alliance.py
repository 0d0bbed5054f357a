"""An alliance's gain over one late period (Section 8)."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from .._allocation.alliance import read_alliance
from .._results.gain import AllianceGain
from .._results.laws import DiscreteLaw
from .._results.values import per_party, title
from .._sweep.cycle import Cycle, read_cycle
from .._sweep.runner import Runner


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
    from .._sweep import blocks
    from ._alliance_sweep import chunk

    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    runner, (positions, inside, top) = Runner(budget, executor), read_alliance(shares, members)
    changes, law = [mpq(0)] * cycle.m, {mpq(0): mpq(1)}
    if len(inside) > 1:
        family = rule._family()
        merged = Cycle.of([sum(shares.p[i] for i in group) for group in top], family, ties)
        inner = Cycle.of([shares.p[i] for i in inside], family, ties)
        instead = "use limit_alliance, the value for generic shares"
        runner.allow_period(cycle.L, blocks.budget(cycle, merged, inner), instead)
        arguments = (cycle, merged, inner, top, top.index(inside))
        sums = runner.total(chunk, arguments, cycle.L, blocks.width(cycle), True)
        changes = [sums["party", i] / cycle.L for i in range(cycle.m)]
        law = {mpq(key): x / cycle.L for (kind, key), x in sums.items() if kind == "gain"}
    return AllianceGain(
        per_party(shares, changes, "period gain from the alliance", rule.label),
        positions,
        DiscreteLaw(law, title("period law of the alliance's gain", rule.label)),
    )
