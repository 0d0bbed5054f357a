"""Ties in the matrix: the cells that may trade a seat around a cycle, and the ways to do so."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from .._progress import tracked
from .network import Network, Signposts, reachable
from .transfer import Transfer

Cell = tuple[int, int]
"""A district's node and a party's node."""


class Knot(NamedTuple):
    """Tied cells that hang together. Each gets one more seat or not, and ``won`` is one way.

    The others are all the zeros and ones that have the same sum at each district and party.
    """

    cells: tuple[Cell, ...]
    won: tuple[int, ...]

    def _is_consistent(self) -> bool:
        return len(self.cells) == len(self.won)

    def outcomes(self) -> Iterator[tuple[int, ...]]:
        """Each way once, sorted out by the first cell in which it differs from a known one."""
        yield self.won
        stack = [(self.won, 0)]
        while stack:
            won, k = stack.pop()
            if k < len(won):
                stack.append((won, k + 1))
                if other := self._flipped(won, k):
                    yield other
                    stack.append((other, k + 1))

    def _flipped(self, won: tuple[int, ...], k: int) -> tuple[int, ...] | None:
        """A way that agrees with ``won`` before cell k and differs there, if there is one."""
        arcs: dict[int, dict[int, int]] = defaultdict(dict)
        for later in range(k + 1, len(won)):
            tail, head = _arc(self.cells[later], won[later])
            arcs[tail][head] = later
        node, head = _arc(self.cells[k], won[k])
        came_from = reachable([head], arcs.__getitem__)
        if node not in came_from:
            return None
        cycle = {k}
        while (before := came_from[node]) is not None:
            cycle.add(arcs[before][node])
            node = before
        return tuple(x ^ (j in cycle) for j, x in enumerate(won))


def _arc(cell: Cell, won: int) -> tuple[int, int]:
    """A cell that holds its tied seat can drop it, and any other can add it."""
    district, party = cell
    return (party, district) if won else (district, party)


def _strong_components(arcs: Sequence[tuple[int, int]]) -> dict[int, int]:
    """A label for each node, shared by the nodes that reach each other (Kosaraju's algorithm)."""
    heads: dict[int, list[int]] = defaultdict(list)
    tails: dict[int, list[int]] = defaultdict(list)
    for tail, head in arcs:
        heads[tail].append(head)
        tails[head].append(tail)
    finished, seen = [], set()
    for start in list(heads):
        path = [] if start in seen else [start]
        while path:
            seen.add(node := path[-1])
            if not heads[node]:
                finished.append(path.pop())
            elif (head := heads[node].pop()) not in seen:
                path.append(head)
    labels: dict[int, int] = {}
    for start in reversed(finished):
        if start not in labels:
            members = reachable([start], lambda node: [t for t in tails[node] if t not in labels])
            labels.update(dict.fromkeys(members, start))
    return labels


def find_knots(undecided: Mapping[Cell, int]) -> list[Knot]:
    """Of the cells that may round either way, those on a cycle: only they differ by outcome."""
    labels = _strong_components([_arc(cell, won) for cell, won in undecided.items()])
    groups: dict[int, list[Cell]] = defaultdict(list)
    for district, party in undecided:
        if labels[district] == labels[party]:
            groups[labels[district]].append((district, party))
    return [Knot(tuple(cells), tuple(undecided[c] for c in cells)) for cells in groups.values()]


def _favour(knot: Knot, favoured: Sequence[bool], districts: int) -> Transfer:
    """The ways that give most seats to the favoured cells, as a matrix problem of their own.

    Those cells have two votes and the others one, and a second seat costs more than all can gain.
    """
    totals = [0] * (1 + max(party for _, party in knot.cells))
    for cell, won in zip(knot.cells, knot.won):
        for node in cell:
            totals[node] += won
    size = len(knot.cells)
    network = Network(districts, totals, knot.cells, [1 + x for x in favoured], [0] * size)
    state = Transfer(network, Signposts(lambda n: mpq(4 << size) ** (n - 1)))
    state.seats = [max(won, int(x)) for won, x in zip(knot.won, favoured)]  # right for level 1
    state.balance()
    return state


class _Arcs:
    """The arcs of the tied cells that are still open."""

    def __init__(self, knot: Knot) -> None:
        self.heads: dict[int, dict[int, None]] = defaultdict(dict)
        self.tails: dict[int, set[int]] = defaultdict(set)
        for cell, won in zip(knot.cells, knot.won):
            self.add(*_arc(cell, won))

    def add(self, tail: int, head: int) -> None:
        self.heads[tail][head] = None
        self.tails[head].add(tail)

    def remove(self, tail: int, head: int) -> None:
        del self.heads[tail][head]
        self.tails[head].remove(tail)

    def path(self, start: int, end: int) -> list[int]:
        """The nodes of some path, or none. The search goes deep, as most paths soon arrive."""
        seen, stack = {start}, [(start, reversed(self.heads[start]))]
        while stack and self.tails[end]:
            node, heads = stack[-1]
            if node in self.tails[end]:
                return [*(passed for passed, _ in stack), end]
            if (head := next((x for x in heads if x not in seen), None)) is None:
                stack.pop()
            else:
                seen.add(head)
                stack.append((head, reversed(self.heads[head])))
        return []


def _one_by_one(knot: Knot, order: Sequence[Cell]) -> dict[Cell, int]:
    """The way in which each cell in turn gets its seat, if a cycle of later cells can give it."""
    arcs, won = _Arcs(knot), {}
    for district, party in tracked(order, len(order)):
        holds = district in arcs.heads[party]
        arcs.remove(*_arc((district, party), holds))
        cycle = [] if holds else arcs.path(party, district)
        for tail, head in pairwise(cycle):
            arcs.remove(tail, head)
            arcs.add(head, tail)
        won[district, party] = int(holds or bool(cycle))
    return won


def by_priority(
    knots: list[Knot], ranks: Mapping[Cell, int], districts: int
) -> tuple[dict[Cell, int], list[Knot]]:
    """Keep the ways that serve most cells of the lowest rank, then most of the next, and so on.

    Returns one such way, and the knots that are left to the lottery.
    """
    won = {cell: x for knot in knots for cell, x in zip(knot.cells, knot.won)}
    order = sorted({ranks[cell] for cell in won})
    if len(order) == len(won):  # no two cells share a rank, so one way is left
        for knot in knots:
            won.update(_one_by_one(knot, sorted(knot.cells, key=ranks.__getitem__)))
        return won, []
    for rank in tracked(order[:-1], len(order) - 1):  # the last rank gets what is left
        before, knots = knots, []
        for knot in before:
            favoured = [ranks[cell] == rank for cell in knot.cells]
            if not any(favoured):
                knots.append(knot)
                continue
            state = _favour(knot, favoured, districts)
            won.update(zip(knot.cells, state.seats))
            still = [k for k, up in state.on_signposts().items() if state.seats[k] == up]
            knots += find_knots({knot.cells[k]: state.seats[k] for k in still})
    return won, knots
