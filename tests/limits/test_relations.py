import math
from fractions import Fraction as F
from itertools import product

from sympy import pi, sqrt

import exactapp as ea

import naive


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
