from fractions import Fraction as F
from itertools import repeat

import pytest

import exactapp as ea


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


@pytest.mark.parametrize("sizes", [[4, 4, 7], range(3, 9)])
def test_a_comparison_over_house_sizes_is_the_mean_of_their_allocations(sizes):
    votes, rules = (53, 24, 20, 3), {"threshold": "5%"}
    table = ea.compare(iter(votes), ["dean", "droop"], seats=iter(sizes), **rules)
    for c, method in enumerate(["dean", "droop"], 1):
        excesses = [ea.apportion(votes, n, method, **rules).excess for n in sizes]
        assert [row[c] for row in table] == [sum(x) / len(sizes) for x in zip(*excesses)]


def test_several_methods_stand_under_their_own_headings():
    table = ea.period_vs_limit((2, 2, 1), ["droop", {"beta": 1}])
    assert table.groups == ("", *["Droop (unrounded)"] * 3, *["β = 1"] * 3)
    assert table[2] == ("party 2", F(-1, 15), F(-2, 15), F(1, 15), F(-1, 5), F(-1, 5), 0)
    with pytest.raises(ea.InputError, match="exactly one"):
        ea.period_vs_limit((2, 2, 1), ["droop"], beta=1)


def test_a_forgotten_threshold_is_noticed_once():
    with pytest.warns(UserWarning, match="qualified") as notices:
        ea.compare(ea.load_election("de-bundestag-2017"), ["dhondt", "adams"])
    assert [notice.filename for notice in notices] == [__file__]


def test_many_methods_are_compared_but_not_endlessly_many():
    table = ea.compare((2, 2, 1), [{"beta": F(k, 1000)} for k in range(1001)])
    assert (len(table.columns), table[2][-1]) == (1002, F(-1, 5))
    with pytest.raises(ea.TooLargeError, match="1,000,000 methods"):
        ea.compare((2, 2, 1), repeat("dhondt"))
