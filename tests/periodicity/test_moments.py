import random
from fractions import Fraction as F

import gmpy2
import pytest
import sympy

import exactapp as ea
from exactapp._sweep.cycle import read_cycle
from exactapp._sweep.runner import Runner
from exactapp.periodicity import _divisor, _swept

import naive

METHODS = [
    *({"beta": F(b)} for b in ("0", "1/2", "1", "1/3", "3/4", "-3/2", "7/3")),
    *({"gamma": F(g)} for g in ("0", "1", "2", "3", "1/2", "-4/3")),
    *({"method": name} for name in ("huntington-hill", "dean", "adjusted-sainte-lague")),
]


def test_the_defining_call():
    bias = ea.period_bias(p=(2 / 5, 2 / 5, 1 / 5), gamma=1)
    assert bias == (F(1, 30), F(1, 30), F(-1, 15))
    assert {type(x) for x in bias} == {gmpy2.mpq}


@pytest.mark.slow
@pytest.mark.parametrize("case", naive.cases("periods"), ids=lambda case: str(case["votes"]))
def test_frozen_values(case):
    method = {key: case[key] for key in ("method", "beta", "gamma") if key in case}
    assert ea.period_bias(case["votes"], **method) == tuple(map(F, case["bias"]))
    if "covariance" in case:
        matrix = tuple(tuple(map(F, row)) for row in case["covariance"])
        assert ea.period_covariance(case["votes"], **method) == matrix


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS, ids=str)
def test_against_enumeration(method):
    grid = [(1,), *naive.grid(2, 6), *naive.grid(3, 4), *naive.grid(4, 3), (6, 4, 3), (6, 2, 3, 6)]
    for votes, ties in [
        *((v, "lottery") for v in grid),
        *naive.tie_rich(1, 10, sizes=(2, 3, 3, 4)),
    ]:
        law = naive.joint_law(votes, ties, **method)
        covariance = naive.covariance(law)
        assert ea.period_bias(votes, ties=ties, **method) == naive.bias(law)
        assert ea.period_covariance(votes, ties=ties, **method) == covariance
        assert ea.period_variance(votes, ties=ties, **method) == tuple(
            row[i] for i, row in enumerate(covariance)
        )


def test_three_parties_against_the_sweep():
    rng = random.Random(2)
    for _ in range(250):
        votes = [rng.randint(1, 40) * rng.choice([1, 1, 2, 3, 6]) for _ in range(3)]
        gamma, ties = F(rng.randint(-12, 12), rng.choice([1, 1, 2, 3, 7])), rng.choice(naive.TIES)
        cycle = read_cycle(votes, None, None, gamma, ties)[1]
        assert (
            list(ea.period_bias(votes, gamma=gamma, ties=ties))
            == _swept.quota_means(cycle, Runner(), "").excess
        )


def test_thirty_digit_counts():
    rng = random.Random(3)
    votes = [rng.randrange(10**29, 10**30) for _ in range(8)]
    droop, generic = ea.period_bias(votes[:3], gamma=1), ea.limit_bias(votes[:3], gamma=1)
    assert max(abs(a - b) for a, b in zip(droop, generic)) < 1e-20
    assert droop == tuple(-x for x in ea.period_bias(votes[:3], gamma=-1))  # time reversal
    assert ea.period_bias(votes, gamma=0) == (0,) * 8
    exact, limit = ea.period_covariance(votes, "danish"), ea.limit_covariance(votes, "danish")
    assert exact == ea.period_covariance(votes, beta="2/3") != limit
    assert max(abs(exact[i, j] - limit[i, j]) for i in range(8) for j in range(8)) < 1e-20


def test_a_party_with_no_votes_keeps_its_place():
    votes = {"A": 2, "none": 0, "B": 2, "C": 1}
    assert ea.period_bias(votes, gamma=1) == (F(1, 30), 0, F(1, 30), F(-1, 15))
    assert ea.period_covariance(votes, gamma=1)["none"] == (0, 0, 0, 0)
    assert ea.period_distribution(votes, "none", gamma=1) == {0: 1}
    assert ea.limit_bias(votes, gamma=1)["C"] == F(-2, 15)


@pytest.mark.slow
@pytest.mark.parametrize("parameter", ["beta", "gamma"])
def test_the_bias_as_a_function_of_the_parameter(parameter):
    x = sympy.Symbol("x")
    for votes, ties in naive.tie_rich(4, 8, sizes=(2, 3, 4)):
        formula = ea.period_bias(votes, ties=ties, **{parameter: x})
        steps = ea.period_bias_steps(votes, parameter, "-3/2", "16/3", ties=ties)
        for value in [*steps.breakpoints[::9], *(F(k, 6) for k in range(-9, 33, 4)), F(16, 3)]:
            bias = ea.period_bias(votes, ties=ties, **{parameter: value})
            assert steps(value) == bias
            assert tuple(sympy.S(f).subs(x, value) for f in formula) == bias
        for point, jump in steps.jumps.items():
            below, above = (
                ea.period_bias(votes, ties=ties, **{parameter: point + F(d, 10**6)})
                for d in (-1, 1)
            )
            assert jump == tuple(b - a for a, b in zip(below, above))
        root = ea.period_bias(votes, ties=ties, **{parameter: sympy.sqrt(2)})
        assert root == steps(sympy.sqrt(2)) == steps("1.41421356")


@pytest.mark.slow
def test_many_parties_are_quick_when_symmetry_or_equal_votes_allow():
    votes = range(1, 20_002)
    assert ea.period_bias(votes, "dhondt") == ea.limit_bias(votes, "dhondt")
    votes = [6, 4, 3] * 10_000
    cycle = read_cycle(votes, "danish", None, None, "lottery")[1]
    assert ea.period_bias(votes, "danish")[1] == _divisor.divisor_terms(cycle, 1).bias


def test_an_alliance_has_steps_of_its_own():
    """The members' joint votes tie with the outsider's at β = 1/2, where no two parties tie."""
    assert F(1, 2) not in ea.period_bias_steps((3, 3, 2)).breakpoints
    gains = [ea.period_alliance((3, 3, 2), [0, 1], beta=F(k, 4)).gain for k in (1, 3)]
    assert gains == [F(-1, 8), F(1, 8)]
