import pickle
import tracemalloc
from fractions import Fraction as F

import pandas as pd
import pytest
from sympy import pi, sqrt

import exactapp as ea
from exactapp._sweep import twin_claims, twin_remainders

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


def test_a_repeated_size_counts_each_time():
    table = ea.excess_table((53, 24, 23), [4, 4, 7], "dhondt")
    assert list(table) == [4, 7]
    assert table.mean == tuple((2 * a + b) / 3 for a, b in zip(table[4], table[7]))
    assert table.mean == ea.house_bias((53, 24, 23), [4, 4, 7], "dhondt")
    assert pickle.loads(pickle.dumps(table)).mean == table.mean
    assert "2 × (N = 4)" in repr(table)


def test_the_mean_is_shown_but_not_exported():
    table = ea.excess_table((2, 1), range(1, 4), "dhondt")
    assert repr(table).splitlines()[-2].split() == ["mean", "1/6", "-1/6"]
    assert "mean" in table.to_latex()
    assert len(table.to_table()) == 3 and "mean" not in table.to_csv()


@pytest.mark.slow
def test_a_running_mean_keeps_only_the_changes():
    tracemalloc.start()
    run = ea.running_mean(range(1, 1001), 500, "dhondt")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * 2**20  # a total for each cell takes over 100 MiB
    assert run.mean == ea.house_bias(range(1, 1001), range(1, 501), "dhondt")


def test_a_running_mean_in_the_state_of_the_first_release():
    run = ea.running_mean((2, 2, 1), 4, "droop")
    totals = [(3, 3, 0), (9, 9, 0), (15, 15, 6), (25, 25, 10)]
    old = type(run).__new__(type(run))
    state = {key: vars(run)[key] for key in ("_shares", "_method", "_sizes")}
    old.__setstate__(state | {"_totals": totals, "_scale": 6})
    assert old == run == pickle.loads(pickle.dumps(run))


def test_vast_numbers_in_messages():
    vast = 10**5000
    with pytest.raises(ea.InputError, match="needs at least"):
        ea.running_mean((2, 1), 5, gamma=-vast)
    assert len(ea.running_mean((2, 1), vast + 3, gamma=-vast).to_table()) == 1
    assert "10^5000" in ea.house_bias((2, 1), [vast, 3], "dhondt").to_table().caption
    assert len(ea.period_search(1, vast, ea.period)) == 1


@pytest.mark.slow
@pytest.mark.parametrize("method", [{"beta": F(1, 3)}, {"beta": -2}, {"gamma": 1}], ids=str)
@pytest.mark.parametrize("bits", [0, 6, 64])
def test_rounded_irrational_shares_decide_no_close_call(method, bits, monkeypatch):
    monkeypatch.setattr(twin_claims, "_BITS", bits)
    monkeypatch.setattr(twin_remainders, "_BITS", bits)
    for votes in ([sqrt(2), sqrt(2), pi, 1], [sqrt(2), sqrt(2) + F(1, 10**40), sqrt(8), 3]):
        table = ea.excess_table(votes, range(12, 40), **method)
        assert all(table[n] == ea.apportion(votes, n, **method).excess for n in table)


@pytest.mark.parametrize("sizes", [pd.DataFrame([4, 4, 7]), b"12"], ids=["table", "bytes"])
def test_a_table_is_not_read_as_its_headings(sizes):
    for call in (ea.house_bias, ea.excess_table, ea.alabama_paradox):
        with pytest.raises(ea.InputError, match="single column"):
            call([53, 24, 19], sizes, "dhondt")
    with pytest.raises(ea.InputError, match="single column"):
        ea.ranked_table(sizes, "dhondt")
