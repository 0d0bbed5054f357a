"""A first guess at the divisors, by alternating scaling in floats.

The districts and the parties take turns to meet their totals, each with the others' divisors held
fixed. That may stall, and floats may mislead it. Neither matters: ``transfer`` rounds every cell
again in exact arithmetic, so a poor guess costs time and never a seat.
"""

from __future__ import annotations

from bisect import bisect_left
from heapq import heapify, heapreplace
from math import inf, sqrt
from typing import NamedTuple

from .network import Network, Signposts

_LARGEST_DISTRICT = 20_000  # seats; the signposts are listed up to here
_FLOAT_RANGE = 1e60
_MOST_ROUNDS = 40
_SMALL_FLAW = 8  # seats; exact searches are then quicker than more rounds
_FEW_STEPS = 8


class Guess(NamedTuple):
    """A cell's quotient is its votes times the multipliers of its district and its party."""

    multipliers: list[float]
    seats: list[int]


class _Line(NamedTuple):
    """The cells of one district or of one party."""

    node: int
    total: int
    cells: list[int]
    others: list[int]
    votes: list[float]
    least: list[int]


def _rounded(weights: list[float], scale: float, least: list[int], d: list[float]) -> list[int]:
    held = [bisect_left(d, w * scale, 1) - 1 for w in weights]
    return list(map(max, held, least)) if any(least) else held


def _fit(line: _Line, multipliers: list[float], d: list[float]) -> list[int]:
    """Apportion one line by jump and step, and set its multiplier to one that gives its seats."""
    weights = [v * multipliers[other] for v, other in zip(line.votes, line.others)]
    scale = multipliers[line.node]
    held = _rounded(weights, scale, line.least, d)
    missing = line.total - sum(held)
    if abs(missing) > _FEW_STEPS:
        scale *= (line.total + 1) / (sum(held) + 1)
        held = _rounded(weights, scale, line.least, d)
        missing = line.total - sum(held)
    if missing > 0:
        claims = [(d[s + 1] / w, k) for k, (s, w) in enumerate(zip(held, weights))]
        heapify(claims)
        while missing and claims[0][0] < inf:
            (scale, k), missing = claims[0], missing - 1
            held[k] += 1
            heapreplace(claims, (d[held[k] + 1] / weights[k], k))
        scale = sqrt(scale * min(claims[0][0], 2 * scale))
    elif missing < 0:  # the claims are negated, so that the last one is on top
        cells = enumerate(zip(held, weights, line.least))
        claims = [(-d[s] / w if s > low else 0, k) for k, (s, w, low) in cells]
        heapify(claims)
        while missing and claims[0][0] < 0:
            scale, k, missing = -claims[0][0], claims[0][1], missing + 1
            held[k] -= 1
            heapreplace(claims, (-d[held[k]] / weights[k] if held[k] > line.least[k] else 0, k))
        scale = sqrt(scale * max(-claims[0][0], scale / 2))
    multipliers[line.node] = min(max(scale, 1 / _FLOAT_RANGE), _FLOAT_RANGE)
    return held


def _in_floats(
    network: Network, signposts: Signposts, root: int
) -> tuple[list[float], list[float]] | None:
    """The votes, and d(0), d(1), ... with infinity at the end; None if floats cannot hold them."""
    largest = max(*network.totals[: network.districts], *network.least) + 1
    if largest > _LARGEST_DISTRICT:
        return None
    if not 1 / _FLOAT_RANGE < min(network.votes) <= max(network.votes) < _FLOAT_RANGE:
        return None
    if signposts[largest] > _FLOAT_RANGE:
        return None
    d = [float(signposts[n]) ** (1 / root) for n in range(largest + 1)]
    return list(map(float, network.votes)), [*d, inf]


def alternating_scaling(network: Network, signposts: Signposts, root: int) -> Guess | None:
    """Multipliers that nearly meet all the totals, or None if floats cannot hold the problem."""
    floats = _in_floats(network, signposts, root) if network.cells else None
    if floats is None:
        return None
    votes, d = floats
    lines = []
    for node, links in enumerate(network.links()):
        if links:
            cells, others = map(list, zip(*links))
            own, least = [votes[c] for c in cells], [network.least[c] for c in cells]
            lines.append(_Line(node, network.totals[node], cells, others, own, least))
    districts = [line for line in lines if line.node < network.districts]
    parties = lines[len(districts) :]

    multipliers, seats = [1.0] * len(network.totals), [0] * len(votes)
    for line in districts:
        multipliers[line.node] = (line.total or 1) / sum(line.votes)

    def fit_districts() -> int:
        """The seats by which the parties then miss their totals."""
        for line in districts:
            for cell, held in zip(line.cells, _fit(line, multipliers, d)):
                seats[cell] = held
        return sum(abs(line.total - sum([seats[c] for c in line.cells])) for line in parties)

    flaw, before = fit_districts(), inf
    for _ in range(_MOST_ROUNDS):
        if not _SMALL_FLAW < flaw < before:
            break
        for line in parties:
            _fit(line, multipliers, d)
        flaw, before = fit_districts(), flaw
    return Guess(multipliers, seats)
