import random

import sympy
from gmpy2 import mpq

from exactapp._allocation.roots import split_root
from exactapp._sweep import surds


def test_roots_against_sympy():
    rng, factors = random.Random(1), [2, 2, 2, 3, 3, 5, 7, 32749, 1_000_003]
    for _ in range(300):
        top, bottom = (sympy.prod(rng.choices(factors, k=rng.randrange(7))) for _ in range(2))
        coefficient, radicand = split_root(x := mpq(int(top), int(bottom)))
        assert coefficient**2 * radicand == x
        assert all(radicand % (prime * prime) for prime in factors[:-1])
        if max(x.numerator, x.denominator) < 10**15:
            found = sympy.sympify(surds.expression({radicand: coefficient}))
            assert found == sympy.sqrt(sympy.Rational(top, bottom))
