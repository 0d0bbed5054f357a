"""A derivation, and the reading of the arguments that all derivations share."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import sympy

from .._errors import InputError, TooLargeError
from .._input.scalars import is_symbolic, read_int, read_number, to_sympy
from .._results.latex import escape

E, Var, Cov, P = (sympy.Function(name) for name in ("E", "Var", "Cov", "P"))
_LINE = 41  # characters of mathematics
Step = tuple[str, Any, Any]  # the reason, and the two sides of an equation


@dataclass(frozen=True, repr=False)
class Derivation:
    r"""A ``result``, and the SymPy equations (``steps``) that lead to it, with their ``reasons``.

    >>> d = ea.symbolic.order_moment(3, 1)
    >>> d.result, d.steps[-1]
    (11/18, Eq(E(p_{[1]}), 11/18))
    >>> print(d.to_latex())
    % needs \usepackage{amsmath}
    \begingroup\allowdisplaybreaks
    \begin{align*}
    ...
    """

    result: Any
    steps: tuple[Any, ...]
    reasons: tuple[str, ...]

    @classmethod
    def _of(cls, steps: Iterable[Step]) -> Derivation:
        """The result is the right side of the last step."""
        reasons, lefts, rights = zip(*steps)
        equations = tuple(sympy.Eq(a, b, evaluate=False) for a, b in zip(lefts, rights))
        return cls(equations[-1].rhs, equations, reasons)

    def _lines(self, text: Any) -> str:
        lines = []
        for reason, step in zip(self.reasons, self.steps):
            lines += [rf"&\text{{{text(reason)}:}}"]
            lines += [rf"&\quad {sympy.latex(step.lhs)} = {_broken(step.rhs)}"]
        return " \\\\\n".join(lines)

    def to_latex(self) -> str:
        """The steps as an ``align*`` environment, with long sums broken into lines."""
        start = [
            r"% needs \usepackage{amsmath}",
            r"\begingroup\allowdisplaybreaks",
            r"\begin{align*}",
        ]
        return "\n".join([*start, self._lines(escape), r"\end{align*}", r"\endgroup"])

    def _repr_latex_(self) -> str:
        return f"$$\\begin{{aligned}}{self._lines(str)}\\end{{aligned}}$$"

    def _sympy_(self) -> Any:
        return self.result

    def __repr__(self) -> str:
        pairs = zip(self.reasons, self.steps)
        return "\n".join(f"{reason}:\n    {step.lhs} = {step.rhs}" for reason, step in pairs)


def _size(x: Any) -> int:
    """Roughly how many characters wide x is set, with beta and gamma as one each."""
    return max(len(re.sub(r"[*{}^_ ]|eta|amma", "", str(part))) for part in x.as_numer_denom())


def _pieces(x: Any) -> Iterator[tuple[str, int]]:
    """The terms of a sum as LaTeX, with their sizes. A long term is opened at its long factors."""
    for n, term in enumerate(x.as_ordered_terms()):
        long = [f for f in sympy.Mul.make_args(term) if f.is_Add and 2 * _size(f) > _LINE]
        long = long if _size(term) > _LINE else []
        rest = sympy.Mul(*(f for f in sympy.Mul.make_args(term) if f not in long))
        text = sympy.latex(rest if long else term)
        text = rf"\left({text}\right)" if long and rest.is_Add else text
        yield (text if not n or text.startswith("-") else f" + {text}"), _size(rest) + 2
        for factor in long:
            yield r" \cdot \bigl(", 3
            yield from _pieces(factor)
            yield r"\bigr)", 0


def _broken(x: Any) -> str:
    """LaTeX for x, with a new line whenever the terms of a sum have filled one."""
    harmonic = {
        h: sympy.Symbol(
            f"{{H_{{{sympy.latex(h.args[0])}}}" + "".join(f"^{{({r})}}" for r in h.args[1:]) + "}"
        )
        for h in x.atoms(sympy.harmonic)
    }
    x = x.xreplace(harmonic)
    text, used = "", 0
    for piece, size in _pieces(x):
        if used and size and used + size > _LINE:
            text, used = text + " \\\\\n&\\qquad {}", 0
        text, used = text + piece, used + size
    return text


def read_expr(x: Any, what: str) -> Any:
    return to_sympy(read_number(x, what))


def read_count(x: Any, what: str, least: int = 1) -> Any:
    """A whole number, or an expression in symbols."""
    return x if is_symbolic(x) else sympy.Integer(read_int(x, what, least))


def read_power(power: Any, most: int) -> int:
    power = read_int(power, "power", 1)
    if power > most:
        raise TooLargeError(f"this derivation is limited to power {most}; ask for a lower one")
    return int(power)


def read_ranks(m: Any, *ranks: Any) -> tuple[Any, ...]:
    """m and the ranks."""
    values = (read_count(m, "m"), *(read_count(rank, "the rank") for rank in ranks))
    if any((rank - values[0]).is_positive for rank in values[1:]):
        raise InputError(f"a rank is above m = {values[0]}; ranks run from 1, the largest, to m")
    if any(x.is_Integer and x > 2_000 for x in values):
        raise TooLargeError("m and the ranks are limited to 2,000; use symbols for larger ones")
    return values
