"""The compiled engine: ``advance`` yields the next block of allocations, with their ties."""

from __future__ import annotations

from .claims import serve_claims
from .jit import by_type
from .remainders import excess_of_wins, largest_remainders
from .walk import Remainders, Walk, next_block


def advance(walk: Walk) -> int:
    """Fill the block with the next house sizes. Returns their number."""
    raise NotImplementedError("only compiled code calls this")


@by_type(advance)
def _advance(walk):  # type: ignore[no-untyped-def]
    """Only the family that a call needs is compiled."""

    def quota(walk):  # type: ignore[no-untyped-def]
        live = next_block(walk.block, walk.length)
        largest_remainders(walk.block, walk.state, walk.L, live)
        excess_of_wins(walk.block.excess, walk.state, walk.L)
        return live

    def divisor(walk):  # type: ignore[no-untyped-def]
        live = next_block(walk.block, walk.length)
        serve_claims(walk.block, walk.state, walk.L, live)
        return live

    return quota if walk.types[1].instance_class is Remainders else divisor
