"""Python's format specifications, such as ``>12.30f``, applied to a rational without a float."""

from __future__ import annotations

import re

from gmpy2 import mpq

from .._errors import InputError, TooLargeError, shown
from .._input.scalars import MAX_DIGITS
from .decimals import fixed, magnitude, scientific

_SPEC = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<alternate>#?)(?P<zero>0?)"
    r"(?P<width>\d*)(?P<comma>[,_]?)(?:\.(?P<precision>\d+))?(?P<type>[eEfFgGn%]?)",
    re.DOTALL,
)


def _general(size: mpq, digits: int, keep_zeros: bool, bare: bool) -> tuple[str, int | None]:
    """The type ``g``; or no type (``bare``), which always shows a digit after the point."""
    decimal, exponent = scientific(size, digits)
    positional = -4 <= exponent < digits - bare
    if positional:
        decimal = fixed(size, digits - 1 - exponent)
    if "." in decimal and not keep_zeros:
        decimal = decimal.rstrip("0").rstrip(".")
    if bare and positional and "." not in decimal:
        decimal += ".0"
    return decimal, None if positional else exponent


def _unsigned(size: mpq, kind: str, precision: int, alternate: bool) -> tuple[str, str, mpq]:
    """The digits, what follows them, and the unit of the last place asked for."""
    exponent: int | None = None
    if kind in ("f", "F", "%"):
        scale = 100 if kind == "%" else 1
        decimal, unit = fixed(size * scale, precision), mpq(1, scale * 10**precision)
    else:
        digits = precision + 1 if kind in ("e", "E") else max(precision, 1)
        unit = mpq(10) ** ((magnitude(size) if size else 0) + 1 - digits)
        if kind in ("e", "E"):
            decimal, exponent = scientific(size, digits)
        else:
            decimal, exponent = _general(size, digits, alternate, bare=not kind)
    decimal += "." * (alternate and "." not in decimal)
    if exponent is None:
        return decimal, "%" * (kind == "%"), unit
    return decimal, f"{'E' if kind.isupper() else 'e'}{exponent:+03d}", unit


def _grouped(whole: str, comma: str) -> str:
    return re.sub(r"(?<=\d)(?=(?:\d{3})+$)", comma, whole) if comma else whole


def formatted(x: mpq, spec: str) -> tuple[str, mpq | None]:
    """x as a float would be formatted, and the unit of the last place if the spec names one."""
    parts = _SPEC.fullmatch(spec)
    if parts is None:
        raise InputError(f"{shown(spec)} is not a format for a number; use one such as '.6f'")
    if parts["type"] == "n" or not (parts["type"] or parts["precision"]):
        return format(float(x), spec), None  # the locale's digits, or the shortest of a float
    precision, width = int(parts["precision"] or 6), int(parts["width"] or 0)
    if max(precision, width) > MAX_DIGITS:
        raise TooLargeError(f"a format is limited to {MAX_DIGITS:,} digits; ask for fewer")
    decimal, suffix, unit = _unsigned(abs(x), parts["type"], precision, bool(parts["alternate"]))
    negative = x < 0 and not (parts["z"] and not decimal.strip("0."))
    sign = "-" if negative else parts["sign"].strip("-")
    whole, point, places = decimal.partition(".")
    tail = point + places + suffix
    fill = parts["fill"] or parts["zero"] or " "
    align = parts["align"] or ("=" if parts["zero"] else ">")
    if (fill, align) == ("0", "="):  # such zeros are grouped like digits
        while len(sign + _grouped(whole, parts["comma"]) + tail) < width:
            whole = "0" + whole
    body = _grouped(whole, parts["comma"]) + tail
    if align == "=":
        return sign + body.rjust(width - len(sign), fill), unit
    return format(sign + body, f"{fill}{align}{width or ''}"), unit
