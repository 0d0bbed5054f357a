"""Districts and parties as the nodes of one graph, joined by the cells that have votes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from gmpy2 import mpq


class Signposts(dict[int, mpq]):
    """d(n)^root by n, each computed on first use."""

    def __init__(self, power: Callable[[int], mpq]) -> None:
        super().__init__({0: mpq(0)})
        self._power = power

    def __missing__(self, n: int) -> mpq:
        self[n] = value = self._power(n)
        return value


class Network(NamedTuple):
    """A matrix problem. The districts are the first nodes, and the parties follow them.

    Seats are a list with an entry for each cell. A cell gives two arcs: from its district to its
    party, which adds seats to it, and back, which drops seats from it.
    """

    districts: int  # how many of the nodes are districts
    totals: Sequence[int]  # for each node, the seats that its cells must sum to
    cells: Sequence[tuple[int, int]]  # the district's node and the party's node
    votes: Sequence[int | mpq]  # for each cell; positive
    least: Sequence[int]  # for each cell, the seats that it is guaranteed

    def links(self) -> list[list[tuple[int, int]]]:
        """For each node, its cells, each with the node at its other end."""
        links: list[list[tuple[int, int]]] = [[] for _ in self.totals]
        for cell, (district, party) in enumerate(self.cells):
            links[district].append((cell, party))
            links[party].append((cell, district))
        return links

    def surplus(self, seats: Sequence[int]) -> list[int]:
        """The seats that each district has yet to fill, and that each party has too many.

        A seat that moves along an arc takes one from its tail's surplus to its head's.
        """
        surplus = [*self.totals[: self.districts], *(-t for t in self.totals[self.districts :])]
        for (district, party), held in zip(self.cells, seats):
            surplus[district] -= held
            surplus[party] += held
        return surplus


def reachable(
    starts: Iterable[int], following: Callable[[int], Iterable[int]]
) -> dict[int, int | None]:
    """The nodes that can be reached, nearest first, each with the node that led to it."""
    came_from: dict[int, int | None] = dict.fromkeys(starts)
    queue = list(came_from)
    for node in queue:
        for other in following(node):
            if other not in came_from:
                came_from[other] = node
                queue.append(other)
    return came_from
