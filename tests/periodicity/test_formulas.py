import random
from dataclasses import replace
from fractions import Fraction as F

import gmpy2
import pytest
import sympy

import exactapp as ea
from exactapp import periodicity
from exactapp._sweep import floorsums
from exactapp._sweep.cycle import read_cycle

import naive


def saw(x):
    return x % 1 - F(1, 2) if x % 1 else 0


def dedekind_sum(a, b, c):
    return sum(saw(F(a * r, c)) * saw(F(b * r, c)) for r in range(c))


@pytest.mark.slow
def test_floor_sums_against_their_definitions():
    rng = random.Random(1)
    for _ in range(3000):
        n, size = rng.choice([1, 2, 6, 12, 30, 36, 37]), rng.randrange(30)
        a, b, c, d = (rng.randint(-60, 60) for _ in range(4))
        y = [(a * x + b) // n for x in range(size)]
        assert floorsums.floor_sums(size, a, b, n) == (
            sum(y),
            sum(x * t for x, t in enumerate(y)),
            sum(t * t for t in y),
        )
        pairs = [((a * r + b) % n, (c * r + d) % n) for r in range(n)]
        assert floorsums.residue_sum(n, a, b) == sum(x for x, _ in pairs)
        assert floorsums.residue_product_sum(n, a, b, c, d) == sum(x * z for x, z in pairs)
        first, stride, count = floorsums.solutions(n, (a, b), (c, d)) or (0, 1, 0)
        assert [first + t * stride for t in range(count)] == [
            r for r in range(n) if pairs[r] == (0, 0)
        ]
        assert floorsums.dedekind_sum(a, c, n) == dedekind_sum(a, c, n)


def test_dedekind_reciprocity_at_a_depth_past_the_recursion_limit():
    h, k = map(int, gmpy2.fib2(3000))

    both = floorsums.dedekind_sum(1, h, k) + floorsums.dedekind_sum(1, k, h)
    assert both == F(h * h + k * k + 1, 12 * h * k) - F(1, 4)


@pytest.mark.slow
@pytest.mark.parametrize("beta", [F(0), F(1, 3), F(3, 4), F(-3, 2)], ids=str)
def test_the_divisor_terms_add_up_to_the_enumerated_bias(beta):
    for votes, ties in naive.tie_rich(5, 25, sizes=(2, 3, 4)):
        cycle = read_cycle(votes, None, beta, None, ties)[1]
        terms = [periodicity.divisor_terms(cycle, i) for i in range(cycle.m)]
        assert tuple(x.bias for x in terms) == naive.bias(naive.joint_law(votes, ties, beta=beta))
        assert tuple(x.generic for x in terms) == ea.limit_bias(votes, beta=beta)


def test_the_divisor_terms_of_an_irrational_or_symbolic_beta():
    root, x = sympy.sqrt(2), sympy.Symbol("x")
    cycle = read_cycle((6, 4, 3), None, root, None, "larger")[1]
    terms = periodicity.divisor_terms(replace(cycle, parameter=root), 0)
    assert terms.sawteeth[0] == (1, 2, root, -1, root - sympy.Rational(3, 2))
    assert terms.bias == ea.period_bias((6, 4, 3), beta=root, ties="larger")[0]
    formula = periodicity.divisor_terms(replace(cycle, parameter=x), 0).bias
    assert formula.subs(x, 1) == ea.period_bias((6, 4, 3), beta=1, ties="larger")[0]


@pytest.mark.slow
@pytest.mark.parametrize(("gamma", "largest"), [(1, 10), (2, 6), (3, 4), (-2, 5)])
def test_the_three_party_terms_add_up_to_the_enumerated_bias(gamma, largest):
    for votes in naive.grid(3, largest):
        cycle = read_cycle(votes, None, None, gamma, "lottery")[1]
        assert periodicity.has_three_party_terms(cycle)
        terms = [periodicity.three_party_terms(cycle, i) for i in range(3)]
        assert tuple(x.bias for x in terms) == naive.bias(naive.joint_law(votes, gamma=gamma))
        for a, b, c, value in terms[0].sums:
            assert value == dedekind_sum(a, b, c)
