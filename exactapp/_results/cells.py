"""One value as text or as LaTeX mathematics."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from .._errors import InputError, TooLargeError, one_of
from .._input.scalars import MAX_DIGITS, is_symbolic, is_sympy, read_int
from .approximation import Approximation
from .decimals import fixed, significant

STYLES = ("auto", "fraction", "decimal", "both")
_LONGEST_FRACTION = 24
_LONGEST_CONSTANT = 60


def is_text(x: object) -> bool:
    return x is None or isinstance(x, str | bool)


def exact_text(x: Any) -> str:
    """A value in full."""
    if x is None:
        return ""
    if isinstance(x, bool):
        return "yes" if x else "no"
    if isinstance(x, tuple):
        return f"({', '.join(map(exact_text, x))})"
    return str(mpq(x) if isinstance(x, int) else x)  # gmpy2 prints integers of any length


def _exact_math(x: Any) -> str:
    if is_sympy(x):
        import sympy

        return str(sympy.latex(x))
    x = mpq(x)
    if x.denominator == 1:
        return str(x)
    return rf"{'-' * (x < 0)}\frac{{{abs(x.numerator)}}}{{{x.denominator}}}"


@dataclass(frozen=True)
class Style:
    """How numbers are shown: ``name`` is one of STYLES."""

    name: str = "fraction"
    digits: int = 4

    @classmethod
    def read(cls, name: str, digits: Any) -> Style:
        one_of(name, STYLES, "style")
        digits = read_int(digits, "digits")
        if digits > MAX_DIGITS:
            raise TooLargeError(f"digits is past the limit of {MAX_DIGITS:,}; ask for fewer")
        return cls(name, digits)

    def show(self, x: Any, *, math: bool = False) -> str:
        """A value as text, or as the inside of a LaTeX formula."""
        if is_text(x):
            return exact_text(x)
        if isinstance(x, tuple):
            return f"({', '.join(self.show(part, math=math) for part in x)})"
        if isinstance(x, Approximation):
            most = {"fraction": None, "auto": max(self.digits, 6)}.get(self.name, self.digits)
            return (r" \pm " if math else " ± ").join(x._printed(most))
        exact = _exact_math(x) if math else exact_text(x)
        if isinstance(x, int) or is_symbolic(x) or self.name == "fraction":
            return exact
        try:
            return self._with_decimal(x, exact, math)
        except InputError:  # an infinity, or a constant that no interval encloses
            return exact

    def _with_decimal(self, x: Any, exact: str, math: bool) -> str:
        about = r"\approx " if math else "≈ "
        if self.name == "auto":
            if len(str(x)) <= (_LONGEST_CONSTANT if is_sympy(x) else _LONGEST_FRACTION):
                return exact
            decimal, power = significant(x, max(self.digits, 6))
            scale = rf" \times 10^{{{power}}}" if math else f"e{power}"
            return about + decimal + (scale if power else "")
        decimal = fixed(x, self.digits)
        if self.name == "decimal":
            return decimal
        if is_sympy(x) or (x * 10**self.digits).denominator != 1:
            return f"{exact} {about}{decimal}"
        return exact if x.denominator == 1 else f"{exact} = {decimal}"
