"""``apportion_districts``: each district shares out its own seats."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .._allocation.alliance import apportion_alliances
from .._allocation.award import TIE_RULES
from .._allocation.calls import apportion
from .._allocation.jump import quick_linear
from .._errors import InputError, listed, one_of
from .._input.aliases import Number, QuotaRounding, Threshold, TieRule
from .._input.notices import notice_threshold
from .._input.parties import labels
from .._progress import tracked
from .._results.storage.provenance import public_call
from ..methods._base import Method
from ..methods._names import MethodLike, resolve_rational
from .alliances import DistrictAlliances, alliances_by_district
from .ballot import Ballot, DistrictBounds, Row
from .bounds import read_bounds
from .keys import PerDistrict, describe_district
from .magnitude import OneHouse
from .noise import as_votes, district_blur
from .prediction import theory_of
from .qualify import Thresholds
from .rows import DistrictVotes
from .separate_result import DistrictAllocation, Tied


def _counted_rows(ballot: Ballot, thresholds: Thresholds) -> list[Row]:
    """In each district, the votes of the parties that pass both thresholds."""
    rows = list(ballot.rows)
    if thresholds.local:
        passes = thresholds.passed_locally()
        rows = [{j: v for j, v in row.items() if j in kept} for row, kept in zip(rows, passes)]
    if thresholds.national:
        kept = thresholds.passed_nationally()
        rows = [{j: v for j, v in row.items() if j in kept} for row in rows]
    if empty := [d for d, n, row in zip(ballot.districts, ballot.sizes, rows) if n and not row]:
        raise InputError(
            f"no party passes the thresholds in {listed(map(describe_district, empty))}; lower "
            'them (a value below 1 or with "%" is a share, and any other is a vote count)'
        )
    return rows


def _quickly(row: Row, seats: int, rule: Method) -> Row | None:
    """The commonest case: whole votes, a β in [0, 1] and no tie. None in any other."""
    counts: list[Any] = list(row.values())
    beta, total = getattr(rule, "_proper", None), sum(counts)
    if not beta or type(total) is not int or seats < rule._guaranteed * len(counts):
        return None
    held = quick_linear(counts, total, seats, beta)
    return None if held is None else dict(zip(row, held))


def _settled(allocation: Tied, parties: Iterable[int]) -> Row | Tied:
    """The seats by party, or the allocation itself if it is tied."""
    return allocation if allocation.tie else dict(zip(parties, allocation.seats))


@public_call
def apportion_districts(
    votes: DistrictVotes,
    seats: PerDistrict,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    threshold: Threshold | None = None,
    national_threshold: Threshold | None = None,
    other_votes: PerDistrict = 0,
    alliances: DistrictAlliances | None = None,
    min_seats: DistrictBounds | None = None,
    max_seats: DistrictBounds | None = None,
    ties: TieRule = "lottery",
    round_quota: QuotaRounding | None = None,
) -> DistrictAllocation:
    """Hold an election in each district, and say why each party got more or less than its share.

    The result splits each party's excess exactly into what comes from malapportionment, from the
    thresholds and from rounding, and sets the last beside Theorems 3.4 and 3.11.

    Parameters
    ----------
    votes
        A mapping from district to its votes, rows without names, or a DataFrame with a row for
        each district. Or the long shape: a DataFrame with ``district``, ``party`` and ``votes``
        among its columns and its index, or a Series indexed by district and party. Votes are
        rational. A party need not stand everywhere, and parties are matched by name.
    seats
        The districts' sizes, as a mapping, a Series or a sequence in their order. One number goes
        to each district, with a warning if it is evidently the whole house. A district with no
        seats takes no part: it needs no votes, and any that it has count nowhere.
    threshold, national_threshold
        As in ``apportion``: within a district, and over all of them. A party must pass both.
    other_votes
        Each district's blank ballots and unlisted parties, for the base of the thresholds only.
        It has the forms of ``seats``, but a district that is left out has none.
    alliances
        As in ``apportion_alliances``, and so possibly nested: one list for all districts, or a
        mapping from district to its list. A member drops out where it has no votes, or where its
        own votes fail a threshold, and then has no say under ``ties="first"``. Bounds on the seats
        and ``round_quota`` cannot be combined with alliances.
    min_seats, max_seats
        Bounds on a party's seats within a district: one number, a mapping by party, a mapping
        from district to either, or a DataFrame with a row for each district. Keys that could be
        districts or parties are districts. In any mapping of options, ``...`` stands for the rest.
    method, beta, gamma, ties, round_quota
        As in ``apportion``. Each district settles its own ties, independently of the others.

    Returns
    -------
    DistrictAllocation
        It has the ``seats`` by district, their ``totals``, the ``indices``, and the causes of each
        party's excess.

    Raises
    ------
    InputError
        If a district has no size, or seats but no votes, or a name does not match.
    TooLargeError
        Past 10^6 districts, 10^7 cells with votes, or 5 * 10^7 cells with the empty ones (10^7
        from an iterator).

    Notes
    -----
    The cost is that of ``apportion`` in each district, however many outcomes the ties leave.
    Floats are read district by district, with a warning if a seat may hang on their noise.

    Examples
    --------
    >>> votes = {"City": {"A": 480, "B": 390, "C": 130}, "Land": {"A": 140, "B": 52, "C": 8}}
    >>> result = ea.apportion_districts(votes, {"City": 7, "Land": 3}, "dhondt", threshold="5%")
    >>> result.seats["City"], result.totals
    ((A: 3, B: 3, C: 1), (A: 5, B: 4, C: 1))
    >>> parts = result.from_sizes, result.from_thresholds, result.from_rounding
    >>> print(result.excess["A"], *(part["A"] for part in parts))
    -1/6 22/75 7/80 -219/400
    """
    rule = resolve_rational(method, beta, gamma)
    one_of(ties, TIE_RULES, "ties")
    ballot = Ballot.read(votes, seats)
    notice_threshold(votes, national_threshold if threshold is None else threshold)
    thresholds = Thresholds.read(ballot, threshold, national_threshold, other_votes)
    rows = _counted_rows(ballot, thresholds)
    minima = read_bounds(min_seats, ballot, rows, "min_seats")
    maxima = read_bounds(max_seats, ballot, rows, "max_seats")
    allied = alliances_by_district(alliances, ballot, rows)
    if any(allied) and not min_seats is max_seats is round_quota is None:
        raise InputError(
            "alliances cannot be combined with min_seats, max_seats or round_quota; leave those "
            "out (the Hagenbach-Bischoff rule of Swiss law is 'dhondt')"
        )
    names = labels(ballot.names, ballot.parties)

    def hold(i: int, **bounds: Any) -> Row | Tied:
        if not rows[i]:
            return {}
        size, blur = ballot.sizes[i], district_blur(ballot, i, rows[i])
        is_plain = all(option is None for option in (blur, round_quota, *bounds.values()))
        if is_plain and not allied[i] and (quick := _quickly(rows[i], size, rule)):
            return quick
        own = as_votes(rows[i].values(), tuple(names[j] for j in rows[i]), blur)
        try:
            held = (
                apportion_alliances(own, size, allied[i], rule, ties=ties)
                if allied[i]
                else apportion(own, size, rule, ties=ties, round_quota=round_quota, **bounds)
            )
        except InputError as error:
            raise InputError(f"in {describe_district(ballot.districts[i])}: {error}") from None
        return _settled(held, rows[i])

    def bounds_matter(i: int, outcome: Row | Tied) -> bool:
        return not minima[i] is maxima[i] is None and hold(i) != outcome

    results, bounded = [], []
    for i in tracked(range(len(rows)), len(rows)):
        results.append(hold(i, min_seats=minima[i], max_seats=maxima[i]))
        if bounds_matter(i, results[i]):
            bounded.append(i)
    return DistrictAllocation(
        ballot,
        rule.label,
        tuple(rows),
        tuple(results),
        theory_of(rule),
        tuple(bounded),
        OneHouse(rule, ties).storable(rows, ballot.sizes, ballot.parties),
        tuple(sorted({j for row, own in zip(rows, allied) if own for j in row})),
        thresholds.notes(),
    )
