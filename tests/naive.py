"""Slow twins of the fast paths, written from the paper's definitions. Nothing here is shared
with the package."""

import json
import math
import random
from collections import Counter, defaultdict
from fractions import Fraction as F
from functools import cache
from itertools import chain, combinations, combinations_with_replacement, product
from pathlib import Path

TIES = ("lottery", "larger", "smaller", "first")

# d(n)^root and root, from the paper's table of divisor methods
SIGNPOSTS = {
    "dhondt": (lambda n: n, 1),
    "sainte-lague": (lambda n: n - F(1, 2), 1),
    "adams": (lambda n: n - 1, 1),
    "imperiali": (lambda n: n + 1, 1),
    "danish": (lambda n: n - F(2, 3), 1),
    "adjusted-sainte-lague": (lambda n: F(7, 10) if n == 1 else n - F(1, 2), 1),
    "cambridge": (lambda n: max(n - 6, 0), 1),
    "huntington-hill": (lambda n: n * (n - 1), 2),
    "dean": (lambda n: F(2 * n * (n - 1), 2 * n - 1), 1),
    "estonia": (lambda n: n**9, 10),
    "macau": (lambda n: 2 ** (n - 1), 1),
}
GAMMAS = {"hamilton": 0, "droop": 1, "imperiali-quota": 2}


def claim_times(votes, seats, method=None, beta=None, gamma=None):
    """time(i, n): when party i claims its n-th seat."""
    gamma = GAMMAS.get(method, gamma)
    if gamma is not None:
        return lambda i, n: n - (seats + F(gamma)) * votes[i] / sum(votes)
    d, root = SIGNPOSTS[method] if method else (lambda n: max(n - 1 + F(beta), 0), 1)
    return lambda i, n: F(d(n)) / F(votes[i]) ** root


def compositions(total, parts):
    for bars in combinations_with_replacement(range(total + 1), parts - 1):
        yield tuple(b - a for a, b in zip((0, *bars), (*bars, total)))


def by_definition(votes, seats, low=None, high=None, **method):
    """Every vector of seats within the bounds that satisfies the min-max inequality."""
    m, time = len(votes), claim_times(votes, seats, **method)
    low, high = low or [0] * m, high or [seats] * m
    return {
        s
        for s in compositions(seats, m)
        if all(low[i] <= s[i] <= high[i] for i in range(m))
        and all(
            time(i, s[i]) <= time(j, s[j] + 1)
            for i in range(m)
            for j in range(m)
            if s[i] > low[i] and s[j] < high[j]
        )
    }


def outcomes(votes, seats, ties="lottery", **method):
    """The valid outcomes, by sorting a table of claims. They are equally likely."""
    m, time = len(votes), claim_times(votes, seats, **method)
    rank = {"lottery": [0] * m, "larger": [-v for v in votes], "smaller": votes, "first": range(m)}
    if not seats:
        return [(0,) * m]
    most = [seats * v // sum(votes) + 2 for v in votes]
    while True:  # lengthen the table until it holds every claim up to the cut
        claims = sorted(
            ((time(i, n + 1), rank[ties][i]), i) for i in range(m) for n in range(most[i])
        )
        cut = claims[seats - 1][0]
        if all(time(i, most[i] + 1) > cut[0] for i in range(m)):
            break
        most = [n + 4 for n in most]
    sure = Counter(i for key, i in claims if key < cut)
    tied = [i for key, i in claims if key == cut]
    return [
        tuple(sure[i] + winners.count(i) for i in range(m))
        for winners in combinations(tied, seats - sure.total())
    ]


def late_period(votes, **method):
    total = sum(votes) // math.gcd(*votes)
    size = abs(F(method.get("beta") or method.get("gamma") or 2))
    size = {"cambridge": 6, "dean": max(votes), "huntington-hill": max(votes)}.get(
        method.get("method"), size
    )
    return range(start := (math.ceil(size) + 1) * total + 1, start + total)


@cache
def joint_law(votes, ties="lottery", **method):
    """The law of the excess vector over a late period."""
    houses, law = late_period(votes, **method), defaultdict(F)
    for house in houses:
        valid = outcomes(votes, house, ties, **method)
        for seats in valid:
            excess = tuple(s - F(house * v, sum(votes)) for s, v in zip(seats, votes))
            law[excess] += F(1, len(valid) * len(houses))
    return dict(law)


def mean(law, f):
    return sum(f(x) * weight for x, weight in law.items())


def image(law, f):
    result = defaultdict(F)
    for x, weight in law.items():
        result[f(x)] += weight
    return dict(result)


def bias(law):
    return tuple(mean(law, lambda x, i=i: x[i]) for i in range(len(next(iter(law)))))


def covariance(law):
    b = bias(law)
    return tuple(
        tuple(mean(law, lambda x, i=i, j=j: x[i] * x[j]) - b[i] * b[j] for j in range(len(b)))
        for i in range(len(b))
    )


def grid(m, largest):
    """All coprime vote vectors up to order, each in a fixed scrambled order."""
    for votes in combinations_with_replacement(range(1, largest + 1), m):
        if math.gcd(*votes) == 1:
            yield tuple(random.Random(str(votes)).sample(votes, m))


def tie_rich(seed, count, sizes=(2, 3, 4, 5)):
    """Seeded vote vectors with many common factors, each with a tie rule."""
    rng = random.Random(seed)
    for _ in range(count):
        votes = tuple(rng.choices([1, 1, 2, 2, 3, 4, 5, 6, 6, 9, 10, 12], k=rng.choice(sizes)))
        yield votes, rng.choice(("lottery", *TIES))


def cases(name):
    """Frozen figures that were computed from the definitions by another program."""
    return json.loads((Path(__file__).parent / "data" / f"{name}.json").read_text())


def with_alliances(votes, seats, alliances, ties="lottery", **method):
    """The law of the seats when alliances compete as one, then share out what they won."""
    allied = {i for members in alliances for i in members}
    groups = sorted([*map(sorted, alliances), *([i] for i in range(len(votes)) if i not in allied)])
    tops, law = outcomes([sum(votes[i] for i in g) for g in groups], seats, ties, **method), {}
    for top in tops:
        inner = [outcomes([votes[i] for i in g], n, ties, **method) for g, n in zip(groups, top)]
        for parts in product(*inner):
            held = dict(zip(chain(*groups), chain(*parts)))
            key = tuple(held[i] for i in range(len(votes)))
            law[key] = law.get(key, 0) + F(1, len(tops) * math.prod(map(len, inner)))
    return law


FUNCTIONALS = {
    "sainte_lague": lambda x, p: sum(a * a / b for a, b in zip(x, p)),
    "least_squares": lambda x, p: sum(a * a for a in x),
    "jefferson": lambda x, p: max(a / b for a, b in zip(x, p)),
    "adams": lambda x, p: -min(a / b for a, b in zip(x, p)),
    "max_excess": lambda x, p: max(x),
    "max_abs_excess": lambda x, p: max(map(abs, x)),
    "loosemore_hanby": lambda x, p: sum(map(abs, x)) / 2,
}
