from fractions import Fraction as F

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
