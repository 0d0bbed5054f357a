"""The law of a sum of independent uniform variables, as an exact piecewise polynomial."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from math import comb, factorial, prod
from typing import Any

from gmpy2 import mpq

from .._errors import InputError, TooLargeError, UndecidedError, one_of
from .._input.reals import by_value, enclose, from_mpf, sign
from .._input.scalars import (
    Exact,
    add,
    is_symbolic,
    is_sympy,
    neat,
    read_int,
    read_number,
    tidy,
    to_sympy,
)
from .._results.approximation import Approximation
from .._results.laws import read_level, read_order
from .._results.table import Result, Table

MAX_DIGITS = 2_000


def ramp(x: Exact, power: int) -> Exact:
    """x^power for x >= 0, and 0 below."""
    if not is_symbolic(x):
        return x**power if sign(x) >= 0 else mpq(0)
    import sympy

    return sympy.Max(0, x) ** power if power else sympy.Heaviside(x, 1)


class PiecewiseLaw(Result):
    """The law of ``mean`` plus centred uniform variables. Everything but a quantile is exact.

    >>> law = ea.limit_distribution(["3/5", "1/5", "1/5"], 0, beta=1)
    >>> print(law.cdf(1), law.pdf(1), *law.support, law.mean, law.variance, law.moment(3))
    29/30 1/3 -2/5 6/5 2/5 17/150 1/5
    >>> import sympy
    >>> law.to_sympy(sympy.Symbol("x"))
    Piecewise((0, x < -2/5), (5*x/3 + 2/3, x < 1/5), (1, x < 3/5), (2 - 5*x/3, x < 6/5), (0, True))
    """

    def __init__(self, mean: Exact, widths: Sequence[tuple[Exact, int]], caption: str = "") -> None:
        """``widths`` pairs each positive width with the number of variables that have it."""
        self.mean = neat(mean)
        self._widths = tuple((tidy(width), count) for width, count in widths if count)
        self._caption = caption

    @property
    def _count(self) -> int:
        return sum(count for _, count in self._widths)

    @cached_property
    def support(self) -> tuple[Exact, Exact]:
        radius = add(width * count for width, count in self._widths) / 2
        return neat(self.mean - radius), neat(self.mean + radius)

    @cached_property
    def variance(self) -> Exact:
        return neat(add(count * width**2 for width, count in self._widths) / 12)

    @cached_property
    def _knots(self) -> dict[Exact, int]:
        """Offsets from the lower end, with their multiplicities by inclusion and exclusion."""
        knots = Counter({mpq(0): 1})
        for width, count in self._widths:
            before, knots = knots, Counter()
            for k in range(count + 1):
                for offset, times in before.items():
                    knots[tidy(offset + k * width)] += (-1) ** k * comb(count, k) * times
        return {offset: times for offset, times in knots.items() if times}

    @property
    def breakpoints(self) -> tuple[Exact, ...]:
        """Where the polynomial changes; in increasing order unless the share is a symbol."""
        return tuple(tidy(self.support[0] + offset) for offset in self._ordered())

    def _ordered(self) -> list[Exact]:
        offsets = list(self._knots)
        return offsets if any(map(is_symbolic, offsets)) else sorted(offsets, key=by_value)

    def _scale(self, power: int) -> Exact:
        return factorial(power) * prod(width**count for width, count in self._widths)

    def _integral(self, x: Exact, times: int) -> Exact:
        """The density, integrated ``times`` times from the left up to x."""
        power, above = self._count - 1 + times, tidy(x - self.support[0])
        beyond = tidy(x - self.support[1])
        if not is_symbolic(beyond) and sign(beyond) >= 0:
            return neat((0, 1, x - self.mean)[times])
        terms = (n * ramp(tidy(above - offset), power) for offset, n in self._knots.items())
        return neat(add(terms) / self._scale(power))

    def _tail(self, x: Exact, times: int = 1) -> Exact:
        """P(X >= x), or E max(X - x, 0) for ``times=2``, by symmetry about the mean."""
        return self._integral(2 * self.mean - x, times)

    def pdf(self, x: Any) -> Exact:
        """The density at a number or a symbol; continuous from the right."""
        return self._integral(read_number(x, "x"), 0)

    def cdf(self, x: Any) -> Exact:
        """P(X <= x), at a number or a symbol."""
        return self._integral(read_number(x, "x"), 1)

    def moment(self, order: int, *, central: bool = False) -> Exact:
        """E X^order, or E (X - mean)^order."""
        order = read_order(order)
        total = [mpq(0) if central else self.mean] + [mpq(0)] * order
        # The cumulants of a centred unit uniform are B_r / r, by x/(e^x - 1) = Σ B_r x^r / r!.
        bernoulli = [mpq(1)]
        for r in range(1, order + 1):
            bernoulli.append(-sum(comb(r + 1, k) * b for k, b in enumerate(bernoulli)) / (r + 1))
            if r > 1:
                total[r - 1] = bernoulli[r] / r * add(n * width**r for width, n in self._widths)
        moments = [mpq(1)]
        for r in range(order):
            terms = (comb(r, k) * total[k] * moments[r - k] for k in range(r + 1))
            moments.append(neat(add(terms)))
        return moments[order]

    def to_sympy(self, x: Any, kind: str = "pdf") -> Any:
        """The ``"pdf"`` or ``"cdf"`` as a ``Piecewise`` in the symbol x.

        If the share is a symbol, the order of the pieces is unknown and ``Max`` is used instead.
        """
        import sympy

        one_of(kind, ("pdf", "cdf"), "kind")
        if not isinstance(x, sympy.Symbol):
            raise InputError("x must be a SymPy symbol, such as sympy.Symbol('x')")
        times = int(kind == "cdf")
        if any(map(is_symbolic, self._knots)):
            return self._integral(x, times)
        power, pieces = self._count - 1 + times, []
        rational = not any(map(is_sympy, self.breakpoints))
        coefficients, piece = [mpq(0)] * (power + 1), sympy.Integer(0)
        for offset, knot in zip(self._ordered(), self.breakpoints):
            pieces.append((piece, x < to_sympy(knot)))
            factor = self._knots[offset] / (mpq(1) * self._scale(power))
            if rational:
                for k in range(power + 1):
                    coefficients[k] += factor * comb(power, k) * (-knot) ** (power - k)
                piece = sympy.Add(*(to_sympy(c) * x**k for k, c in enumerate(coefficients)))
            else:
                piece += factor * (x - knot) ** power
        return sympy.Piecewise(*pieces, (times, True))

    def quantile(self, q: Any, digits: int = 15) -> Approximation:
        """The x with P(X <= x) = q, to ``digits`` decimal places, with a proved error bound."""
        level, digits = read_level(q), read_int(digits, "digits", 1)
        if digits > MAX_DIGITS:
            raise TooLargeError(f"quantiles are limited to {MAX_DIGITS:,} digits; ask for fewer")
        if any(map(is_symbolic, self.support)):
            raise InputError("a quantile needs numbers; put in values for the symbols")
        error = mpq(1, 4 * 10**digits)
        bits = 4 * digits + 2 * self._count + 64
        for _ in range(8):
            step = error / 2**20
            x = round(self._solve(level, step, bits) / step) * step
            if sign(self.cdf(x - error) - level) <= 0 <= sign(self.cdf(x + error) - level):
                return Approximation._of(x, error, "error bound")
            bits *= 2
        raise UndecidedError("undecided: the quantile could not be certified; try a milder level")

    def _solve(self, level: Exact, tolerance: mpq, bits: int) -> mpq:
        """Newton's method, falling back on bisection, in a private mpmath context."""
        from mpmath.ctx_mp import MPContext

        start, end = (enclose(x, bits)[0] for x in self.support)
        if level in (0, 1):
            return end if level else start
        mp = MPContext()
        mp.prec = bits

        def real(x: Exact) -> Any:
            near = enclose(x, bits)[0]
            return mp.mpf(near.numerator) / near.denominator

        n, knots = self._count, [(real(offset), times) for offset, times in self._knots.items()]
        target, small = real(level * self._scale(n)), real(tolerance)
        low, high = mp.zero, real(end - start)
        x, step = high / 2, high
        while abs(step) > small:
            terms = [(times * (x - knot) ** (n - 1), x - knot) for knot, times in knots if x > knot]
            miss, slope = mp.fdot(terms) - target, n * mp.fsum(term for term, _ in terms)
            low, high = (x, high) if miss < 0 else (low, x)
            newton = slope > 0 and 2 * abs(miss) <= abs(step) * slope
            step = (
                miss / slope if newton and low <= x - miss / slope <= high else x - (low + high) / 2
            )
            x -= step
        return start + from_mpf(x._mpf_)

    def to_table(self) -> Table:
        names = ["least value", "greatest value", "mean", "variance"]
        values = [*self.support, self.mean, self.variance]
        return Table(["quantity", "value"], zip(names, values), self._caption)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PiecewiseLaw) and (self.mean, self._knots) == (
            other.mean,
            other._knots,
        )

    def __hash__(self) -> int:
        return hash(self.support)
