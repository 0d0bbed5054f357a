"""The engine's step for divisor methods, in which each house size follows from the one before.

docs/theory/sweep.md proves the bound on each value.
"""

# Numba takes a NumPy integer wherever Python has an int.
# mypy: disable-error-code="assignment, return-value, arg-type"

from __future__ import annotations

import numpy as np

from ..layout import LANES
from .jit import step
from .walk import TIES, Array, Block, Claims, note_tie

_HOLDS = 2  # marks a tied party whose seat has yet to be taken back


@step
def _lead(claim: np.uint64, votes: np.uint64, rival: np.uint64, rival_votes: np.uint64) -> np.int64:
    """Positive if a claim comes before its rival. The products wrap, and their difference fits."""
    return np.int64(rival * votes - claim * rival_votes)


@step
def _beats(claim: Array, votes: Array, k: int, rival: int) -> bool:
    """Of equal claims, that of the party with priority comes first."""
    return bool(_lead(claim[k], votes[k], claim[rival], votes[rival]) + (k < rival) > 0)


@step
def _tournament(claim: Array, votes: Array, tree: Array) -> int:
    """The party with the earliest claim. The tree keeps the loser of each match.

    Party k is at the leaf m + k, and the match at node n is between the winners at 2n and 2n + 1.
    """
    m, losers, winners = len(claim), tree[0], tree[1]
    for k in range(m):
        winners[m + k] = k
    for node in range(m - 1, 0, -1):
        a, b = winners[2 * node], winners[2 * node + 1]
        winners[node], losers[node] = (a, b) if _beats(claim, votes, a, b) else (b, a)
    return winners[1]


@step
def _replay(claim: Array, votes: Array, losers: Array, k: int) -> int:
    """The same after the winner k has a later claim: only its own matches can change.

    The choices are made by masks, as a branch here would often be mispredicted.
    """
    time, count, node = claim[k], votes[k], np.uint64((len(claim) + k) >> 1)
    while node:
        rival = losers[node]
        rival_time, rival_count = claim[np.uint64(rival)], votes[np.uint64(rival)]
        lost = (_lead(time, count, rival_time, rival_count) - (rival < k)) >> 63
        swap = (k ^ rival) & lost
        losers[node], k = rival ^ swap, k ^ swap
        time ^= (time ^ rival_time) & np.uint64(lost)
        count ^= (count ^ rival_count) & np.uint64(lost)
        node >>= np.uint64(1)
    return k


@step
def serve_claims(block: Block, state: Claims, L: int, live: int) -> None:
    """Serve the earliest claims, noting each change of Y, and then add up the changes."""
    excess, claim, votes, m = block.excess, state.claim, state.votes, len(state.claim)
    for i in range(m):
        for lane in range(LANES):
            excess[i, lane] = -state.drop[i]
    leaping = False
    for k in range(m):
        leaping |= state.leaps[k] != 0
    following = last = _tournament(claim, votes, state.tree)
    for lane in range(live):
        if leaping:
            for k in range(m):
                claim[k] += state.leaps[k]
            following = _tournament(claim, votes, state.tree)
        for _ in range(state.due):
            last = following
            excess[state.party[last], lane] += L
            claim[last] += state.stride
            following = _replay(claim, votes, state.tree[0], last)
        served = claim[last] - state.stride
        if not _lead(served, votes[last], claim[following], votes[following]):
            _find_tie(block, state, last, lane)
    for i in range(m):
        y = np.int64(state.now[i])
        for lane in range(live):
            y += excess[i, lane]
            excess[i, lane] = y
        state.now[i] = y
    for n in range(block.counts[TIES]):
        lane = block.ties[n]
        for i in range(m):
            if block.tied[lane, i] == _HOLDS:
                block.tied[lane, i] = 1
                excess[i, lane] -= L


@step
def _find_tie(block: Block, state: Claims, last: int, lane: int) -> None:
    """The parties with a claim at the time and of the rank of the last served draw lots."""
    claim, votes, served = state.claim, state.votes, state.claim[last] - state.stride
    holders = waiting = 0
    for k in range(len(claim)):
        peer = state.rank[k] == state.rank[last]
        holds = peer and not _lead(served, votes[last], claim[k] - state.stride, votes[k])
        waits = peer and not _lead(served, votes[last], claim[k], votes[k])
        block.tied[lane, state.party[k]] = _HOLDS if holds else np.int64(waits)
        holders += holds
        waiting += waits
    if waiting:
        note_tie(block, lane, holders + waiting, holders)
