"""Lets SymPy 1.13 open the derivations that 0.1.0 pickled under a later SymPy.

Their steps hold undefined functions, such as E, which SymPy pickles from version 1.14 on by naming
a private function of its own. A pickle imports ``Derivation`` before it looks for that function.
"""

from __future__ import annotations

import sympy

from ._typesetting.forms import Expr


def _undefined_function(name: str, assumptions: dict[str, bool]) -> Expr:
    return sympy.Function(name, **assumptions)


def register() -> None:
    vars(sympy.core.function).setdefault("_rebuild_undef", _undefined_function)
