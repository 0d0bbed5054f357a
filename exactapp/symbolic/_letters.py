"""The letters of a derivation, chosen so that none looks like one of the user's symbols."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from itertools import chain, count

import sympy
from sympy.core.function import AppliedUndef

from ._typesetting.forms import Expr

# No derivation asks for these by name, so they are free to stand in for a letter that is taken.
_SPARE_SMALL = ("l", "h", "t", "w", "y", "z", "f", "e")
_SPARE_CAPITAL = ("Y", "K", "F", "H")
_SPARE_GREEK = ("nu", "lambda", "tau", "eta", "theta", "rho")


def _stem(name: str) -> str:
    """The letter that a name is built on: mu for ``mu_X``, ``\\mu``, ``μ`` and ``mu2``."""
    word = re.search(r"[^\W\d_]+", name)
    if word is None:
        return name
    description = unicodedata.name(word[0][0], "").split()
    if description[:1] == ["GREEK"]:
        letter = description[-1].lower().replace("lamda", "lambda")
        return letter.capitalize() if "CAPITAL" in description else letter
    return word[0]


class Letters:
    """Gives each letter that a derivation wants, or a spare one if the user has it."""

    def __init__(self, given: Iterable[Expr]) -> None:
        named = (x for value in given for x in value.atoms(sympy.Symbol, AppliedUndef))
        self._taken = {_stem(x.name) for x in named}
        self._chosen: dict[str, str] = {}

    def __getitem__(self, wanted: str) -> str:
        if wanted not in self._chosen:
            single = _SPARE_SMALL if wanted.islower() else _SPARE_CAPITAL
            primed = (wanted + "prime" * k for k in count(1))  # SymPy sets these with primes
            options = chain([wanted], _SPARE_GREEK if len(wanted) > 1 else single, primed)
            self._chosen[wanted] = next(name for name in options if name not in self._taken)
            self._taken.add(self._chosen[wanted])
        return self._chosen[wanted]
