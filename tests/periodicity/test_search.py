from fractions import Fraction as F

import numpy as np
import pytest

import exactapp as ea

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


def test_a_vector_or_an_array_is_a_quantity():
    def bias(p):
        return ea.period_bias(p, "droop")

    expected = ea.period_search(3, 7, lambda p: tuple(2 * x for x in bias(p)))
    assert ea.period_search(3, 7, lambda p: 2 * bias(p).vector) == expected
    assert ea.period_search(3, 7, lambda p: 2 * np.array(tuple(bias(p)), object)) == expected
    table = ea.period_search(2, 3, lambda p: {"both": np.array([[ea.period(p)], [1]])})
    assert table.column("both") == (((2,), (1,)), ((3,), (1,)))
    with pytest.raises(ea.InputError, match="float"):
        ea.period_search(3, 7, lambda p: np.array([0.5, 1]))


def test_more_counterexamples_may_be_asked_for_than_a_list_can_hold():
    assert len(ea.period_counterexamples(3, 5, lambda p: False, first=10**400)) == 4
