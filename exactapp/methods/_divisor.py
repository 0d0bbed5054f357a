"""The divisor methods of the paper's Appendix A."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

from gmpy2 import iroot, mpq, mpz

from .._errors import InputError, TooLargeError, shown
from .._input.aliases import Number
from .._input.floats import Float, read_float
from .._input.reals import comparable, decided_by, enclose, floor, sign
from .._input.scalars import (
    Exact,
    is_symbolic,
    is_sympy,
    read_int,
    read_rational,
    read_raw,
    tidy,
    to_sympy,
)
from .._results.digits import str_in_full
from ._base import Claim, Family, Line, Method, Time

_MOST_ZEROS = 10_000
_LARGEST_ROOT = 100
_MACAU_SEATS = 10**6
_RADICAND_DIGITS = 1000


def _root_of(base: Exact, exponent: mpq) -> Exact:
    """A fractional power. SymPy looks for factors of the base, which must not be too long."""
    if not is_sympy(base) and max(base.numerator, base.denominator) >= 10**_RADICAND_DIGITS:
        raise TooLargeError(
            f"roots are written out only for numbers of up to {_RADICAND_DIGITS:,} digits; the "
            "seats themselves are available for any house size"
        )
    return tidy(to_sympy(base) ** to_sympy(exponent))


class DivisorMethod(Method):
    """A method with signposts d(n). Roots are avoided by comparing d(n)^root / v^root."""

    _root = 1

    def _power(self, n: int) -> Exact:
        """d(n) to the power ``_root``."""
        raise NotImplementedError

    def _claims(self, votes: Sequence[Exact], seats: int) -> Claim:
        power, inverse = self._powers(seats), [comparable(1 / v**self._root) for v in votes]
        if self._root == 1 or not any(map(is_sympy, votes)):
            return lambda i, n: power(n) * inverse[i]
        # SymPy proves the roots equal far more readily than their powers.
        return lambda i, n: decided_by(power(n) * inverse[i], lambda: self._signpost(n) / votes[i])

    def _powers(self, seats: int) -> Callable[[int], Time]:
        """``_power``, for use in one allocation."""
        return self._power

    def _signpost(self, n: int) -> Exact:
        power = self._power(n)
        return power if self._root == 1 else _root_of(power, mpq(1, self._root))


class Linear(DivisorMethod):
    """d(n) = n - 1 + β, or 0 where that is negative (Remark A.7)."""

    def __init__(self, beta: Exact, label: str) -> None:
        self.beta, self.label = beta, label
        rational = not is_sympy(beta)
        self._guaranteed = max(0, floor(1 - beta)) if rational else 0
        self._proper = (
            (int(beta.numerator), int(beta.denominator)) if rational and 0 <= beta <= 1 else None
        )

    def _power(self, n: int) -> Exact:
        return max(n - 1 + self.beta, mpq(0))

    def _claim_bounds(
        self, votes: Sequence[Exact], radii: Sequence[mpq], seats: int
    ) -> tuple[Claim, Claim]:
        early, late = (Linear(self.beta + side * self._noise, self.label) for side in (-1, 1))
        return (
            Method._claim_bounds(early, votes, radii, seats)[0],
            Method._claim_bounds(late, votes, radii, seats)[1],
        )

    def _lines(self, counts: Sequence[int], seats: int) -> list[Line]:
        return [(count, mpq(1, 2) - self.beta) for count in counts]

    def _family(self) -> Family:
        return Family(False, self.beta)


class _NearSainteLague(DivisorMethod):
    """d(n) = n - 1/2 + o(1)."""

    def _lines(self, counts: Sequence[int], seats: int) -> list[Line]:
        return [(count, 0) for count in counts]


class AdjustedSainteLague(_NearSainteLague):
    """Sainte-Laguë with the divisors ``first_divisor``, 3, 5, 7, ...

    The scale is that of election laws: Norway has 1.4, which the paper writes as d(1) = 0.7,
    and Sweden has 1.2. The first divisor may be anything from 0 to below 3.

    >>> ea.apportion([87, 13], 4, method=ea.methods.AdjustedSainteLague("1.2")).seats
    (4, 0)
    >>> ea.apportion([87, 13], 4, method="sainte-lague").seats
    (3, 1)
    """

    def __init__(self, first_divisor: Number = "1.4") -> None:
        self._first = read_rational(first_divisor, "first_divisor")
        if not 0 <= self._first < 3:
            raise InputError(
                f"first_divisor is {shown(first_divisor)}, but the divisors that follow are "
                "3, 5, 7, ...; give a value from 0 to below 3"
            )
        self._guaranteed = int(self._first == 0)
        self.label = f"adjusted Sainte-Laguë ({self._first}, 3, 5, ...)"

    def _power(self, n: int) -> mpq:
        return self._first / 2 if n == 1 else mpq(2 * n - 1, 2)

    def _family(self) -> Family:
        return Family(False, mpq(1, 2))


class HuntingtonHill(_NearSainteLague):
    label, _guaranteed, _root = "Huntington-Hill", 1, 2

    def _power(self, n: int) -> mpq:
        return mpq(n * (n - 1))

    def _family(self) -> Family:
        return Family(False, mpq(1, 2), smaller_first=True)


class Dean(HuntingtonHill):
    label, _root = "Dean", 1

    def _power(self, n: int) -> mpq:
        return mpq(2 * n * (n - 1), 2 * n - 1)


class _Disproportional(DivisorMethod):
    def _family(self) -> Family:
        raise InputError(
            f"the method of {self.label} is not proportional (Theorem A.17): the excess grows "
            "with the house size, so it has no period, bound or limit; use excess_table"
        )


class Estonia(_Disproportional):
    label, _root = "Estonia", 10

    def _power(self, n: int) -> mpq:
        return mpq(n**9)

    def _signpost(self, n: int) -> Exact:
        return _root_of(mpq(n), mpq(9, 10))

    def _lines(self, counts: Sequence[int], seats: int) -> list[Line]:
        # d(n) = v t gives n = (v t)^(10/9), so the slope is v^(10/9), scaled to keep its digits.
        shift = 9 * (seats.bit_length() + 8)
        return [(iroot(mpz(count) ** 10 << shift, 9)[0], mpq(-1, 2)) for count in counts]


def _broken_log(v: Exact) -> Exact:
    """e + v / 2^e with e = floor(log2 v). It rises with v, and by exactly 1 when v doubles."""
    near = enclose(v, 8)[0]
    e = near.numerator.bit_length() - near.denominator.bit_length() + 1
    while sign(v - mpq(2) ** e) < 0:
        e -= 1
    return e + v / mpq(2) ** e


class Macau(_Disproportional):
    label = "Macau"

    def _power(self, n: int) -> mpq:
        if n > _MACAU_SEATS:
            raise TooLargeError(
                f"Macau's divisors are written out only up to {_MACAU_SEATS:,} seats for a "
                "party; the seats themselves are available for any house size"
            )
        return mpq(2) ** (n - 1)

    def _claims(self, votes: Sequence[Exact], seats: int) -> Claim:
        # 2^(n - 1) / v is ordered as n - log2 v, and so as n less the broken logarithm.
        logs = [comparable(_broken_log(v)) for v in votes]
        return lambda i, n: n - logs[i]

    def _lines(self, counts: Sequence[int], seats: int) -> list[Line]:
        return [(1, count.bit_length()) for count in counts]


class Divisor(DivisorMethod):
    """The divisor method with your own signposts d(1), d(2), ...

    ``d(n)`` returns an exact number: an integer, a fraction or a SymPy constant. It may start
    with zeros, which guarantee seats, and must then increase strictly. With ``root=k`` the
    signposts are the k-th roots of what ``d`` returns, which is faster than SymPy's roots.
    An allocation evaluates ``d`` O(m log N) times.

    >>> odd_numbers = ea.methods.Divisor(lambda n: 2 * n - 1)
    >>> ea.apportion([53, 24, 23], 7, method=odd_numbers).seats
    (3, 2, 2)
    >>> geometric = ea.methods.Divisor(lambda n: n * (n - 1), root=2, name="geometric mean")
    >>> ea.apportion([803655, 4887941], 10, method=geometric).seats
    (1, 9)
    """

    def __init__(
        self, d: Callable[[int], Number], *, root: int = 1, name: str = "own d(n)"
    ) -> None:
        if not callable(d):
            raise InputError(f"d must be a function of n = 1, 2, ..., not {shown(d)}")
        self._d, self._root, self.label = d, read_int(root, "root", 1), str_in_full(name)
        if self._root > _LARGEST_ROOT:
            raise TooLargeError(f"root is limited to {_LARGEST_ROOT}; let d return SymPy powers")
        self._guaranteed = 0
        while self._power(self._guaranteed + 1) == 0:
            self._guaranteed += 1
            if self._guaranteed > _MOST_ZEROS:
                raise InputError(f"d(n) is 0 for all n up to {_MOST_ZEROS:,}; it must increase")

    def _power(self, n: int) -> Exact:
        given, what = self._d(n), f"d({shown(n)})"
        value = read_raw(given, what)
        if isinstance(value, Float):
            rounded, (value, evident) = value, read_float(value)
            if not evident or rounded.ulp > mpq(1, 1024):
                raise InputError(
                    f"{what} is the rounded float {shown(given)}, which must not decide a seat; "
                    "return a Fraction or a SymPy number, or use root= for roots"
                )
        if is_symbolic(value) or sign(value) < 0:
            raise InputError(f"{what} is {shown(value)}; it must be a number, 0 or more")
        return value

    def _powers(self, seats: int) -> Callable[[int], Time]:
        seen: list[tuple[int, Exact]] = []

        @cache
        def power(n: int) -> Time:
            """d(n), checked against every other value that this allocation has used."""
            value = self._power(n)
            at = bisect_left(seen, (n,))
            seen.insert(at, (n, value))
            near = seen[max(0, at - 1) : at + 2]
            for (k, before), (later, after) in pairwise(near):
                if sign(after - before) <= 0:
                    raise InputError(
                        f"d({shown(later)}) = {shown(after)} is not above d({shown(k)}) = "
                        f"{shown(before)}; after any leading zeros, d(n) must increase strictly"
                    )
            return comparable(value)

        for n in range(self._guaranteed + 1, min(seats, self._guaranteed + 16) + 1):
            power(n)
        return power
