import math
from collections import Counter
from fractions import Fraction as F
from itertools import permutations, product

import pytest
from sympy import pi, sqrt

import exactapp as ea
from exactapp.periodicity import _blocks

import naive


@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_the_search_visits_each_vector_once(m):
    everything = {tuple(sorted(v, reverse=True)) for v in naive.grid(m, 11) if sum(v) <= 11}
    table = ea.period_search(m, 11, ea.period)
    assert sorted(table.column("votes")) == sorted(everything)
    assert list(table.column("value")) == sorted(map(sum, everything))


def test_where_droop_differs_from_theorem_3_11():
    def claim(p):
        return ea.period_bias(p, "droop") == ea.limit_bias(p, "droop")

    def differs(v):
        return naive.bias(naive.joint_law(v, gamma=1)) != tuple(F(x, sum(v)) - F(1, 3) for x in v)

    found = ea.period_counterexamples(3, 9, claim, first=None).column("votes")
    assert set(found) == {
        v for v in ea.period_search(3, 9, ea.period).column("votes") if differs(v)
    }
    assert ea.period_counterexamples(3, 99, claim).column("votes") == ((2, 2, 1),)
    assert len(ea.period_counterexamples(2, 30, claim)) == 0


def test_bad_searches():
    with pytest.raises(ea.InputError, match="either"):
        ea.period_search(3, 6, lambda p: ea.period_quota_violation(p, beta=1))
    with pytest.raises(ea.TooLargeError, match="budget"):
        ea.period_search(9, 10**12, ea.period)
    with pytest.raises(ea.InputError, match="True or False"):
        ea.period_counterexamples(3, 9, lambda p: None)
    with pytest.raises(ea.InputError, match="float"):
        ea.period_search(3, 9, lambda p: float(p[0]))


def test_relations_against_a_scan():
    for votes, _ in naive.tie_rich(1, 15, sizes=(2, 3, 4)):
        scan = {
            (sum(map(abs, a)), *a)
            for a in product(range(-5, 6), repeat=len(votes))
            if sum(map(abs, a)) <= 5 and math.gcd(*a) == 1 and a > (0,) * len(votes)
            if sum(x * v for x, v in zip(a, votes)) == 0
        }
        assert sorted(ea.integer_relations(votes, 5, first=999)) == sorted(scan)


def test_a_near_relation_is_not_a_relation():
    assert list(ea.integer_relations([pi, sqrt(2), pi + 3 * sqrt(2)])) == [(5, 1, 3, -1)]
    assert list(ea.integer_relations([pi, sqrt(2), pi + 3 * sqrt(2) + F(1, 10**80)])) == []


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
    monkeypatch.setattr(_blocks, "width", lambda cycle: 6)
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


def test_comparisons():
    table = ea.compare(iter((2, 2, 1)), ["droop", "droop", {"beta": 1}], seats=4)
    assert table[2] == ("party 2", F(2, 3), F(2, 3), F(2, 3))
    assert len(table.ties) == 9
    assert ea.period_vs_limit((2, 1), beta=1, quantity="variance")[0][1:] == (
        F(11, 108),
        F(1, 12),
        F(1, 54),
    )
    with pytest.raises(ea.InputError, match="seats="):
        ea.compare((2, 2, 1), threshold="5%")
