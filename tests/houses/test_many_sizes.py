from fractions import Fraction as F

import pytest
from sympy import pi, sqrt

import exactapp as ea

import naive

METHODS = [{"method": x} for x in ("dhondt", "adams", "dean", "macau", "estonia", "hamilton")]
METHODS += [{"gamma": g} for g in (1, 5, F(-5, 2))]


@pytest.mark.parametrize("method", METHODS, ids=str)
def test_running_mean_against_single_allocations(method):
    irrational = [([sqrt(2), 1, pi, sqrt(2)], "lottery"), ([sqrt(8), sqrt(2), sqrt(2)], "smaller")]
    for votes, ties in [((3,), "first"), *naive.tie_rich(1, 25), *irrational]:
        run = ea.running_mean(votes, 25, ties=ties, **method)
        for last in (min(run), 12, 25):
            table = ea.excess_table(votes, range(min(run), last + 1), ties=ties, **method)
            assert all(x == y or (x - y).simplify() == 0 for x, y in zip(run[last], table.mean))


def test_excess_table_marks_ties():
    table = ea.excess_table({"A": 2, "none": 0, "B": 2, "C": 1}, range(1, 6), gamma=1)
    assert table.ties == {1: (0, 2), 4: (0, 2, 3)}
    assert table[4] == (F(1, 15), 0, F(1, 15), F(-2, 15))


def test_bounds_are_attained():
    for method in ({"beta": 1}, {"gamma": 1}):
        law, (low, high) = (
            naive.joint_law((3, 2, 2), **method),
            ea.excess_bounds((3, 2, 2), **method),
        )
        assert low[0] == min(x[0] for x in law) <= max(x[0] for x in law) <= high[0]


def test_limits():
    with pytest.raises(ea.TooLargeError):
        ea.excess_table((2, 1), range(1, 10**30), beta=1)
    with pytest.raises(ea.TooLargeError):
        ea.running_mean((2, 1), 10**30, beta=1)
    with pytest.raises(ea.InputError, match="not linear"):
        ea.excess_bounds((2, 1), "dean")
