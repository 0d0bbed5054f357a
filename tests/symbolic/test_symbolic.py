"""The paper's printed formulas are compared by ``verify``. These are the results beyond them."""

import pickle

import pytest
import sympy

import exactapp as ea
from exactapp import symbolic
from exactapp.symbolic import _excess

m, j, k = sympy.symbols("m j k", integer=True, positive=True)
p, q, x, u = sympy.symbols("p q x u")
FAMILIES = [{"beta": x}, {"gamma": x}]


def over_ordered_shares(f):
    """E f(p1, p2, p3) for p1 >= p2 >= p3, by integration over that triangle."""
    a, b = sympy.symbols("a b")
    c = 1 - a - b
    integrand = sympy.Poly(sympy.expand(f(a + b / 2 + c / 3, b / 2 + c / 3, c / 3)), b)
    inner = integrand.integrate().as_expr().subs(b, 1 - a)
    return sympy.expand(2 * sympy.Poly(inner, a).integrate()(1))


@pytest.mark.parametrize("power", range(1, 7))
def test_order_moments_against_integration(power):
    general = symbolic.order_moment(m, j, power).result
    for rank in (1, 2, 3):
        direct = over_ordered_shares(lambda *s, rank=rank: s[rank - 1] ** power)
        assert (
            general.subs({m: 3, j: rank}) == symbolic.order_moment(3, rank, power).result == direct
        )


def test_any_symbols_will_do():
    i, n = sympy.symbols("i n")
    assert symbolic.order_moment(j, n, 2).result.subs({j: 3, n: 1}) == sympy.Rational(85, 216)
    assert symbolic.order_moment(n, i, 2).result.subs({n: 3, i: 1}) == sympy.Rational(85, 216)
    clash = symbolic.excess_moment(n, u, 4, beta=sympy.Symbol("t")).result
    assert (
        clash.subs({n: m, u: p, sympy.Symbol("t"): x}).expand()
        == symbolic.excess_moment(m, p, 4, beta=x).result.expand()
    )


@pytest.mark.parametrize("family", FAMILIES, ids=str)
@pytest.mark.parametrize("power", [1, 2, 3, 4])
@pytest.mark.parametrize("central", [False, True])
def test_higher_moments_against_the_piecewise_law(family, power, central):
    derived = symbolic.excess_moment(m, p, power, central=central, **family).result
    for size in (2, 5, 3):
        law = ea.limit_distribution([p, *[(1 - p) / (size - 1)] * (size - 1)], 0, **family)
        assert sympy.expand(derived.subs(m, size) - law.moment(power, central=central)) == 0
    ranked = symbolic.ranked_moment(m, j, power, central=central, **family).result
    point = ea.ranked_bias(3, **family)[0] if central else 0
    given = sum(
        sympy.binomial(power, r) * law.moment(r) * (-point) ** (power - r) for r in range(power + 1)
    )
    assert sympy.expand(ranked.subs({m: 3, j: 1})) == over_ordered_shares(
        lambda *s: given.subs(p, s[0])
    )


@pytest.mark.parametrize("family", FAMILIES, ids=str)
def test_ranked_covariances_against_the_numerical_call(family):
    general, matrix = (
        symbolic.ranked_covariance(m, j, k, **family).result,
        ea.ranked_covariance(4, **family),
    )
    for a in range(1, 5):
        for b in range(1, 5):
            assert (
                symbolic.ranked_covariance(4, a, b, **family).result.expand()
                == matrix[a - 1, b - 1]
            )
            assert a == b or general.subs({m: 4, j: a, k: b}).expand() == matrix[a - 1, b - 1]


def test_results_follow_from_the_representation(monkeypatch):
    monkeypatch.setattr(_excess, "representation", lambda family, m, p: (p, 7))
    assert symbolic.excess_mean(m, p, beta=x).result.expand() == (7 + (m * p - 1) / 2).expand()


def test_steps_are_equations_that_end_in_the_result():
    derivation = symbolic.ranked_variance(m, j, beta=x)
    assert all(isinstance(step, sympy.Eq) for step in derivation.steps)
    assert derivation.steps[-1].rhs == derivation.result == sympy.sympify(derivation)
    for stored in (derivation, symbolic.quota_violation_integral()):
        assert pickle.loads(pickle.dumps(stored)) == stored
    assert derivation._repr_latex_().count(r"\text") == len(derivation.steps)


def test_bad_input():
    with pytest.raises(ea.InputError, match="rank"):
        symbolic.order_moment(3, 4)
    with pytest.raises(ea.InputError, match="not a number"):
        symbolic.excess_mean(m, "exit()", beta=1)
    with pytest.raises(ea.TooLargeError):
        symbolic.order_moment(m, j, 1000)
    with pytest.raises(ea.UnavailableError):
        symbolic.divergence_mean(m, ea.functionals.adams, "dhondt")
