"""Numbers that a table shows as decimals, whatever the style of its other numbers."""

from __future__ import annotations

from dataclasses import dataclass

from gmpy2 import mpq, remove

from .._input.scalars import Exact
from .decimals import fixed

_MOST_PLACES = 20  # past these, the fraction is the easier to read


@dataclass(frozen=True)
class Figure:
    """A cell of a ``_shown_table``: a number to so many places, which is aligned as a number.

    One that is not ``exact`` is rounded further if the user asks for fewer digits.
    """

    value: mpq
    places: int
    exact: bool = True

    def __str__(self) -> str:
        return fixed(self.value, self.places)


def places_of(x: mpq) -> int | None:
    """How many decimal places x has, or None if they do not end."""
    rest, twos = remove(x.denominator, 2)
    rest, fives = remove(rest, 5)
    return max(twos, fives) if rest == 1 else None


def as_written(x: Exact) -> Exact:
    """The cell that shows a count as people write it: 12 and 11.5, but 1/3. Nothing is rounded."""
    places = places_of(x) if isinstance(x, mpq) else None
    if places is None or places > _MOST_PLACES:
        return x
    return Figure(x, places) if places else int(x)
