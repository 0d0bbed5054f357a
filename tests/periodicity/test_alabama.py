from collections import Counter
from fractions import Fraction as F
from itertools import permutations

import pytest

import exactapp as ea
from exactapp._sweep import blocks

import naive


def losses(votes, seats, ties, **method):
    """Each party's chance of a loss when one random order settles both house sizes."""
    orders, count = list(permutations(range(len(votes)))), Counter()
    now, later = (naive.outcomes(votes, n, ties, **method) for n in (seats, seats + 1))
    for order in orders:
        a, b = (
            max(valid, key=lambda s, order=order: [s[i] for i in order]) for valid in (now, later)
        )
        count.update(i for i in order if b[i] < a[i])
    return {i: F(n, len(orders)) for i, n in count.items()}


@pytest.mark.parametrize(
    "method", [{"gamma": 0}, {"gamma": 1}, {"gamma": F(5, 2)}, {"beta": 1}], ids=str
)
def test_the_alabama_paradox_against_enumeration(method, monkeypatch):
    monkeypatch.setattr(blocks, "width", lambda cycle: 6)
    seen = 0
    for votes, ties in [((3, 3, 1, 1, 1), "lottery"), *naive.tie_rich(3, 25, sizes=(3, 4, 5))]:
        houses = naive.late_period(votes, **method)
        truth = [
            (n, i, x) for n in houses for i, x in sorted(losses(votes, n, ties, **method).items())
        ]
        table = ea.alabama_paradox(votes, houses, ties=ties, **method)
        assert list(table) == [(n, n + 1, f"party {i}", x) for n, i, x in truth]
        frequency = [
            sum(x for _, j, x in truth if j == i) / F(len(houses)) for i in range(len(votes))
        ]
        assert ea.period_alabama(votes, ties=ties, **method) == tuple(frequency)
        seen += len(truth)
    assert bool(seen) == ("gamma" in method)
