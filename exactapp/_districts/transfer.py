"""The exact solver of the matrix problem: shortest paths, in blocks of seats that halve.

"The algorithm" in the manual proves that it ends and that it is right. In its terms, each
node has a level π, and a cell with the weight w = votes^root has the quotient
q = w π(party) / π(district). With D(n) = d(n)^root and blocks of Δ seats, the invariant is

    q <= D(x + Δ),   and   D(x) <= q   unless the cell's x seats are the least it may have.

For Δ = 1 that is the min-max inequality of the paper's Appendix A, with two divisors for one.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush

from gmpy2 import mpq

from .._progress import Progress
from .guess import Guess, alternating_scaling
from .network import Network, Signposts

_ONE = mpq(1)
_GOOD_GUESS = 4  # misplaced seats for each cell


class Transfer:
    """Seats and levels that keep the invariant, while seats move until the totals are met."""

    def __init__(self, network: Network, signposts: Signposts, root: int = 1) -> None:
        self.network, self.signposts = network, signposts
        self.weights = network.votes if root == 1 else [v**root for v in network.votes]
        self.seats = list(network.least)
        self.levels = [_ONE] * len(network.totals)
        self.block = 1

    def _quotients(self) -> list[mpq]:
        levels = self.levels
        return [
            w * levels[party] / levels[district]
            for w, (district, party) in zip(self.weights, self.network.cells)
        ]

    def start_from(self, guess: Guess, root: int) -> bool:
        """Take the guessed divisors as exact, and round by them. False if they are far off."""
        powers, districts = [mpq(x) ** root for x in guess.multipliers], self.network.districts
        self.levels = [1 / x for x in powers[:districts]] + powers[districts:]
        d, seats = self.signposts, guess.seats
        for cell, (q, held, least) in enumerate(zip(self._quotients(), seats, self.network.least)):
            if q > d[held + 1]:
                if q > d[held + 2]:
                    return False
                seats[cell] += 1
            elif held > least and q < d[held]:
                if held - 1 > least and q < d[held - 1]:
                    return False
                seats[cell] -= 1
        self.seats = seats
        return sum(map(abs, self.network.surplus(seats))) <= _GOOD_GUESS * len(seats)

    def start_afresh(self) -> None:
        """The least seats, the largest block, and quotients so small that no cell wants more."""
        network = self.network
        self.block = 1 << max(network.totals).bit_length()
        self.seats = list(network.least)
        self.levels = [_ONE] * len(network.totals)
        for w, (district, _), least in zip(self.weights, network.cells, network.least):
            self.levels[district] = max(self.levels[district], w / self.signposts[least + 1])

    def halve_block(self) -> None:
        """A cell keeps the invariant for half the block by taking at most one such half."""
        self.block //= 2
        for cell, q in enumerate(self._quotients()):
            if q > self.signposts[self.seats[cell] + self.block]:
                self.seats[cell] += self.block

    def _shortest_paths(
        self, sources: Sequence[int], links: list[list[tuple[int, int]]]
    ) -> dict[int, tuple[int, int] | None]:
        """Dijkstra's algorithm, with products for sums. It raises each level by its distance.

        The result holds each node that was reached, with the cell and the node that led to it.
        An arc's length is the factor by which its cell's quotient misses the signpost.
        """
        d, block, seats, weights = self.signposts, self.block, self.seats, self.weights
        levels, least, districts = self.levels, self.network.least, self.network.districts
        raised = {node: levels[node] for node in sources}
        queue = [(_ONE, node, -1, -1) for node in sources]
        tree: dict[int, tuple[int, int] | None] = {}
        farthest = _ONE
        while queue:
            distance, node, by_cell, by_node = heappop(queue)
            if node in tree:
                continue
            tree[node], farthest = (None if by_cell < 0 else (by_cell, by_node)), distance
            level = raised[node]
            for cell, other in links[node]:
                if other in tree:
                    continue
                if node < districts:
                    offer = level * d[seats[cell] + block] / weights[cell]
                elif seats[cell] > least[cell]:
                    offer = level * weights[cell] / d[seats[cell]]
                else:
                    continue
                if other not in raised or offer < raised[other]:
                    raised[other] = offer
                    heappush(queue, (offer / levels[other], other, cell, node))
        beyond = 1 << int(farthest).bit_length()  # a power of two keeps the levels short
        self.levels = [raised.get(node) or level * beyond for node, level in enumerate(levels)]
        return tree

    def _move_blocks(self, tree: dict[int, tuple[int, int] | None], surplus: list[int]) -> bool:
        """Send a block down the tree to each node that lacks one, using no cell twice."""
        block, used = self.block, set[int]()
        for end in tree:
            if surplus[end] > -block:
                continue
            path, start = {}, end
            while (arc := tree[start]) is not None:
                cell, start = arc
                path[cell] = block if start < self.network.districts else -block
            if surplus[start] >= block and used.isdisjoint(path):
                used.update(path)
                for cell, change in path.items():
                    self.seats[cell] += change
                surplus[start] -= block
                surplus[end] += block
        return bool(used)

    def balance(self) -> bool:
        """Move blocks while a whole one can go from a surplus to a lack. False if no seats fit.

        No seats fit when a set of nodes has a surplus in all and no arc leaves it.
        """
        surplus = self.network.surplus(self.seats)
        links = self.network.links() if any(surplus) else []
        while sources := [node for node, extra in enumerate(surplus) if extra >= self.block]:
            tree = self._shortest_paths(sources, links)
            if not self._move_blocks(tree, surplus):
                return sum(surplus[node] for node in tree) <= 0
        return True

    def on_signposts(self) -> dict[int, int]:
        """The cells that may round either way: 1 for those rounded up, and 0 for the others."""
        d, undecided = self.signposts, {}
        rows = zip(self._quotients(), self.seats, self.network.least)
        for cell, (q, held, least) in enumerate(rows):
            if q == d[held + 1]:
                undecided[cell] = 0
            elif held > least and q == d[held]:
                undecided[cell] = 1
        return undecided


def solve(network: Network, signposts: Signposts, root: int) -> tuple[Transfer, bool]:
    """The final state, and whether its seats meet the totals. If they do not, no seats do."""
    state = Transfer(network, signposts, root)
    with Progress():
        guess = alternating_scaling(network, signposts, root)
        if guess is None or not state.start_from(guess, root):
            state.start_afresh()
        while (fits := state.balance()) and state.block > 1:
            state.halve_block()
    return state, fits
