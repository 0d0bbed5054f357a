"""The table of divisor methods in Appendix A, measured on allocations."""

from __future__ import annotations

from functools import partial

from gmpy2 import mpq

from ..claims import ALLOCATED, Fault, amended, near
from ..evidence import (
    divisors,
    outcomes,
    remembered,
)

TABLE = {
    "dhondt": "1, 2, 3, 4",
    "webster": "0.5, 1.5, 2.5, 3.5",
    "adams": "0, 1, 2, 3",
    "imperiali": "2, 3, 4, 5",
    "danish": "0.333, 1.333, 2.333, 3.333",
    "adjusted-sainte-lague": "0.7, 1.5, 2.5, 3.5",
    "cambridge": "0, 0, 0, 0, 0, 0, 1, 2, 3",
    "huntington-hill": "0, 1.414, 2.449, 3.464",
    "dean": "0, 1.333, 2.400, 3.429",
    "estonia": "1, 1.866, 2.688, 3.482",
    "macau": "1, 2, 4, 8",
}
BETA = {
    "dhondt": 1,
    "webster": mpq(1, 2),
    "adams": 0,
    "imperiali": 2,
    "danish": mpq(1, 3),
    "cambridge": -5,
}


@remembered
def _signposts(method: str) -> list[float]:
    """d(1), d(2), ..., from the votes at which a party's n-th seat beats a rival's last one.

    Seats give only the ratios. The scale is that of the rival's divisor when it stands alone.
    """
    count, rival = TABLE[method].count(",") + 1, 2**22
    last = count + 3
    scale = float(1 / divisors([1], last, method)[1])
    found = []
    for n in range(1, count + 1):
        low, high = 0, rival
        while high - low > 1:
            middle = (low + high) // 2
            wins = max(outcomes((middle, rival), n + last - 1, method=method))[0] >= n
            low, high = (low, middle) if wins else (middle, high)
        found.append(scale * high / rival)
    return found


def _range_of_the_adjusted_formula() -> Fault:
    fit = [abs(d - n + 0.5) < 1e-4 for n, d in enumerate(_signposts("adjusted-sainte-lague"), 1)]
    return Fault(f"d(1) = {_signposts('adjusted-sainte-lague')[0]:.1f}", all(fit), all(fit[1:]))


def _form_of_the_table() -> Fault:
    offsets = [_signposts(name)[3] - 4 - float(b) for name, b in BETA.items() if b >= 0]
    text = f"d(n) - n - β = {offsets[0]:.0f}"
    return Fault(text, *(all(abs(x - y) < 1e-4 for x in offsets) for y in (0, -1)))


ENTRIES = [
    *(
        near(
            "Appendix A",
            f"the table: {name}",
            printed,
            partial(_signposts, name),
            ALLOCATED,
            "0.0005",
        )
        for name, printed in TABLE.items()
    ),
    amended(
        "Appendix A",
        "the table: adjusted Sainte-Laguë has n - 1/2 for n ≥ 2",
        "n - 1/2, n ≥ 1",
        "misprint",
        _range_of_the_adjusted_formula,
        check="numerical, ±0.0001",
    ),
]
NORMAL_FORM = amended(
    "Remark A.2",
    "in the paper's own β, the table has the form n - 1 + β",
    "n + β",
    "misprint",
    _form_of_the_table,
    check="numerical, ±0.0001",
)
