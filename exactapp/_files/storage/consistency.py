"""What must hold between the fields of a stored object, once each field has its type.

These conditions let a result show and export itself. They do not recompute it.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from typing import Any

from ..._allocation.award import Award
from ..._input.scalars import is_symbolic


def _rises(items: Iterable[Any]) -> bool:
    return all(a < b for a, b in pairwise(items))


def _are_numbers(*values: object) -> bool:
    return not any(map(is_symbolic, values))


def _award(x: Award) -> bool:
    is_lot = 0 < x.extra < len(x.tied) == len({*x.tied}) and max(x.tied) < len(x.sure)
    return is_lot or not (x.tied or x.extra)


def _allocation(x: Any) -> bool:
    held = x._outcomes
    return len(held.sure) == len(x._contest.active) and (type(held) is not Award or _award(held))


def _alliances(x: Any) -> bool:
    tied = {*x._top.tied}
    return len(x._top.sure) == len(x._groups) and all(
        len(inner) == 1 + (g in tied) and all(len(award.sure) == len(group) for award in inner)
        for g, (group, inner) in enumerate(zip(x._groups, x._inner))
    )


def _running_mean(x: Any) -> bool:
    is_whole = all(len({*map(len, track)}) == 1 for track in x._tracks)
    return is_whole and x._sizes.step == 1 and x._sizes.start >= 0 and 0 < len(x._sizes) <= 10**7


def _sampled_law(x: Any) -> bool:
    is_base64 = re.fullmatch(r"[A-Za-z0-9+/]+={0,2}", x._draws) and len(x._draws) % 4 == 0
    return bool(is_base64) and x._size > 1 and _rises([-1e300, x._draw(0) - 1, 1e300])


def _has_votes(counted: Iterable[Mapping[int, Any]], ballot: Any) -> bool:
    rows = zip(counted, ballot.rows, ballot.sizes)
    return all((row or not size) and row.keys() <= cast.keys() for row, cast, size in rows)


def _districts(x: Any) -> bool:
    ties = ((len(x._counted[i]), held) for i, held in x._open.items())
    return _has_votes(x._counted, x._ballot) and all(len(held._cast) == m for m, held in ties)


def _biproportional(x: Any) -> bool:
    d = len(x._counted)
    for matrix in x._matrices:
        cells = Counter((i, node - d) for knot in matrix.knots for i, node in knot.cells)
        if [*map(dict.keys, matrix.sure)] != [*map(dict.keys, x._counted)]:
            return False
        if any(j not in matrix.sure[i] or n > 1 for (i, j), n in cells.items()):
            return False
        seats = ((i, j, n) for i, row in enumerate(matrix.first()) for j, n in row.items())
        needed = {n + k for i, j, n in seats for k in (n == x._rules.least(i, j), 1)}
        if not all(x._signposts.get(n, 0) > 0 for n in needed):
            return False
    return _has_votes(x._counted, x._ballot) and any(x._party_votes) == any(x._counted)


def _district_election(x: Any) -> bool:
    def is_covered(district: str) -> bool:
        seats = x.published_totals if x.published is None else x.published.get(district, {})
        return district in x.seats and x[district].keys() <= seats.keys() & x.published_totals

    return all(map(is_covered, x))


CONSISTENT: dict[str, Callable[[Any], object]] = {
    "AllianceAllocation": _alliances,
    "Allocation": _allocation,
    "Award": _award,
    "BiasSteps": lambda x: len(x.breakpoints) == len(x.at) == len(x.between) - 1,
    "BiproportionalAllocation": _biproportional,
    "CellRules": lambda x: x.root > 0,
    "DistrictAllocation": _districts,
    "DistrictElection": _district_election,
    "Election": lambda x: x.published.keys() >= x.keys(),
    "Knot": lambda x: len(x.cells) == len(x.won),
    "NormalApproximation": lambda x: not x.distance or _are_numbers(x.mean, x.variance),
    "Queue": lambda x: all(0 < seats < pool for _, seats, pool in x._with_pools()),
    "RunningMean": _running_mean,
    "SampledLaw": _sampled_law,
    "Shares": lambda x: _rises(x.active),
    "VotesByDistrict": lambda x: x.seats is None or x.seats.keys() >= x.keys(),
    "Theory": lambda x: _are_numbers(x.family.parameter),
}
