"""Recognises a table with a column for each party or district, and words the offer to read it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import accumulate

from ..._errors import listed, shown
from .cells import Row
from .figures import Value, is_nil, is_percentage, value_of
from .layout import Layout
from .options import spelled
from .vocabulary import meaning, words_of

_SAMPLE = 20_000  # cells
_MOST_LABELS = 30  # columns
_HAS_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_Sample = Mapping[int, list["Value | None"]]


def _whole_number(row: Row, column: int) -> Value | None:
    if is_nil(cell := row.get(column)):
        return 0
    readings = () if is_percentage(cell) else (value_of(cell, mark, row.line) for mark in ".,")
    whole = (x for x in readings if x is not None and x >= 0 and x.denominator == 1)
    return max(whole, default=None)


def _may_hold_votes(heading: str, values: list[Value | None]) -> bool:
    says = meaning(heading)
    is_other = says.is_no_party or says.kinds & {"share", "seats"} or "%" in heading
    return bool(heading) and not is_other and 4 * values.count(None) <= len(values)


def _is_small(values: list[Value | None], largest: Value) -> bool:
    return all(0 < x <= 60 for x in values if x is not None) and largest >= 1000


def _is_label(heading: str, values: list[Value | None], largest: Value, is_odd: bool) -> bool:
    """Whether a column before the votes holds codes, serial numbers or seats. Small numbers may be
    a small party's, so they count only under an odd heading."""
    kinds = meaning(heading).kinds
    is_place_or_time = kinds & {"district", "year"} and "party" not in kinds  # "Country Party"
    if is_place_or_time or ("other figures" in kinds and heading != "No"):
        return True
    known = [x for x in values if x is not None]
    is_serial = len(known) > 2 and len(known) - 1 <= len(
        set(known) & set(range(1, len(values) + 1))
    )
    is_ordered = known[:-1] == sorted(set(known[:-1])) or known[1:] == sorted(set(known[1:]))
    return (is_serial and (is_ordered or len(known) > 5)) or (is_odd and _is_small(values, largest))


def _run_of_a_total(layout: Layout, sample: _Sample, plausible: set[int]) -> list[int]:
    """The longest run of plausible columns that a column beside it adds up."""
    columns, best = list(sample), list[int]()
    sums = {c: sum(x or 0 for x in values) for c, values in sample.items()}
    for order in (columns, columns[::-1]):
        partial = [0, *accumulate(sums[c] for c in order)]
        first_at = {total: at for at, total in reversed(list(enumerate(partial)))}
        for at, column in enumerate(order):
            start = first_at.get(partial[at] - sums[column], at)
            says = meaning(layout.heading(column))
            if at - start > max(len(best), 1) and (says.total or "votes" in says.is_only):
                run = [c for c in order[start:at] if c in plausible]
                best = max(best, sorted(run), key=len)
    return best if len(best) > 1 else []


def _leading_labels(layout: Layout, sample: _Sample, plausible: list[int]) -> int:
    """How many of the first columns hold codes, serial numbers or seats."""
    largest = max((x or 0 for c in plausible for x in sample[c]), default=0)
    # A word for district marks a column of codes, unless the columns are the districts.
    are_districts = sum("district" in meaning(layout.heading(c)).kinds for c in plausible[:20]) > 2
    are_capitalised = 2 * sum(layout.heading(c)[0].isupper() for c in plausible) > len(plausible)
    for count, c in enumerate(plausible[:_MOST_LABELS]):
        heading = layout.heading(c)
        is_odd = are_capitalised and heading.islower()
        if not _is_label("" if are_districts else heading, sample[c], largest, is_odd):
            return count
    return 0


def _are_measures(headings: list[str]) -> bool:
    """Whether columns hold different years, rounds or quantities, which must not be added up."""
    says = [meaning(heading) for heading in headings]
    dated = sum(bool(_HAS_YEAR.search(heading)) for heading in headings)
    counts = sum(bool(x.kinds & {"votes", "year"}) for x in says)
    is_mixed = any(x.is_only & {"votes", "party", "district"} for x in says)
    rounds = sum("round" in x.kinds for x in says)
    return is_mixed or rounds > 1 or 2 * dated > len(headings) or 0 < counts < len(headings)


def _describes_a_district(heading: str) -> bool:
    """Whether a heading is like "Population", "Area" or "Year"."""
    says = meaning(heading)
    is_figure = says.kinds & {"population", "measure"} or heading.casefold() == "area"
    return bool(is_figure or says.is_only & {"year", "other figures"}) and heading != "No"


