"""The Alabama paradox: a party loses a seat when the house grows by one.

Under ties, one random order of the parties settles both house sizes. Two independent lots would
show a loss even under divisor methods, which are free of the paradox.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import product
from math import comb

from gmpy2 import mpq


@lru_cache(maxsize=4096)
def chance_of_loss(rise: int, common: int, *ties: int) -> mpq:
    """The chance that a party has fewer seats at N + 1 than at N.

    ``rise`` is the change in its sure seats, and ``common`` parties are in both ties. ``ties``
    gives, for N and then N + 1: whether the party is tied, how many are, and for how many seats.
    """
    in_first, first, first_seats, in_second, second, second_seats = ties
    if not (in_first and in_second):
        wins, later = (
            mpq(in_first * first_seats, first or 1),
            mpq(in_second * second_seats, second or 1),
        )
        cases = product([(0, 1 - wins), (1, wins)], [(0, 1 - later), (1, later)])
        return mpq(sum(x * y for (a, x), (b, y) in cases if rise + b < a))
    # Count the orders by how many rivals come earlier: from both ties, and from each one alone.
    sizes, rivals, chance = (
        (common - 1, first - common, second - common),
        first + second - common - 1,
        mpq(0),
    )
    for both, a, b in product(*(range(size + 1) for size in sizes)):
        if rise + (both + b < second_seats) < (both + a < first_seats):
            ways = comb(sizes[0], both) * comb(sizes[1], a) * comb(sizes[2], b)
            chance += mpq(ways, (rivals + 1) * comb(rivals, both + a + b))
    return chance
