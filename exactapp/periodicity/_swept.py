"""Sums over every house size of a period, for the quantities that have no closed form."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from .._input.reals import floor
from .._sweep import blocks
from .._sweep.cycle import Cycle
from .._sweep.runner import Runner, python_budget, sweep_budget
from ..methods._base import excess_range
from ._floorsums import residue_product_sum, residue_sum

SMALL = 300_000  # up to this many terms, Python is quicker than loading the compiled sweep
NARROW = 2**30 - 1  # the largest modulus for 32-bit lanes
_SHORTEST_CHUNK = 2**10
_TERMS_PER_CHUNK = 2**25
_MOST_SUMS = 2**24
_SUMS_PER_PARTY = 27  # sums that the budget counts as one party; admits the census covariance

Pairs = Sequence[tuple[int, int]]


class Means(NamedTuple):
    excess: list[mpq]  # E Δ_i for each party
    products: list[mpq]  # E Δ_i Δ_j for each pair (i, j)
    below: list[mpq]  # P(L Δ_i <= x) for each probe (i, x)


def _python_chunk(
    cycle: Cycle, pairs: Pairs, probes: Pairs, start: int, stop: int
) -> dict[int, Any]:
    """The sums behind ``Means``, in big integers, with the excess multiplied by L."""
    L = cycle.L
    totals: list[Any] = [0] * (cycle.m + len(pairs) + len(probes))
    for x, tied, extra in blocks.scaled_states(cycle, start, stop):
        terms: list[Any]
        if not tied:
            terms = x + [x[i] * x[j] for i, j in pairs] + [x[i] <= top for i, top in probes]
        else:
            chance = defaultdict(int, dict.fromkeys(tied, mpq(extra, len(tied))))
            second = mpq(extra - 1, len(tied) - 1)
            mean = [value + L * chance[i] for i, value in enumerate(x)]
            terms = mean + [
                mean[i] * mean[j]
                + (L * L * chance[i] * ((1 if i == j else second) - chance[j]) if chance[j] else 0)
                for i, j in pairs
            ]
            terms += [(x[i] <= top) - chance[i] * (x[i] <= top < x[i] + L) for i, top in probes]
        totals = [a + b for a, b in zip(totals, terms)]
    return dict(enumerate(totals))


class _Layout:
    """Translates between a quota cycle and the kernel's keys.

    With R_i = (N v_i + floor(γ v_i)) mod L, the excess is given by L Δ_i = base_i - R_i + L w_i.
    """

    def __init__(self, cycle: Cycle) -> None:
        self.cycle = cycle
        self.wholes, self.ranks = blocks.quota_offsets(cycle)
        self.c = max(self.ranks) + 1
        self.M = self.c * cycle.L
        self.common = -(sum(self.wholes) // cycle.L) // cycle.m
        self.base = [whole + cycle.L * self.common for whole in self.wholes]

    def chunk_size(self, pairs: int, probes: int) -> int:
        """House sizes that the kernel can add up in int64; 0 if it cannot take this cycle."""
        m, columns = self.cycle.m, self.cycle.m + pairs + probes
        safe = (2**63 - 1) // (4 * m * m * (self.M if pairs else 1))
        if self.M > 2**60 or safe < _SHORTEST_CHUNK or (m + 1) * columns > _MOST_SUMS:
            return 0
        return min(safe, max(_TERMS_PER_CHUNK // columns, _SHORTEST_CHUNK))

    def threshold(self, i: int, top: int) -> int:
        """L Δ_i <= top just when K_i - M w_i, which lies in [-2M, M), is at least this."""
        return min(max(self.c * (self.base[i] - top), -2 * self.M), self.M)

    def means(self, sums: dict[int, Any], pairs: Pairs, probes: Pairs) -> Means:
        v, L, m = self.cycle.v, self.cycle.L, self.cycle.m
        rest = [L * sums[i] - residue_sum(L, v[i], self.wholes[i]) for i in range(m)]
        products = []
        for n, (i, j) in enumerate(pairs):
            mixed = sums[m + n] + self.ranks[i] * sums[j] + self.ranks[j] * sums[i]
            total = residue_product_sum(L, v[i], self.wholes[i], v[j], self.wholes[j])
            total += L * mixed / self.c + self.base[i] * rest[j] + self.base[j] * rest[i]
            products.append((total + L * self.base[i] * self.base[j]) / L**3)
        return Means(
            [(x + L * base) / L**2 for x, base in zip(rest, self.base)],
            products,
            [sums[m + len(pairs) + n] / L for n in range(len(probes))],
        )


def _compiled_chunk(
    layout: _Layout, pairs: Pairs, probes: Pairs, start: int, stop: int
) -> dict[int, Any]:
    from .._sweep.kernel import LANES, sorting_network, sweep

    v, L, m, c = layout.cycle.v, layout.cycle.L, layout.cycle.m, layout.c
    word = np.int32 if layout.M <= NARROW else np.int64
    scaled = [start * count + whole for count, whole in zip(v, layout.wholes)]
    sums = np.zeros((m + 1, m + len(pairs) + len(probes)), np.int64)
    sweep(
        np.array([x % L * c + rank for x, rank in zip(scaled, layout.ranks)], word),
        np.array([count * c for count in v], word),
        np.array([LANES * count % L * c for count in v], word),
        start - sum(x // L for x in scaled) - m * layout.common,
        LANES - sum(LANES * count // L for count in v),
        layout.M,
        stop - start,
        sorting_network(m),
        np.array(pairs, np.int64).reshape(-1, 2),
        np.array([(i, layout.threshold(i, top)) for i, top in probes], np.int64).reshape(-1, 2),
        sums,
    )
    totals = sums[1].tolist()
    for t in (np.flatnonzero(sums[2:].any(axis=1)) + 2).tolist():
        totals = [a + mpq(b, t * (t - 1)) for a, b in zip(totals, sums[t].tolist())]
    return dict(enumerate(totals))


def quota_means(
    cycle: Cycle, runner: Runner, instead: str, pairs: Pairs = (), probes: Pairs = ()
) -> Means:
    """One sweep of a quota method, compiled unless the period is small or does not fit."""
    L, m, layout = cycle.L, cycle.m, _Layout(cycle)
    columns = m + len(pairs) + len(probes)
    size = layout.chunk_size(len(pairs), len(probes))
    runner.allow_period(
        L,
        sweep_budget(max(m, columns // _SUMS_PER_PARTY)) if size else python_budget(columns),
        instead,
    )
    if size and L * columns > SMALL:
        sums = runner.total(_compiled_chunk, (layout, pairs, probes), L, size, True)
        return layout.means(sums, pairs, probes)
    sums = runner.total(_python_chunk, (cycle, pairs, probes), L, max(1, 2**17 // columns), False)
    return Means(
        [sums[i] / L**2 for i in range(m)],
        [sums[m + n] / L**3 for n in range(len(pairs))],
        [sums[m + len(pairs) + n] / L for n in range(len(probes))],
    )


def _divisor_chunk(cycle: Cycle, i: int, tops: list[int], start: int, stop: int) -> dict[int, Any]:
    """For each top, the house sizes with L Δ_i > top, counted by the seat r that decides it.

    Seat r decides the sizes from ceil(((r - 1) L - top) / v_i) to before the same for r + 1:
    there L Δ_i > top just when party i already has that seat.
    """
    before, group = blocks.claim_places(cycle, i, start + 1, stop + 1)
    seats = blocks.integers(cycle, start, stop + 1) * cycle.L
    tied = np.flatnonzero(group > 1)
    counts = {}
    for n, top in enumerate(tops):
        edges = -((top - seats) // cycle.v[i])
        spans, late = np.diff(edges), edges[1:] - before - 1
        plain = np.minimum(np.maximum(late, 0), spans)
        count = mpq(int(plain.sum()) - int(plain[tied].sum()))
        for size in np.unique(group[tied]).tolist():
            chosen = tied[group[tied] == size]
            waits = late[chosen] - np.arange(size)[:, None]
            count += mpq(int(np.minimum(np.maximum(waits, 0), spans[chosen]).sum()), size)
        counts[n] = count
    return counts


def _divisor_chunks(
    cycle: Cycle, tops: dict[int, list[int]], start: int, stop: int
) -> dict[Any, Any]:
    """Each party's part of one slice of the period."""
    counts = {}
    for i, wanted in tops.items():
        first, last = (edge * cycle.v[i] // cycle.L for edge in (start, stop))
        counts.update(
            {(i, wanted[n]): x for n, x in _divisor_chunk(cycle, i, wanted, first, last).items()}
        )
    return counts


def probabilities(cycle: Cycle, runner: Runner, probes: Pairs, instead: str) -> list[mpq]:
    """P(L Δ_i <= top) for each probe (i, top), in constant memory."""
    known, L = {}, cycle.L
    for i, top in probes:
        low, high = excess_range(cycle.family, cycle.m, mpq(cycle.v[i], L))
        if not low * L <= top < floor(high * L):
            known[i, top] = mpq(top >= low * L)
    unknown = [probe for probe in dict.fromkeys(probes) if probe not in known]
    if unknown and cycle.quota:
        known.update(zip(unknown, quota_means(cycle, runner, instead, probes=unknown).below))
    elif unknown:
        runner.allow_period(L, blocks.budget(cycle), instead)
        tops = defaultdict(list)
        for i, top in unknown:
            tops[i].append(top)
        size = blocks.width(cycle) * L // max(cycle.v[i] for i in tops)
        above = runner.total(_divisor_chunks, (cycle, dict(tops)), L, size, True)
        known.update({probe: 1 - above[probe] / L for probe in unknown})
    return [known[probe] for probe in probes]
