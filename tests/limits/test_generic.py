from fractions import Fraction as F
from itertools import pairwise
from math import isqrt

import mpmath
import numpy as np
import pytest
import sympy

import exactapp as ea
from exactapp import functionals as f

import naive

x, p, beta = sympy.symbols("x p beta")
VOTES = (5, 3, 2, 1)
ROOTS = [sympy.sqrt(n) for n in (11, 3, 1)]
METHODS = ["dhondt", "danish", "droop", "hamilton"]


def test_example_7_3_exactly():
    result = ea.limit_quota_violation([30, 30, 8, 7, 7, 7, 6, 5], "sainte-lague")
    assert result.lower[0] == result.upper[1] == result.either[0] / 2 == F(8189, 18370800)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("votes", [(2, 1), (3, 1, 1), VOTES])
def test_the_pieces_integrate_to_the_cdf_and_the_moments(votes, method):
    law = ea.limit_distribution(votes, 0, method)
    pieces = [piece for piece, _ in law.to_sympy(x).args[1:-1]]
    spans = list(pairwise(map(sympy.S, law.breakpoints)))
    assert (
        (spans[0][0], spans[-1][1])
        == law.support
        == tuple(b[0] for b in ea.excess_bounds(votes, method))
    )
    joint = ea.limit_distribution(votes, None, method)
    for k in range(6):
        moment = sum(
            sympy.Poly(x**k * piece, x).integrate()(b) - sympy.Poly(x**k * piece, x).integrate()(a)
            for piece, (a, b) in zip(pieces, spans)
        )
        assert law.moment(k) == moment == joint.moment({0: k})
    below = 0
    for piece, (a, b) in zip(pieces, spans):
        assert law.pdf(a) == piece.subs(x, a)
        below += sympy.integrate(piece, (x, a, b))
        assert law.cdf(b) == below == law.to_sympy(x, "cdf").subs(x, b)
        assert joint.cdf([b] + [9] * (len(votes) - 1)) == below
    assert law.variance == law.moment(2, central=True) == ea.limit_variance(votes, method)[0]


@pytest.mark.slow
@pytest.mark.parametrize("method", ["dhondt", "droop", "huntington-hill"])
def test_limit_laws_against_allocations_at_irrational_shares(method):
    votes = [isqrt(n * 10**40) for n in (11, 3, 1)]
    real = np.array(list(ea.excess_table(votes, range(10**4, 14000), method).values()), float)
    shares = ea.shares(ROOTS)
    joint = ea.limit_distribution(shares, None, method)
    for powers in ((1, 1, 0), (2, 1, 0), (1, 1, 2)):
        assert float(joint.moment(powers)) == pytest.approx(
            (real**powers).prod(axis=1).mean(), abs=2e-3
        )
    assert float(joint.cdf((0.3, 0.2, 0.1))) == pytest.approx(
        (real <= (0.3, 0.2, 0.1)).all(axis=1).mean(), abs=4e-3
    )
    for point in (-0.4, 0, 0.3):
        assert float(ea.limit_distribution(shares, 0, method).cdf(point)) == pytest.approx(
            (real[:, 0] <= point).mean(), abs=4e-3
        )
    upper = float(ea.limit_quota_violation(shares, method).upper[0])
    assert upper == pytest.approx((real[:, 0] >= 1).mean(), abs=3e-3)
    half_sum = float(ea.limit_mean(shares, f.loosemore_hanby, method))
    assert half_sum == pytest.approx(np.abs(real).sum(axis=1).mean() / 2, abs=3e-3)


@pytest.mark.parametrize("method", METHODS)
def test_the_sampler_has_the_exact_moments(method):
    law = ea.limit_distribution((5, 0, 3, 2), None, method)
    draws = law.sample(200_000, seed=1)
    assert np.array_equal(draws, law.sample(200_000, seed=1))
    assert np.allclose(draws.sum(axis=1), 0)
    assert np.allclose(np.cov(draws.T), np.array(law.covariance, float), atol=2e-3)
    assert (draws[:, 0] ** 2 * draws[:, 3]).mean() == pytest.approx(
        float(law.moment({0: 2, 3: 1})), abs=2e-3
    )
    assert law.moment((1, 1, 0, 0)) == 0


