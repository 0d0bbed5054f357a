"""The engine's step for divisor methods, in which each house size follows from the one before.

docs/sweep.md proves the bound on each value.
"""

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
def _earliest(claim: Array, votes: Array) -> int:
    """Of equal claims, the one with priority."""
    first, time, count = 0, claim[0], votes[0]
    for k in range(1, len(claim)):
        sooner = _lead(claim[k], votes[k], time, count) > 0
        first = k if sooner else first
        time = claim[k] if sooner else time
        count = votes[k] if sooner else count
    return first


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
    following = last = _earliest(claim, votes)
    for lane in range(live):
        if leaping:
            for k in range(m):
                claim[k] += state.leaps[k]
            following = _earliest(claim, votes)
        for _ in range(state.due):
            last = following
            excess[state.party[last], lane] += L
            claim[last] += state.stride
            following = _earliest(claim, votes)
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
