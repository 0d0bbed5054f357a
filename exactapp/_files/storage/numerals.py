"""Integers and fractions of any length, in the one way that we write them."""

from __future__ import annotations

import re

from gmpy2 import mpq, mpz

_INTEGER = r"(?:0|-?[1-9][0-9]*)"
FRACTION = re.compile(rf"{_INTEGER}(?:/[1-9][0-9]*)?")


def read_integer(text: str) -> int:
    if not re.fullmatch(_INTEGER, text):
        raise ValueError(f"{text[:40]!r} is not an integer")
    return int(mpz(text))


def read_fraction(text: str) -> mpq:
    if not FRACTION.fullmatch(text):
        raise ValueError(f"{text[:40]!r} is not a fraction")
    return mpq(text)