def _vote_columns(layout: Layout, rows: list[Row], numbers: list[int]) -> list[int]:
    """The columns that may each hold a party or a district."""
    rows, known = rows[: max(_SAMPLE // len(numbers), 3)], set(numbers)
    span = range(numbers[0], numbers[-1] + 1)  # a party that stood nowhere has an empty column
    columns = [c for c in span if c in known or all(is_nil(row.get(c)) for row in rows)]
    sample = {c: [_whole_number(row, c) for row in rows] for c in columns}
    plausible = [c for c in columns if _may_hold_votes(layout.heading(c), sample[c])]
    run = _run_of_a_total(layout, sample, set(plausible))
    plausible = sorted({*run, *plausible[_leading_labels(layout, sample, plausible) :]})
    plausible = [c for c in plausible if not _describes_a_district(layout.heading(c))]
    if not any("party" in meaning(layout.heading(c)).kinds for c in range(numbers[0])):
        plausible = [c for c in plausible if "votes" not in meaning(layout.heading(c)).is_only]
    are_measures = _are_measures([layout.heading(c) for c in plausible])
    totals = [c for c in columns if meaning(layout.heading(c)).total]
    has_subtotals = any(not meaning(layout.heading(c)).grand_total for c in totals)
    if run and not has_subtotals and (are_measures or 2 * len(run) > len(plausible)):
        return run
    return [] if are_measures else plausible


def _as_option(layout: Layout, columns: list[int]) -> object:
    handles = [layout.handle(column) for column in columns]
    if len(columns) < 4 or columns[-1] - columns[0] != len(columns) - 1:
        return handles
    if isinstance(handles[0], str) and isinstance(handles[-1], str):
        return slice(handles[0], handles[-1])
    return range(columns[0], columns[-1] + 1)


def _left_out(layout: Layout, columns: list[int]) -> str:
    """Names the columns of numbers that an offer omits: first those that might be parties."""
    if not columns:
        return ""
    columns = sorted(columns, key=lambda c: meaning(layout.heading(c)).is_no_party)
    names = listed((shown(layout.heading(c) or c) for c in columns), _MOST_LABELS)
    return f" (leaving out {names}, as seats, codes, totals or other figures)"


def _rival(layout: Layout, rows: list[Row], omitted: list[int], columns: list[int]) -> int | None:
    """A column of people or votes that may be meant in place of the offer, and is not its sum."""
    for column in omitted[:_MOST_LABELS]:
        says = meaning(layout.heading(column))
        is_people = "population" in says.kinds and not says.tally
        if (is_people or "votes" in says.is_only) and not any(
            _whole_number(row, column) == sum(_whole_number(row, c) or 0 for c in columns)
            for row in rows[:3]
        ):
            return column
    return None


def _may_be_counts(headings: list[str]) -> bool:
    """Whether headings differ as those of successive counts do: "R1, R2, R3"."""
    shared = set.intersection(*(set(words_of(heading)) for heading in headings))
    return bool(shared) and not any(meaning(word).kinds & {"district", "votes"} for word in shared)


def wide_offer(
    layout: Layout, rows: list[Row], numbers: list[int], by_district: bool
) -> tuple[str, list[int], dict[str, object]] | None:
    """A sentence, the columns that it is about, and the options to paste if the headings leave
    only one reading."""
    if layout.header is None:
        return None
    columns = _vote_columns(layout, rows, numbers)
    taken = set(columns)
    others = [layout.heading(c) for c in range(min(layout.width, 60)) if c not in taken]
    labels = [meaning(x) for x in others if not meaning(x).is_no_party]
    rows_are = {kind for says in labels for kind in says.kinds} & {"party", "district"}
    if len(columns) < (2 if rows_are == {"district"} else 3):
        return None
    omitted = [c for c in numbers if c not in taken]
    rival = _rival(layout, rows, omitted, columns)
    value = _as_option(layout, columns)
    as_parties, as_districts = {"parties": value}, {"districts" if by_district else "votes": value}
    ends = (shown(layout.heading(column)) for column in (columns[0], columns[-1]))
    which = f"the {len(columns)} columns from {' to '.join(ends)}{_left_out(layout, omitted)}"
    also = "" if by_district else " (read_districts keeps the districts apart)"

    if rival is not None and not by_district:
        sentence = (
            f"To apportion among the rows, give "
            f"{spelled({'votes': layout.handle(rival)})}; if {which} are parties, and their "
            f"votes are meant, give {spelled(as_parties)}{also}"
        )
    elif rows_are == {"district"} and rival is None:
        return f"The table looks wide, with {which} as parties{also}.", columns, as_parties
    elif rows_are != {"party"}:
        sentence = (
            f"The table looks wide{also}. If {which} are parties, give {spelled(as_parties)}; if "
            f"they are districts, give {spelled(as_districts)}"
        )
    elif not by_district and _may_be_counts([layout.heading(c) for c in columns]):
        sentence = (
            f"If {which} are districts, {spelled(as_districts)} adds them up; if they are separate "
            f"counts, choose one, such as {spelled({'votes': layout.handle(columns[0])})}"
        )
    else:
        return f"The table looks wide, with {which} as districts{also}.", columns, as_districts
    return sentence, columns, {}
