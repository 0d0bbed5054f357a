"""Sums over every house size of a period, for the quantities that have no closed form."""

from __future__ import annotations

from gmpy2 import mpq

from .._sweep.cycle import Cycle
from .._sweep.engine import Sweep
from .._sweep.moments import Means, Pairs, moments
from .._sweep.runner import Runner
from .._sweep.tails import Probe, chances


def quota_means(cycle: Cycle, runner: Runner, instead: str, pairs: Pairs = ()) -> Means:
    """E Δ_i for each party, and E Δ_i Δ_j for each pair. ``instead`` is a refusal's advice."""
    return moments(Sweep.period(cycle, runner, instead), pairs)


def probabilities(cycle: Cycle, runner: Runner, probes: Pairs, instead: str) -> list[mpq]:
    """P(L Δ_i <= top) for each probe (i, top), in constant memory."""
    events = [Probe(i, mpq(top, cycle.L)) for i, top in probes]
    return chances(Sweep.period(cycle, runner, instead), events)
