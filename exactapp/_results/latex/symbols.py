"""SymPy expressions whose symbols a user named. A name is no way to run LaTeX commands."""

from __future__ import annotations

import re

from ..._input.scalars import Exact, is_symbolic
from ..digits import exact_math, in_full
from .escaping import GREEK_SYMBOLS, escape

_HARMLESS = "|".join([*GREEK_SYMBOLS.values(), "var[a-z]+", "bar|hat|tilde|ell|mathrm|mathbf"])
_ATOM = rf"(?:\\(?:{_HARMLESS})(?![A-Za-z])|[A-Za-z0-9 ,'()\[\]+-])"


def _is_mathematics(name: str) -> bool:
    """Whether a name is letters with well-formed subscripts, superscripts and accents."""
    name, groups = re.sub(_ATOM, "x", name), 1
    while groups:
        name, groups = re.subn(r"\{x+(?:[_^]x+)*\}", "x", name)
    return re.fullmatch(r"x+(?:[_^]x+)*", name) is not None


def _set_as(name: str) -> str:
    import sympy

    spelt = "".join(f"\\{GREEK_SYMBOLS[c]} " if c in GREEK_SYMBOLS else c for c in name)
    if _is_mathematics(spelt):
        return str(sympy.latex(sympy.Symbol(spelt)))
    return rf"\text{{{escape(name)}}}"


def formula(x: Exact) -> str:
    """A value as the inside of a LaTeX formula."""
    if not is_symbolic(x):
        return exact_math(x)
    import sympy

    names = {s: _set_as(s.name) for s in x.atoms(sympy.Symbol) if not _is_mathematics(s.name)}
    return in_full(lambda y: sympy.latex(y, symbol_names=names), x)
