"""Moments of the limit excess, from J and the U_k.

X_i = w_i Σ_k V_k - V_i + c_i, where P(J = j) = w_j, V_J = 0, and otherwise V_k = U_k. For a
divisor method this is Theorem 3.7; for a quota method it is the answer to Problem 3.18.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

import sympy

from .._errors import InputError
from ..methods._base import Family
from ..methods._names import resolve
from ._derivation import Cov, Derivation, E, Step, Var, read_count, read_expr, read_power
from ._order import from_cumulants

MAX_POWER = 6
_u, _t, _n = sympy.symbols("u t n")


def read_family(method: Any, beta: Any, gamma: Any) -> Family:
    family = resolve(method, beta, gamma)._family()
    return Family(family.quota, read_expr(family.parameter, "the parameter"))


def read_share(p: Any) -> Any:
    share = read_expr(p, "the share")
    if share.is_nonpositive or (share - 1).is_nonnegative:
        raise InputError(f"a share must lie between 0 and 1, not at {share}")
    return share


@cache
def uniform_moment(r: int) -> Any:
    return sympy.integrate(_u**r, (_u, 0, 1))


@cache
def _sum_moments(order: int) -> list[Any]:
    """The moments of a sum of n uniform variables, as polynomials in n."""
    mgf = sum(uniform_moment(r) * _t**r / sympy.factorial(r) for r in range(order + 1))
    cumulants = [sympy.log(mgf).diff(_t, r).subs(_t, 0) for r in range(1, order + 1)]
    return from_cumulants([_n * k for k in cumulants])


def representation(family: Family, m: Any, p: Any) -> tuple[Any, Any]:
    """The w and the c of a party with share p."""
    if family.quota:
        return 1 / m, family.parameter * (p - 1 / m)
    return p, (family.parameter - 1) * (m * p - 1)


@cache
def _given_j(powers: tuple[int, ...]) -> tuple[tuple[Any, ...], list[Any]]:
    """Symbols (m, w_i...), and E Π (w_i S - V_i)^powers given J = each party, then any other."""
    m, rest, k = sympy.Dummy("m"), sympy.Dummy("R"), len(powers)
    w, v = (sympy.symbols(f"{name}:{k}", cls=sympy.Dummy) for name in "wv")
    sums, cases = _sum_moments(sum(powers)), []
    for j in range(k + 1):
        lags = [0 if i == j else v[i] for i in range(k)]
        others = m - k - (1 if j == k else 0)  # the uniform variables in the rest of S
        product = sympy.Mul(*((w[i] * (rest + sum(lags)) - lags[i]) ** powers[i] for i in range(k)))
        terms = (
            c * sums[r].subs(_n, others) * sympy.Mul(*map(uniform_moment, own))
            for (r, *own), c in sympy.Poly(product, rest, *v).terms()
        )
        cases.append(sympy.expand(sympy.Add(*terms)))
    return (m, *w), cases


def noise_moment(m: Any, weights: Sequence[Any], powers: tuple[int, ...]) -> tuple[Any, list[Any]]:
    """E Π (w_i S - V_i)^powers, and its value in each case of J."""
    names, cases = _given_j(powers)
    values = dict(zip(names, (m, *weights)))
    chances = [*names[1:], 1 - sum(names[1:])]
    total = sympy.expand(sympy.Add(*(chance * case for chance, case in zip(chances, cases))))
    return total.xreplace(values), [case.xreplace(values) for case in cases]


def _setting(family: Family, m: Any, p: Any, i: str) -> tuple[Any, Any, Any, list[Step]]:
    """The symbols X_i and R_i, the weight, and the steps that define them."""
    w, c = representation(family, m, p)
    x, r, v, s = sympy.symbols(f"X_{i} R_{i} V_{i} S")
    return (
        x,
        r,
        w,
        [
            ("The random part, where S is the sum of all V", r, w * s - v),
            ("The limit excess", x, r + c),
        ],
    )


def _cases(m: Any, weights: Sequence[Any], powers: tuple[int, ...], of: Any) -> list[Step]:
    total, cases = noise_moment(m, weights, powers)
    names = ["i", "j"][: len(weights)]
    steps = [
        (f"Given J = {name}", sympy.Function(f"E_{name}")(of), sympy.factor(case))
        for name, case in zip(names, cases)
    ]
    steps += [("Given any other J", sympy.Function("E_other")(of), sympy.factor(cases[-1]))]
    return [*steps, ("Weighted by the law of J", E(of), sympy.factor(total))]


def conditional_mean(family: Family, m: Any, p: Any) -> Any:
    """E X, given the share p."""
    w, c = representation(family, m, p)
    return sympy.factor(c + noise_moment(m, [w], (1,))[0])


@cache
def _central(power: int) -> tuple[Any, Any, Any]:
    m, w = sympy.Dummy("m"), sympy.Dummy("w")
    raw = [noise_moment(m, [w], (r,))[0] for r in range(max(power, 1) + 1)]
    terms = (sympy.binomial(power, r) * (-raw[1]) ** (power - r) * raw[r] for r in range(power + 1))
    return m, w, sympy.factor(sympy.expand(sympy.Add(*terms)))


def central_moment(family: Family, m: Any, p: Any, power: int) -> Any:
    """E (X - E X)^power, given the share p. The constant c drops out."""
    count, w, moment = _central(power)
    return moment.xreplace({count: m, w: representation(family, m, p)[0]})


def moment_about(family: Family, m: Any, p: Any, power: int, point: Any) -> Any:
    """E (X - point)^power, given the share p."""
    gap = conditional_mean(family, m, p) - point
    return sympy.Add(
        *(
            sympy.binomial(power, r) * gap ** (power - r) * central_moment(family, m, p, r)
            for r in range(power + 1)
        )
    )


def conditional_covariance(family: Family, m: Any, p: Any, q: Any) -> Any:
    """Cov(X_i, X_j) for two parties, given their shares."""
    weights = [representation(family, m, x)[0] for x in (p, q)]
    first, second = (noise_moment(m, [w], (1,))[0] for w in weights)
    return sympy.factor(sympy.expand(noise_moment(m, weights, (1, 1))[0] - first * second))


def excess_moment(
    m: Any,
    p: Any,
    power: int,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    central: bool = False,
) -> Derivation:
    """A moment of the limit excess of a party with share p among m >= 2, up to power 6.

    >>> import sympy
    >>> m, p = sympy.symbols("m p")
    >>> ea.symbolic.excess_moment(m, p, 3, method="dhondt", central=True).result
    0
    >>> ea.symbolic.excess_moment(3, p, 4, method="dhondt", central=True).result
    (p**2 + 3)*(3*p**2 + 1)/240
    """
    family, power = read_family(method, beta, gamma), read_power(power, MAX_POWER)
    m, p = read_count(m, "m", 2), read_share(p)
    x, r, w, steps = _setting(family, m, p, "i")
    steps += _cases(m, [w], (1,), r)
    steps += [("Adding the constant", E(x), conditional_mean(family, m, p))]
    if power > 1:
        steps += _cases(m, [w], (power,), r**power)
    if central:
        name = Var(x) if power == 2 else E((x - E(x)) ** power)
        steps += [
            (
                "Centred, with the lower moments",
                name,
                sympy.factor(central_moment(family, m, p, power)),
            )
        ]
    elif power > 1:
        steps += [("With the lower moments", E(x**power), moment_about(family, m, p, power, 0))]
    return Derivation._of(steps)


def excess_mean(
    m: Any, p: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> Derivation:
    """The limit bias of a party with share p among m (Theorems 3.4 and 3.11).

    >>> import sympy
    >>> m, p, gamma = sympy.symbols("m p gamma")
    >>> ea.symbolic.excess_mean(m, p, gamma=gamma).result
    gamma*(m*p - 1)/m
    """
    return excess_moment(m, p, 1, method, beta=beta, gamma=gamma)


def excess_variance(
    m: Any, p: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> Derivation:
    """The limit variance of a party with share p among m (Corollaries 3.8 and 3.14).

    >>> import sympy
    >>> m, p = sympy.symbols("m p")
    >>> ea.symbolic.excess_variance(m, p, method="droop").result
    (m - 1)*(m + 2)/(12*m**2)
    """
    return excess_moment(m, p, 2, method, beta=beta, gamma=gamma, central=True)


def excess_covariance(
    m: Any, p: Any, q: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> Derivation:
    """The limit covariance of two parties with shares p and q (Corollaries 3.8 and 3.17).

    >>> import sympy
    >>> m, p, q = sympy.symbols("m p q")
    >>> ea.symbolic.excess_covariance(m, p, q, method="dhondt").result
    (m*p*q - 2*p*q - p - q)/12
    """
    family, m, p, q = (
        read_family(method, beta, gamma),
        read_count(m, "m", 2),
        read_share(p),
        read_share(q),
    )
    rest = 1 - p - q
    if rest.is_number and (rest.is_negative or rest.is_zero != (m == 2)) and m.is_number:
        raise InputError(f"two of {m} parties cannot have the shares {p} and {q}; check their sum")
    (x, r, w, steps), (y, s, u, more) = _setting(family, m, p, "i"), _setting(family, m, q, "j")
    steps += [*more, *_cases(m, [w, u], (1, 1), r * s)]
    steps += [_cases(m, [weight], (1,), name)[-1] for weight, name in ((w, r), (u, s))]
    result = conditional_covariance(family, m, p, q)
    return Derivation._of([*steps, ("Less the product of the means", Cov(x, y), result)])
