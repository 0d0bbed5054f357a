"""The parser of the paper's notation."""

import ast
from pathlib import Path

import numpy as np
import pytest
import sympy
from gmpy2 import mpq

from exactapp._verification import notation
from exactapp._verification.evidence import exact
from exactapp._verification.formula import Formula
from exactapp._verification.notation import A, B, beta, m, p


def test_formulas_in_symbols():
    assert Formula("(β - 1/2)(m p_i - 1)").symbolic() == (beta - sympy.S.Half) * (m * p - 1)
    assert Formula("m (Σ1/i²)/(m + 1) - (Σ1/i)²").symbolic() == m * B / (m + 1) - A**2
    assert Formula("3 ln 2 - 2").symbolic() == 3 * sympy.log(2) - 2
    formula = A**2 * p / m + B * beta**2 - A
    assert Formula(notation.as_text(formula)).symbolic() == formula


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 - 2 - 3", -4),
        ("1/2 m", mpq(3, 2)),
        ("-m²", -9),
        ("m/N", mpq(3, 7)),
        ("0.1 + 0.2", mpq(3, 10)),
        ("in words: 2m", 6),
        ("d(m + 1) (m + 1)", 64),
        ("floor(|-5/2|) + 1", 3),
        ("max(m - 6, 0)", 0),
        ("Σp_i²/2 - 1", mpq(-11, 16)),
        ("1/min p_i - m", 1),
        ("1, (2, m)", (1, (2, 3))),
        ("1 ≤ m < N", True),
        ("1 ≤ N < m", False),
    ],
)
def test_exact_values(text, value):
    names = {"m": 3, "N": 7, "d": lambda n: n * n, "p_i": exact([mpq(1, 4), mpq(3, 4)])}
    assert Formula(text).exact(names) == value


def test_a_sum_runs_over_the_parties_of_each_row():
    rows = np.array([[1.0, 2], [3, 5]])
    assert Formula("ΣV_j - V_i").floats({"V_i": rows, "V_j": rows}).tolist() == [[2, 1], [5, 3]]
    assert not Formula("x_i > 1").holds({"x_i": exact([2, 1])})


@pytest.mark.parametrize("text", ["", "1 +", "(m", "m)", "m**2", "m.real", "print('x')", "|m", "٣"])
def test_other_text_is_refused(text):
    with pytest.raises(ValueError, match="cannot be read"):
        Formula(text).symbolic()


def test_no_text_reaches_sympy():
    for attempt in (lambda: notation.same("1", 1), lambda: Formula("m").symbolic({"m": "1"})):
        with pytest.raises(TypeError, match="not an exact number"):
            attempt()
    with pytest.raises(KeyError):
        Formula("print(1)").symbolic()
    sources = (path.read_text("utf-8") for path in Path(notation.__file__).parent.rglob("*.py"))
    nodes = (node for source in sources for node in ast.walk(ast.parse(source)))
    used = {getattr(node, "attr", getattr(node, "id", "")) for node in nodes}
    assert not used & {"sympify", "S", "parse_expr", "lambdify", "eval", "exec"}
