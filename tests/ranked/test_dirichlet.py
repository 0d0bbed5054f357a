"""Symmetric Dirichlet shares: exact for a whole concentration, and else certified."""

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from gmpy2 import mpq

import exactapp as ea
from exactapp._ranked import dirichlet


def holds(approximation, true):
    """Whether the proved bound is small, and covers this rational or SymPy constant."""
    centre, radius = (sympy.Rational(str(x)) for x in approximation._ball)
    assert approximation.kind == "error bound"
    return radius < 1e-19 and abs(sympy.N(sympy.sympify(true) - centre, 40)) <= radius


def mean_over_ordered_triangle(f, a):
    """The definition: integrate over p >= q >= r, where r = 1 - p - q."""
    q, r = sympy.symbols("q r")
    density = 6 * sympy.gamma(3 * a) / sympy.gamma(a) ** 3 * ((1 - q - r) * q * r) ** (a - 1)
    inner = sympy.Poly(density * f(1 - q - r, q, r), q).integrate().as_expr()
    outer = sympy.Poly(inner.subs(q, (1 - r) / 2) - inner.subs(q, r), r).integrate()
    return mpq(str(outer(sympy.Rational(1, 3))))


@pytest.mark.parametrize("a", [1, 2, 3])
def test_three_parties_against_the_integral_over_the_triangle(a):
    bias = ea.ranked_bias(3, "dhondt", concentration=a)
    covariance = ea.ranked_covariance(3, "dhondt", concentration=a)
    for i in range(3):
        assert bias[i] == mean_over_ordered_triangle(lambda *p, i=i: (3 * p[i] - 1) / 2, a)
        for j in range(i, 3):

            def product(*p, i=i, j=j):
                noise = p[i] * p[j] + (1 if i == j else -p[i] - p[j])  # Corollary 3.8
                return (3 * p[i] - 1) * (3 * p[j] - 1) / 4 + noise / 12

            assert covariance[i, j] == mean_over_ordered_triangle(product, a) - bias[i] * bias[j]
    assert list(ea.ranked_variance(3, "dhondt", concentration=a)) == [
        covariance[i, i] for i in range(3)
    ]


@pytest.mark.parametrize(("m", "a"), [(2, 5), (4, 1), (5, 2), (7, 3)])
@pytest.mark.parametrize("kind", ["means", "squares", "products"])
@pytest.mark.parametrize("length", [5, 40, 600])
def test_the_series_bounds_the_fractions_wherever_it_is_cut_off(m, a, kind, length):
    a = mpq(a)
    exact = dirichlet._share_moments(dirichlet.Polynomials(m, int(a)), a, kind)
    lower = dirichlet._share_moments(dirichlet.Series(m, a, length), a, kind)
    error = dirichlet._shortfall(lower, m, a, kind)
    assert dirichlet._shortfall(exact, m, a, kind) == 0
    assert all(0 <= exact[key] - lower[key] <= error for key in exact)
    assert length < 600 or error < 1e-22


def test_halves_against_closed_forms():
    # Two shares are cos² and sin² of a uniform angle; three are the squares of a point of a sphere.
    assert holds(ea.ranked_bias(2, "dhondt", concentration="1/2")[0], 1 / sympy.pi)
    assert holds(ea.ranked_bias(3, "dhondt", concentration=0.5)[0], sympy.sqrt(3) / sympy.pi)
    variance = ea.ranked_variance(2, "dhondt", concentration="1/2")[1]
    assert holds(variance, sympy.Rational(1, 12) + sympy.Rational(1, 8) - 1 / sympy.pi**2)


