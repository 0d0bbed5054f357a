"""A printed formula, read back, has the value that was printed."""

import random
import re

import pytest
import sympy

from exactapp.symbolic._typesetting.displays import Chain, Display
from exactapp.symbolic._typesetting.forms import evaluated, factors, polynomial, terms
from exactapp.symbolic._typesetting.formulas import Typesetter, plain

a, b, c = sympy.symbols("a b c")
POINT = {a: sympy.Rational(7, 3), b: sympy.Rational(-11, 5), c: sympy.Rational(13, 17)}


def random_formula(rng, depth):
    if not depth:
        size = rng.choice([9, 9, 999, 10**50])
        number = sympy.Rational(rng.randint(-size, size), rng.choice([1, 1, 12, size]))
        return rng.choice([a, b, c, number, a - number, 1 / b, -c])
    parts = [random_formula(rng, rng.randrange(depth)) for _ in range(rng.randint(2, 4))]
    kind = rng.randrange(5)
    if kind == 4:
        return terms(*parts) ** rng.choice([2, 3, -1, -2])
    built = terms(*parts) if kind % 2 else factors(*parts)
    return built if kind < 2 else evaluated(built)


def read_latex(latex):
    """As a reader would: a product is written side by side, and digits run on across lines."""
    text = re.sub(r"\\(left|right|bigg?[lr]|Big|quad)|\{\}|[&\n ]", "", latex)
    text = re.sub(r"\\times|\\cdot", "*", text)
    group = r"\{([^{}]*)\}"
    while "{" in text:
        text = re.sub(rf"\^{group}", r"**(\1)", text)
        text = re.sub(rf"\\frac{group}{group}", r"((\1)/(\2))", text)
    assert not re.search(r"\d\(\(\d+\)/\(\d+\)\)", text), "it would be read as a mixed number"
    return sympy.sympify(re.sub(r"(?<=[abc)])(?=[abc(\d])|(?<=\d)(?=[abc(])", "*", text))


@pytest.mark.slow
def test_random_formulas_keep_their_values():
    rng, broken = random.Random(1), 0
    for _ in range(150):
        x = random_formula(rng, 3)
        value = evaluated(x).subs(POINT)
        if not value.is_Rational:  # a division by zero
            continue
        assert sympy.sympify(plain(x)).subs(POINT) == value, plain(x)
        latex = Display([Chain(a, (x,))], "").latex(Typesetter({}))
        assert read_latex(latex.partition("=")[2]).subs(POINT) == value, latex
        broken += "\n" in latex
    assert broken > 30


def test_a_polynomial_keeps_its_value_when_it_is_gathered():
    rng = random.Random(2)
    for _ in range(60):
        coefficients = [0, 1, -1, sympy.Rational(-5, 6), c - 2, 1 / c, (2 - c) / (3 * c + 3)]
        x = sum(rng.choice(coefficients) * monomial for monomial in (1, a, b, a * b, a**2))
        assert evaluated(polynomial(sympy.S(x), a, b)).subs(POINT) == sympy.S(x).subs(POINT)
