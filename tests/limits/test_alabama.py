from fractions import Fraction as F
from itertools import product
from math import isqrt, prod

import pytest
import sympy

import exactapp as ea

import naive


def by_listing(votes):
    p, m = [F(v, sum(votes)) for v in votes], len(votes)
    return tuple(
        sum(
            prod(abs(x - own) if hit else 1 - abs(x - own) for x, hit in zip(p, hits))
            * max(sum(1 if x > own else -1 for x, hit in zip(p, hits) if hit) - 1, 0)
            for hits in product((0, 1), repeat=m)
        )
        / m
        for own in p
    )


def test_against_a_list_of_all_cases():
    for votes, _ in naive.tie_rich(5, 25):
        assert ea.limit_alabama(votes, "hamilton") == by_listing(votes)


@pytest.mark.slow
@pytest.mark.parametrize("gamma", [0, 1, "-7/3"])
@pytest.mark.parametrize("radicands", [(2, 31, 97), (2, 3, 43, 67, 211)])
def test_against_a_long_period(radicands, gamma):
    votes = [isqrt(n * 10**9) for n in radicands]
    real, limit = ea.period_alabama(votes, gamma=gamma), ea.limit_alabama(votes, gamma=gamma)
    assert limit[0] > 0.02
    assert max(abs(x - y) for x, y in zip(real, limit)) < 2e-4


def test_divisor_methods_names_and_parties_without_votes():
    votes = {"A": 5, "B": 0, "C": 3, "D": 2}
    assert ea.limit_alabama(votes, "dean") == (0, 0, 0, 0)
    assert ea.limit_alabama(votes, "droop").to_dict() == {"A": 0, "B": 0, "C": 0, "D": F(1, 100)}
    assert ea.limit_alabama([7], "droop") == (0,)


def test_symbols_and_irrational_shares():
    x, root = sympy.Symbol("x"), sympy.sqrt(2)
    general = ea.limit_alabama([x, 2 * x, 1 - 3 * x], "hamilton")
    for share in (F(1, 7), F(3, 10)):
        special = ea.limit_alabama([share, 2 * share, 1 - 3 * share], "hamilton")
        assert [y.subs(x, share) for y in map(sympy.S, general)] == list(special)
    irrational = ea.limit_alabama([root / 6, root / 3, 1 - root / 2], "hamilton")
    assert irrational == (general[0].subs(x, root / 6).expand(), 0, 0)


def test_too_many_parties():
    with pytest.raises(ea.TooLargeError, match="about 500 parties"):
        ea.limit_alabama(range(1, 5001), "hamilton")
