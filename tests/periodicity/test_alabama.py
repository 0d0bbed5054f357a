from collections import Counter
from fractions import Fraction as F
from itertools import permutations, product

import pytest

import exactapp as ea
from exactapp._allocation.award import Award
from exactapp._allocation.loss import chance_of_loss, risks
from exactapp._sweep import engine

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


@pytest.mark.slow
@pytest.mark.parametrize(
    "method", [{"gamma": 0}, {"gamma": 1}, {"gamma": F(5, 2)}, {"beta": 1}], ids=str
)
def test_the_alabama_paradox_against_enumeration(method, monkeypatch):
    monkeypatch.setattr(engine, "PLAIN_CHUNK", 24)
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


def test_a_party_in_two_different_ties():
    for common, only_first, only_second in product((1, 2, 3), range(3), range(3)):
        first, m = common + only_first, common + only_first + only_second
        ties = list(range(first)), [*range(common), *range(first, m)]
        places = [
            [sum(order[i] < order[0] for i in tie) for tie in ties]
            for order in permutations(range(m))
        ]
        for a, b, rise in product(range(1, first), range(1, len(ties[1])), (0, -1)):
            now, later = Award([0] * m, ties[0], a), Award([rise] * m, ties[1], b)
            ((_, risk),) = risks(now, later, [0])
            lost = sum(rise + (y < b) < (x < a) for x, y in places)
            assert chance_of_loss(risk) == F(lost, len(places))


@pytest.mark.slow
def test_many_equal_parties():
    votes = [1 + k % 5 for k in range(200)]
    table = ea.alabama_paradox(votes, range(600, 1200), gamma=0)
    frequency = ea.period_alabama(votes, gamma=0)
    for i in (0, 7, 199):
        assert frequency[i] == sum(x for *_, name, x in table if name == f"party {i}") / 600
    assert frequency[0] > 0
