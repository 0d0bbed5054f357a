"""A formula in the paper's notation. What a row shows is the very text that it evaluates.

The grammar is closed, and no text is handed to Python or to SymPy::

    formula  = relation {"," relation}
    relation = sum {("=" | "<" | ">" | "≤" | "≥") sum}
    sum      = ["-"] product {("+" | "-") product}
    product  = factor {["/"] factor}
    factor   = ("Σ" | "max" | "min") product | ("floor" | "sqrt" | "log" | "ln") atom | atom ["²"]
    atom     = number | name | name "(" formula ")" | "(" formula ")" | "|" sum "|"

A name directly before a bracket is a function, and with a space it is a factor. A name may stand
for an array, and then ``Σ``, ``max`` and ``min`` run over its last axis. The sums in ``SUMS`` are
single names, since their number of terms is a symbol.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import sympy
from gmpy2 import mpq

from .notation import SUMS, SYMBOLS, Expr, as_sympy

Names: TypeAlias = Mapping[str, Expr]
"""What each name stands for: a number, an array or a function."""

_NAME = r"[A-Za-zŨΔβγμρ]+(?:_\w|_\[\w\])?"
_TOKEN = re.compile("|".join([*map(re.escape, SUMS), r"[0-9]+(?:\.[0-9]+)?", _NAME, r"\S"]))
_RELATIONS = {"=": operator.eq, "<": operator.lt, ">": operator.gt}
_RELATIONS |= {"≤": operator.le, "≥": operator.ge}
_ENDS_A_PRODUCT = {"", ",", "+", "-", ")", "|", *_RELATIONS}


def _extreme(of_two: np.ufunc) -> Callable[[Expr], Expr]:
    return lambda x: of_two(*x) if isinstance(x, tuple) else of_two.reduce(x, -1, keepdims=True)


_OVER_A_PRODUCT: dict[str, Callable[[Expr], Expr]] = {
    "Σ": lambda x: x.sum(axis=-1, keepdims=True),
    "max": _extreme(np.maximum),
    "min": _extreme(np.minimum),
}
_OF_AN_ATOM: dict[str, Callable[[Expr], Expr]] = {
    "floor": lambda x: x // 1,
    "sqrt": np.sqrt,
    "log": lambda x: sympy.log(as_sympy(x)),
    "ln": lambda x: sympy.log(as_sympy(x)),
}


class Node(NamedTuple):
    """A number, a name or an operation, and the place of its text."""

    start: int
    end: int
    symbol: str
    operation: Callable[..., Expr] | None = None
    parts: tuple[Node, ...] = ()


def _chain(signs: list[str], *sides: Expr) -> Expr:
    links = (_RELATIONS[sign](a, b) for sign, (a, b) in zip(signs, pairwise(sides)))
    verdict = next(links)
    for link in links:
        verdict = verdict & link
    return verdict


def _call(function: Callable[..., Expr], inputs: Expr) -> Expr:
    return function(*inputs) if isinstance(inputs, tuple) else function(inputs)


class _Parser:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str, start: int) -> None:
        self.text, self.end = text, start
        self.tokens = list(_TOKEN.finditer(text, start))[::-1]

    def peek(self) -> str:
        return self.tokens[-1][0] if self.tokens else ""

    def take(self, expected: str | None = None) -> Node:
        if not self.tokens or expected not in (None, self.peek()):
            raise self.error()
        token = self.tokens.pop()
        self.end = token.end()
        return Node(token.start(), token.end(), token[0])

    def error(self) -> ValueError:
        return ValueError(
            f"the formula {self.text!r} cannot be read after {self.text[: self.end]!r}"
        )

    def node(self, first: Node, symbol: str, operation: Callable[..., Expr], *parts: Node) -> Node:
        return Node(first.start, self.end, symbol, operation, parts)

    def whole(self) -> Node:
        tree = self.formula()
        if self.tokens:
            raise self.error()
        return tree

    def formula(self) -> Node:
        parts = [self.relation()]
        while self.peek() == ",":
            self.take()
            parts.append(self.relation())
        return self.node(parts[0], ",", lambda *x: x, *parts) if parts[1:] else parts[0]

    def relation(self) -> Node:
        signs, sides = [], [self.sum()]
        while self.peek() in _RELATIONS:
            signs.append(self.take().symbol)
            sides.append(self.sum())
        return self.node(sides[0], "=", lambda *x: _chain(signs, *x), *sides) if signs else sides[0]

    def sum(self) -> Node:
        if self.peek() == "-":
            tree = self.node(self.take(), "-", operator.neg, self.product())
        else:
            tree = self.product()
        while (sign := self.peek()) in ("+", "-"):
            self.take()
            operation = operator.add if sign == "+" else operator.sub
            tree = self.node(tree, sign, operation, tree, self.product())
        return tree

    def product(self) -> Node:
        tree = self.factor()
        while self.peek() not in _ENDS_A_PRODUCT:
            if self.peek() == "/":
                self.take()
                tree = self.node(tree, "/", operator.truediv, tree, self.factor())
            else:
                tree = self.node(tree, " ", operator.mul, tree, self.factor())
        return tree

    def factor(self) -> Node:
        if (word := self.peek()) in _OVER_A_PRODUCT:
            return self.node(self.take(), word, _OVER_A_PRODUCT[word], self.product())
        if word in _OF_AN_ATOM:
            return self.node(self.take(), word, _OF_AN_ATOM[word], self.atom())
        tree = self.atom()
        if self.peek() == "²":
            self.take()
            return self.node(tree, "²", lambda x: x * x, tree)
        return tree

    def atom(self) -> Node:
        first = self.take()
        if first.symbol == "(":
            inside, _ = self.formula(), self.take(")")
            return self.node(first, "()", lambda x: x, inside)
        if first.symbol == "|":
            inside, _ = self.sum(), self.take("|")
            return self.node(first, "||", abs, inside)
        if first.symbol[0] in "0123456789" or first.symbol in SUMS:
            return first
        if not re.fullmatch(_NAME, first.symbol):
            raise self.error()
        if self.text.startswith("(", first.end):
            return self.node(first, "call", _call, first, self.atom())
        return first


def _value(tree: Node, names: Names, number: Callable[[Any], Expr]) -> Expr:
    """Every number is converted, so that no division of two ints gives a float."""
    if tree.operation is not None:
        return tree.operation(*(_value(part, names, number) for part in tree.parts))
    if tree.symbol[0].isdigit():
        return number(mpq(tree.symbol))
    value = names[tree.symbol]
    return value if isinstance(value, np.ndarray) or not _is_number(value) else number(value)


def _is_number(value: object) -> bool:
    return isinstance(value, sympy.Expr) or not callable(value)


@dataclass(frozen=True)
class Formula:
    """Such as ``"(β - 1/2)(m p_i - 1)"``. Words before a colon quote the paper, and the formula
    after it says the same in symbols, as in ``"unbiased: 0"``."""

    text: str

    @cached_property
    def tree(self) -> Node:
        return _Parser(self.text, self.text.find(":") + 1).whole()

    def symbolic(self, names: Names | None = None) -> Expr:
        """In SymPy. A name that is not given stays a symbol."""
        return _value(self.tree, {**SYMBOLS, **(names or {})}, as_sympy)

    def exact(self, names: Names | None = None) -> Expr:
        """In fractions. An array must hold fractions too."""
        return _value(self.tree, names or {}, mpq)

    def floats(self, names: Names | None = None) -> Expr:
        """In floats, for arrays of thousands of elections or draws."""
        return _value(self.tree, names or {}, float)

    def holds(self, names: Names) -> bool:
        """Whether a relation is true, exactly and for every entry of its arrays."""
        return bool(np.all(self.exact(names)))

    def sides(self, names: Names) -> list[Expr]:
        """The exact value of each side of a relation."""
        return [_value(side, names, mpq) for side in self.tree.parts]
