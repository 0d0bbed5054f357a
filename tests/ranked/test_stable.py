"""The 1-stable limit of the Sainte-Laguë divergence."""

import mpmath
import numpy as np
import pytest
import sympy

import exactapp as ea
from exactapp._ranked import landau


@pytest.mark.slow
@pytest.mark.parametrize("x", [-2, -0.2, 1.4, 10, 300, 10**6])
def test_landau_against_the_inverse_laplace_transform(x):
    """s^s, inverted along the negative axis."""
    mp = mpmath.mp.clone()
    mp.dps, unit = 20, 1 / max(x, 1)
    points = [0, *(unit * k for k in (1, 2, 4, 8, 16, 64))]
    density = mp.quad(lambda t: t**-t * mp.exp(-x * t) * mp.sinpi(t), points) / mp.pi
    tail = mp.quad(lambda t: t**-t * mp.exp(-x * t) * mp.sinpi(t) / t, points) / mp.pi
    assert abs(landau.cdf(x) - (1 - tail)) < 1e-12
    assert abs(landau.pdf(x) - density) < 1e-12
    assert landau.quantile(float(1 - tail)) == pytest.approx(x, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["webster", "dhondt", "imperiali", "droop"])
def test_the_fit_improves_with_the_number_of_parties(method):
    few, many = (float(ea.ranked_stable(m, method).distance) for m in (5, 1000))
    assert many < 0.02 < 0.05 < few


@pytest.mark.slow
@pytest.mark.parametrize("method", ["dhondt", "hamilton"])
def test_the_stated_errors_against_real_elections(method):
    shares = np.random.default_rng(5).dirichlet([1] * 30, 1500)
    votes = (shares * 2**50).astype(int).tolist()
    excess = np.array([ea.apportion(v, 10**9, method).excess for v in votes], float)
    divergence, stable = (excess**2 / shares).sum(axis=1), ea.ranked_stable(30, method)
    for level in (0.1, 0.3, 0.5, 0.7, 0.9):
        x = stable.quantile(level)
        value = stable.cdf(float(x))
        assert float(value) == pytest.approx(level)
        assert abs((divergence <= float(x)).mean() - level) < float(value.error) + 0.02 < 0.15
        assert (divergence <= float(x) - float(x.error)).mean() < level + 0.03
        assert (divergence <= float(x) + float(x.error)).mean() > level - 0.03


def test_the_constants():
    stable = ea.ranked_stable(3, "webster")
    expected = sympy.Rational(5, 3) - 2 * sympy.EulerGamma  # log(m c) cancels log(1/4)
    assert stable.scale == 0.75
    assert abs(sympy.N(stable.location - expected * 3 / 4)) < 1e-12
    assert ea.ranked_stable(3, "droop").location == stable.location
    mirrored = ea.ranked_stable(9, "adams").location - ea.ranked_stable(9, "dhondt").location
    assert abs(sympy.N(mirrored)) < 1e-12


@pytest.mark.slow
@pytest.mark.parametrize("gamma", [0, 2, 5])
def test_the_error_of_a_far_quantile_covers_the_true_tail(gamma):
    rng, m = np.random.default_rng(5), 3
    shares, v = rng.dirichlet([1] * m, 10**6), rng.random((10**6, m)) * [0, 1, 1]
    excess = gamma * (shares - 1 / m) + v.mean(axis=1, keepdims=True) - v  # Problem 3.18
    true = np.quantile((excess**2 / shares).sum(axis=1), 0.9999)
    far = ea.ranked_stable(m, gamma=gamma).quantile("0.9999")
    assert abs(true - float(far)) <= float(far.error) < 3 * max(true, float(far))


def test_it_is_labelled_as_an_approximation():
    stable = ea.ranked_stable(10, "dhondt")
    assert stable.cdf(100).kind == stable.quantile(0.5).kind == "error estimate"
    assert "approximation" in repr(stable)
    assert "<svg" in stable._repr_html_()
    assert [float(x) for x in stable.cdf([-(10**400), 10**400])] == pytest.approx([0, 1])
    far = stable.quantile("0.999999")
    assert float(far.error) >= float(far)


def test_a_symbol_gives_the_constants_only():
    beta = sympy.Symbol("beta")
    stable = ea.ranked_stable(6, beta=beta)
    assert (stable.scale.subs(beta, 1), stable.distance) == (12, None)
    assert "<svg" not in stable._repr_html_()
    with pytest.raises(ea.InputError, match="needs a number"):
        stable.cdf(1)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ea.ranked_stable(1, "dhondt"),
        lambda: ea.ranked_stable(5, beta=10**400),
        lambda: ea.ranked_stable(5, "dhondt").quantile(1),
        lambda: ea.ranked_stable(5, "dhondt").quantile(0),
    ],
)
def test_bad_input(call):
    with pytest.raises(ea.InputError):
        call()
