from fractions import Fraction as F

import numpy as np
import pytest
import sympy

import exactapp as ea


@pytest.mark.slow
@pytest.mark.parametrize("method", ["dhondt", "adams", "imperiali-quota"])
def test_the_threshold_model_against_rejection_sampling(method):
    shares = -np.sort(-np.random.default_rng(1).dirichlet([1] * 3, 9000))
    kept = (shares[shares[:, 2] >= 0.1] * 2**50).astype(int).tolist()
    real = np.array([ea.apportion(votes, 10**5, method).excess for votes in kept], float)
    options = {"method": method, "threshold": "10%"}
    assert np.allclose(real.mean(axis=0), np.array(ea.ranked_bias(3, **options), float), atol=0.015)
    assert np.allclose(
        np.cov(real.T), np.array(ea.ranked_covariance(3, **options), float), atol=0.007
    )


@pytest.mark.parametrize("m", [1, 2, 5])
def test_covariances_sum_to_zero(m):
    x, t = sympy.symbols("x t")
    for method in ({"beta": x}, {"gamma": x}):
        matrix = ea.ranked_covariance(m, threshold=t, **method)
        assert all(sympy.expand(sum(row)) == 0 for row in matrix)
        assert tuple(matrix[i, i] for i in range(m)) == ea.ranked_variance(m, threshold=t, **method)


@pytest.mark.slow
@pytest.mark.parametrize(
    "method", [{"beta": b} for b in (1, "1/2", 0, "3/2", -2)] + [{"gamma": 2}], ids=str
)
@pytest.mark.parametrize("m", [2, 3, 4, 6])
def test_certified_violation_against_the_closed_form(m, method):
    exact, rounded = (ea.ranked_quota_violation(m, exact=flag, **method) for flag in (True, False))
    for side in ("lower", "upper", "either"):
        for truth, estimate in zip(getattr(exact, side), getattr(rounded, side)):
            gap = abs(sympy.N(sympy.S(truth), 50, maxn=500) - sympy.Float(estimate.value, 50))
            assert gap <= float(estimate.error) < 1e-15


@pytest.mark.slow
@pytest.mark.parametrize("method", ["dhondt", "imperiali", "imperiali-quota"])
def test_violation_against_real_elections(method):
    shares = (-np.sort(-np.random.default_rng(2).dirichlet([1] * 5, 5000)) * 2**50).astype(int)
    real = np.array([ea.apportion(votes, 10**6, method).excess for votes in shares.tolist()], float)
    result = ea.ranked_quota_violation(5, method)
    assert isinstance(result.either[0], ea.Approximation)
    assert np.allclose((real >= 1).mean(axis=0), list(map(float, result.upper)), atol=0.02)
    assert np.allclose((real <= -1).mean(axis=0), list(map(float, result.lower)), atol=0.02)


def test_the_simulation_shows_a_small_house_far_from_the_limit():
    one = ea.ranked_simulation(2, 1, "webster", samples=3000, seed=1)
    assert one == ea.ranked_simulation(2, 1, "webster", samples=3000, seed=1)
    assert one.limit_bias[0] == 0
    assert abs(float(one.bias[0]) - F(1, 4)) < 4 * float(one.bias[0].error) < 0.02


@pytest.mark.parametrize(
    ("m", "threshold"), [(0, 0), (2.5, 0), (3, "1/3"), (3, -1), (sympy.Symbol("m"), 0)]
)
def test_bad_input(m, threshold):
    with pytest.raises(ea.InputError):
        ea.ranked_bias(m, "dhondt", threshold=threshold)