@pytest.mark.parametrize("a", ["1/10", "7/3", 4])
def test_against_sampled_shares(a):
    shares = -np.sort(-np.random.default_rng(1).dirichlet([float(mpq(a))] * 6, 100_000))
    bias = ea.ranked_bias(6, gamma=1, concentration=a)
    assert np.allclose(list(map(float, bias)), shares.mean(axis=0) - 1 / 6, atol=0.002)
    pair = float(ea.ranked_covariance(6, gamma=1, concentration=a)[0, 2])
    assert pair == pytest.approx(np.cov(shares.T)[0, 2] - 8 / 432, abs=2e-4)


def test_what_does_not_depend_on_the_shares_stays_exact():
    assert list(ea.ranked_bias(3, "webster", concentration="1/2")) == [0, 0, 0]
    assert list(ea.ranked_variance(3, "hamilton", concentration="1/2")) == [mpq(5, 54)] * 3
    assert list(ea.ranked_bias(1, "dhondt", concentration="1/2")) == [0]


def test_symbols_and_constants():
    beta = sympy.Symbol("beta")
    assert ea.ranked_bias(3, beta=beta, concentration=2)[0].subs(beta, 1) == sympy.S(131) / 432
    root = sympy.sqrt(2)
    assert holds(ea.ranked_bias(2, gamma=root, concentration="1/2")[0], root / sympy.pi)
    with pytest.raises(ea.InputError, match="put in a value"):
        ea.ranked_bias(3, beta=beta, concentration="1/2")


def test_a_whole_concentration_too_large_for_fractions_is_certified():
    a = 10**5  # the larger of two shares has the mean 1/2 + C(2a, a) / (2 · 4^a)
    true = mpq(gmpy2.comb(2 * a, a), 2 * gmpy2.mpz(4) ** a)
    centre, radius = ea.ranked_bias(2, "dhondt", concentration=a)[0]._ball
    assert abs(centre - true) <= radius < 1e-20


def test_table():
    table = ea.ranked_table([2, 3], "dhondt", concentration=2)
    assert table.column("m = 3") == (mpq(131, 432), mpq(-19, 432), mpq(-7, 27))
    assert "concentration 2" in table.caption


@pytest.mark.parametrize(
    "call",
    [
        lambda: ea.ranked_bias(3, "dhondt", concentration=2, seats=5),
        lambda: ea.ranked_bias(3, "dhondt", concentration=2, threshold="5%"),
        lambda: ea.ranked_variance(3, "dhondt", concentration=2, threshold="5%"),
        lambda: ea.ranked_covariance(3, "dhondt", concentration=2, threshold="5%"),
        lambda: ea.ranked_table([3], "dhondt", concentration=2, seats=5),
        lambda: ea.ranked_seats(3, 5, "dhondt", concentration=2),
    ],
)
def test_no_exact_answer_points_to_the_simulation(call):
    with pytest.raises(ea.UnavailableError, match="ranked_simulation"):
        call()


@pytest.mark.parametrize("a", [0, -1, "a", None, True, [1, 2], np.ones(3), sympy.sqrt(2)])
def test_bad_concentrations(a):
    with pytest.raises(ea.InputError, match="concentration"):
        ea.ranked_bias(3, "dhondt", concentration=a)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ea.ranked_bias(2000, "dhondt", concentration=2),
        lambda: ea.ranked_bias(3, "dhondt", concentration=10**400),
        lambda: ea.ranked_covariance(200, "dhondt", concentration="1/2"),
        lambda: ea.ranked_table(range(2, 200), "dhondt", concentration="1/2"),
    ],
)
def test_too_much_work_is_refused(call):
    with pytest.raises(ea.TooLargeError):
        call()


def test_the_callers_precision_neither_matters_nor_changes():
    dirichlet.moments.cache_clear()
    with gmpy2.context(precision=5, round=gmpy2.RoundUp) as context, mpmath.workprec(5):
        before = repr(context)
        bias = ea.ranked_bias(3, "dhondt", concentration="1/2")
        assert (repr(gmpy2.get_context()), mpmath.mp.prec) == (before, 5)
    assert holds(bias[0], sympy.sqrt(3) / sympy.pi)