def test_symbols_agree_with_numbers():
    shares, values = [p, (1 - p) / 2, (1 - p) / 2], {p: F(3, 5), beta: 1, x: F(1, 2)}
    general, special = (
        ea.limit_distribution(s, 0, beta=b) for s, b in ((shares, beta), ((3, 1, 1), 1))
    )
    assert (
        general.cdf(x).subs(values) == general.to_sympy(x, "cdf").subs(values) == special.cdf("1/2")
    )
    assert general.moment(4).subs(values) == special.moment(4)
    assert ea.limit_quota_violation(shares, beta=beta).upper[0].subs(values) == F(1, 30)
    mixed = [
        ea.limit_distribution(s, None, beta=b).moment((2, 1, 0))
        for s, b in ((shares, beta), ((3, 1, 1), 1))
    ]
    assert mixed[0].subs(values) == mixed[1]
    with pytest.raises(ea.InputError, match="needs numbers"):
        general.quantile(0.5)


def test_a_quantile_to_many_digits():
    quantile = ea.limit_distribution((3, 1, 1), 0, beta=1).quantile("9/10", digits=300)
    with mpmath.workdps(320):
        assert (
            abs(quantile.value - (6 - mpmath.sqrt(3)) / 5)
            <= quantile.error
            < mpmath.mpf(10) ** -300
        )


@pytest.mark.parametrize("level", [0, "1e-60", "1/2", "0.975", 1])
def test_fifty_parties(level):
    law = ea.limit_distribution(ea.load_election("us-house-2020"), "Wyoming", "dhondt")
    point, step = F(str(law.quantile(level, 30)).split()[0]), F(1, 10**30)
    assert law.cdf(point - step) <= F(level) <= law.cdf(point + step)
    assert law.cdf(point - step) < law.cdf(point + step)


@pytest.mark.slow
@pytest.mark.parametrize("name", naive.FUNCTIONALS)
def test_monte_carlo_is_labelled_and_near_a_long_period(name):
    votes = (1009, 613, 281)
    truth = ea.period_mean(votes, getattr(f, name), "danish")
    estimate = ea.limit_mean(votes, getattr(f, name), "danish", samples=4000, seed=1)
    own = ea.limit_mean(votes, naive.FUNCTIONALS[name], "danish", samples=4000, seed=1)
    assert isinstance(estimate, ea.Approximation)
    assert abs(float(estimate) - truth) < 4 * float(estimate.error) < 0.1
    assert float(own) == pytest.approx(float(estimate))


def test_a_sampled_law_against_the_exact_one():
    exact, sampled = (
        ea.limit_distribution(VOTES, f.adams, "adams", samples=n) for n in (None, 50_000)
    )
    pairs = [
        (sampled.mean, exact.mean),
        (sampled.variance, exact.variance),
        (sampled.cdf(1), F(1, 6)),
    ]
    for estimate, truth in [*pairs, (sampled.quantile(0.9), exact.quantile(0.9))]:
        assert abs(float(estimate) - float(truth)) < 4 * float(estimate.error) < 0.02
    with pytest.raises(ea.UnavailableError, match="samples="):
        ea.limit_distribution(VOTES, f.gallagher, "dhondt")


def test_the_normal_approximation_carries_its_error():
    normal, exact = (
        call(range(1, 21), f.jefferson, "dhondt")
        for call in (ea.limit_normal, ea.limit_distribution)
    )
    for point in range(6, 14):
        estimate = normal.cdf(point)
        assert abs(float(estimate) - exact.cdf(point)) <= float(estimate.error) < 0.2


def test_one_party():
    assert ea.limit_distribution([4], 0, "droop") == {0: 1}
    assert (
        ea.limit_variance([4], "dhondt") == ea.limit_quota_violation([4], "dhondt").either == (0,)
    )
