import pytest
import sympy
from sympy import E, GoldenRatio, Rational, cbrt, cos, exp, log, pi, sqrt

import exactapp as ea
from exactapp._asymptotic.coordinates import coordinates, span

BIG = 1_000_000_007 * 1_000_000_009  # SymPy does not find its square under a root


@pytest.mark.slow
@pytest.mark.parametrize(
    ("numbers", "rank"),
    [
        ([sqrt(n) for n in range(1, 31)], 19),  # the squarefree numbers
        ([sqrt(2) * cbrt(3), 72 ** Rational(1, 6), cbrt(4), 1 / cbrt(2), sqrt(2)], 3),
        ([sqrt(BIG**2 * (2**89 - 1)), sqrt(2**89 - 1), 1], 2),
        ([GoldenRatio, GoldenRatio**2, sqrt(5), 1 / GoldenRatio], 2),
        ([sqrt(5 + 2 * sqrt(6)), sqrt(2), sqrt(3), 1], 3),
        ([sqrt(2 + sqrt(2)), sqrt(2 - sqrt(2)), sqrt(4 + 2 * sqrt(2)), 1], 3),
        ([cos(pi / 7), cos(2 * pi / 7), cos(3 * pi / 7), 1], 3),
        ([cbrt(2 + sqrt(5)), sqrt(5), 1], 2),
        ([pi, pi**2, 1, (1 + pi) ** 2, sqrt(2) * pi, sqrt(pi)], 5),
        ([1 / (1 + pi), pi / (1 + pi), 1, 1 / pi], 3),
        ([E, exp(2), sqrt(E), E * (E + 3), 1], 4),
        ([pi + E, 2 * pi + 2 * E], 1),
        ([pi, sqrt(2), pi + 3 * sqrt(2) + Rational(1, 10**200)], 3),
    ],
    ids=lambda x: str(x)[:40],
)
def test_the_span_is_the_least_that_holds_the_numbers(numbers, rank):
    for point in (list(map(sympy.S, numbers)), list(map(sympy.S, ea.shares(numbers)))):
        rows = span(coordinates(point))
        assert len(rows) == rank
        for i, x in enumerate(point):
            combination = sum(row.get(i, 0) * point[lead].n(60) for lead, row in rows.items())
            assert abs(combination / x.n(60) - 1) < 1e-50


@pytest.mark.parametrize(
    "numbers",
    [
        [pi, E, 1],
        [pi * E, 1],
        [log(2), log(3)],
        [exp(sqrt(2)), E, 1],
        [sqrt(1 + pi), pi],
        [sympy.EulerGamma, 1],
        [(1 + pi + sqrt(2)) ** 1000, 1],
        [(1 + sqrt(2)) ** Rational(1, 1000), 1],
    ],
    ids=str,
)
def test_what_is_not_known_is_not_guessed(numbers):
    with pytest.raises(ea.UndecidedError, match="limit_bias"):
        coordinates([sympy.S(x) for x in numbers])
