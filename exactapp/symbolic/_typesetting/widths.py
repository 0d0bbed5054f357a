"""How wide LaTeX sets a formula, in points of 10-point type. The estimates err on the wide side."""

from __future__ import annotations

import re
from collections import deque

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S")
_SCRIPT = 0.8  # the size of a subscript
_WIDTHS = {
    **dict.fromkeys("0123456789/", 5.0),
    **dict.fromkeys("()[]|!'.", 3.9),
    **dict.fromkeys(",;ijl", 4.6),
    **dict.fromkeys("+-", 12.3),
    **dict.fromkeys(["=", "<", ">", r"\approx", r"\le", r"\ge", r"\ne", r"\times"], 13.4),
    **dict.fromkeys([r"\cdot", r"\mid", "m"], 8.8),
    **dict.fromkeys([r"\left", r"\right", r"\biggl", r"\biggr"], 4.4),  # beyond the bracket itself
    **dict.fromkeys([r"\operatorname", r"\text", r"\,", r"\!"], 1.7),
    **dict.fromkeys(["M", "W", r"\quad", r"\sqrt", r"\int"], 11.0),
    **dict.fromkeys([r"\sum", r"\prod", r"\log", r"\dots"], 16.2),
    **dict.fromkeys([r"\min", r"\max", r"\sup", r"\qquad"], 20.3),
}
_TAKES_LIMITS = {r"\sum", r"\prod", r"\min", r"\max"}


def width(latex: str) -> float:
    return _group(deque(_TOKEN.findall(latex)))


def _group(tokens: deque[str]) -> float:
    """The width up to the closing brace."""
    total = 0.0
    while tokens and tokens[0] != "}":
        limits_go_below = tokens[0] in _TAKES_LIMITS
        base, script = _item(tokens), 0.0
        while tokens and tokens[0] in "_^":
            tokens.popleft()
            script = max(script, _SCRIPT * _item(tokens) + 0.5)
        total += max(base, script) if limits_go_below else base + script
    if tokens:
        tokens.popleft()
    return total


def _item(tokens: deque[str]) -> float:
    token = tokens.popleft() if tokens else ""
    if token == "{":
        return _group(tokens)
    if token == r"\frac":
        return max(_item(tokens), _item(tokens)) + 2.4
    return _WIDTHS.get(token, 9.0 if token.isupper() else 6.4 if len(token) > 1 else 5.8)
