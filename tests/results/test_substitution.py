from fractions import Fraction as F

import pytest
import sympy
from gmpy2 import mpq

import exactapp as ea

beta, p = sympy.Symbol("beta"), sympy.Symbol("p", positive=True)
CALLS = {
    "bias": lambda shares, b: ea.limit_bias(shares, beta=b),
    "covariance": lambda shares, b: ea.limit_covariance(shares, beta=b),
    "bounds": lambda shares, b: ea.excess_bounds(shares, beta=b),
    "gain": lambda shares, b: ea.limit_alliance(shares, [0, 1], beta=b),
    "law": lambda shares, b: ea.limit_distribution(shares, 0, beta=b),
    "joint law": lambda shares, b: ea.limit_distribution(shares, None, beta=b),
    "vector": lambda shares, b: ea.limit_bias(shares, beta=b) / ea.limit_variance(shares, beta=b),
}
SHARES, NUMBERS = [p, 2 * p, 1 - 3 * p], ["1/5", "2/5", "2/5"]


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_subs_gives_what_the_call_gives_for_numbers(call):
    general, special = call(SHARES, beta), call(NUMBERS, "1/3")
    repr(general)  # fills its caches, which must not carry over
    for result in (
        general.subs({p: F(1, 5), beta: "1/3"}),
        general.subs(p=0.2, beta="1/3"),
        general.subs(sympy.Symbol("p"), "20%").simplify().subs([("beta", mpq(1, 3))]),
    ):
        assert type(result) is type(general)
        assert result.to_table().rows == special.to_table().rows
        assert "p = 1/5" in result.to_table().caption


def test_a_law_computes_after_subs():
    law = CALLS["law"](SHARES, beta).subs(p="1/5", beta=1)
    assert law.quantile("1/3") == CALLS["law"](NUMBERS, 1).quantile("1/3")


def test_rational_values_leave_as_mpq():
    assert type(ea.ranked_bias(3, beta=beta).subs(beta, 1).rank(1)) is type(mpq(1))
    table = ea.Table(["x"], [[(p**2 - 1) / (p - 1) - p], [(p**2 - 1) / (p - 1)]]).simplify()
    assert table.column("x") == (1, p + 1)
    assert type(table[0][0]) is type(mpq(1))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: CALLS["bias"](SHARES, beta).subs(q=1), "the symbols are beta and p"),
        (lambda: CALLS["bias"](SHARES, beta).subs(p=-1), "positive"),
        (lambda: CALLS["bias"](SHARES, beta).subs(p="exit()"), "not a number"),
        (lambda: CALLS["bias"](SHARES, beta).subs(beta), "write subs"),
        (lambda: CALLS["joint law"](SHARES, 1).subs(p="1/2"), "outside"),
        (lambda: CALLS["law"]([beta, p, 1 - beta - p], 1).subs(beta=0), "outside"),
        (lambda: ea.Table(["x"], [[1 / (p - 1)]]).subs(p=1), "no real value"),
    ],
)
def test_impossible_values_are_refused(attempt, message):
    with pytest.raises(ea.InputError, match=message):
        attempt()
