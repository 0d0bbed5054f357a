"""Tables that set methods or settings side by side."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from itertools import islice
from typing import Any, Literal, NamedTuple, TypeAlias, cast

from ._allocation import apportion
from ._allocation.thresholds import read_other_votes, read_threshold, threshold_in_words
from ._districts.alliances import DistrictAlliances
from ._districts.ballot import Ballot, DistrictBounds
from ._districts.comparison import compare_in_districts
from ._districts.keys import PerDistrict
from ._districts.rows import DistrictVotes, is_by_district
from ._errors import InputError, TooLargeError, one_of, shown
from ._houses import house_bias, house_quota_violation, house_variance
from ._houses.sizes import Sizes
from ._input.aliases import Budget, HouseSizes, Number, PerParty, Threshold, TieRule
from ._input.containers import reusable
from ._input.notices import notice_omitted_lists, notice_threshold
from ._input.parties import is_list, labels, unpack
from ._limits import limit_bias, limit_quota_violation, limit_variance
from ._progress import tracked
from ._results.storage.provenance import public_call
from ._results.table import Table
from ._results.values import PartyValues, QuotaViolation, title
from .methods._base import Method
from .methods._names import MethodLike, resolve
from .periodicity import period_bias, period_quota_violation, period_variance

__all__ = ["compare", "period_vs_limit"]

MethodChoice: TypeAlias = MethodLike | Mapping[str, Number]
"""A name, a method object, ``{"beta": β}`` or ``{"gamma": γ}``."""

Compared: TypeAlias = Literal["bias", "variance", "quota_violation"]
"""The quantities that a comparison can show."""

_Call: TypeAlias = Callable[..., PartyValues | QuotaViolation]


class _Calls(NamedTuple):
    """One quantity in each setting."""

    house: _Call
    period: _Call
    limit: _Call


_QUANTITIES = {
    "bias": _Calls(house_bias, period_bias, limit_bias),
    "variance": _Calls(house_variance, period_variance, limit_variance),
    "quota_violation": _Calls(house_quota_violation, period_quota_violation, limit_quota_violation),
}
_USUAL = ("dhondt", "sainte-lague", "adams", "hamilton", "droop")
_USUAL_IN_DISTRICTS = ("dhondt", "sainte-lague", "hamilton", "droop")  # Adams seats every list
_USUAL_DIVISORS = ("dhondt", "sainte-lague")
_MOST_METHODS = 10**6
_MOST_ITERATED = 10**6  # house sizes


def _reusable(p: PerParty, threshold: Threshold | None = None) -> PartyValues:
    """The votes in a form that can be read more than once. Their notice is given here, once."""
    notice_threshold(p, threshold)
    return p if isinstance(p, PartyValues) else PartyValues(*unpack(p, "the votes"))


def _reusable_sizes(seats: HouseSizes) -> HouseSizes:
    if not isinstance(seats, Iterator):
        return seats
    if len(sizes := list(islice(seats, _MOST_ITERATED + 1))) > _MOST_ITERATED:
        raise TooLargeError(f"an iterator may give {_MOST_ITERATED:,} house sizes; pass a range")
    return sizes


def _read_methods(methods: MethodChoice | Iterable[MethodChoice], *, evident: bool) -> list[Method]:
    listed = list(islice(methods, _MOST_METHODS + 1)) if is_list(methods) else [methods]
    if len(listed) > _MOST_METHODS:
        raise TooLargeError(f"a comparison is limited to {_MOST_METHODS:,} methods; take fewer")
    rules = []
    for method in listed:
        given: Mapping[str, Any] = method if isinstance(method, Mapping) else {"method": method}
        for key in given:
            one_of(key, ("method", "beta", "gamma"), "the key of a method")
        rules.append(
            resolve(given.get("method"), given.get("beta"), given.get("gamma"), evident=evident)
        )
    if not rules:
        raise InputError('there are no methods to compare; give some, as in ["dhondt", "droop"]')
    return rules


def _column(result: PartyValues | QuotaViolation) -> PartyValues:
    return result.either if isinstance(result, QuotaViolation) else result


def _own_first(own: MethodLike | None, rules: list[Method]) -> list[Method]:
    """The election's own method, and then the others."""
    if own is None:
        return rules
    first = resolve(own, None, None)
    return [first, *(rule for rule in rules if rule is not first)]


def _given(**options: object) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _refuse(options: Mapping[str, object], reason: str) -> None:
    if options:
        raise InputError(f"{next(iter(options))}= {reason}; leave it out")


def _compare_districts(
    votes: Any,
    seats: Any,
    methods: MethodChoice | Iterable[MethodChoice],
    own: MethodLike | None,
    rules: dict[str, Any],
) -> Table:
    seats = getattr(votes, "seats", None) if seats is None and isinstance(votes, Mapping) else seats
    if seats is None:
        raise InputError("votes by district need seats=, with each district's size")
    ballot = Ballot.read(votes, seats)
    notice_threshold(votes, rules.get("threshold", rules.get("national_threshold")))
    notice_omitted_lists(votes)
    call = getattr(votes, "call", None) if isinstance(votes, Mapping) else None
    biproportional = "weighted" in rules or call == "apportion_biproportional"
    if biproportional:
        separate = _given(alliances=rules.get("alliances"), max_seats=rules.get("max_seats"))
        _refuse(separate, "has no meaning in a biproportional election")
    if methods is _USUAL:
        methods = _USUAL_DIVISORS if biproportional else _USUAL_IN_DISTRICTS
    options = {name: reusable(value) for name, value in rules.items()}
    chosen = _own_first(own, _read_methods(methods, evident=False))
    return compare_in_districts(ballot, chosen, biproportional, options)


@public_call
def compare(
    p: PerParty | DistrictVotes,
    methods: MethodChoice | Iterable[MethodChoice] = _USUAL,
    *,
    seats: HouseSizes | PerDistrict | None = None,
    quantity: Compared | None = None,
    method: MethodLike | None = None,
    threshold: Threshold | None = None,
    national_threshold: Threshold | None = None,
    other_votes: PerDistrict = 0,
    min_seats: DistrictBounds | None = None,
    max_seats: DistrictBounds | None = None,
    alliances: DistrictAlliances | None = None,
    weighted: bool | None = None,
    ties: TieRule = "lottery",
    budget: Budget | None = None,
    executor: Executor | None = None,
) -> Table:
    """Set methods side by side, with each party's bias or its seats under each.

    For votes by district, it has each party's seats and then the indices of disproportionality.
    A shipped election brings its own ``seats``, and its rules are passed as ``**election.rules``.

    Parameters
    ----------
    p
        Votes as ``apportion`` takes them, or votes by district as ``apportion_districts`` does.
    methods
        Each is a name, a method object, ``{"beta": β}`` or ``{"gamma": γ}``; at most 10^6 of them.
        By default they are D'Hondt, Sainte-Laguë, Adams, Hamilton and Droop. In districts Adams is
        left out, and in a biproportional election the quota methods are too.
    seats
        One house size, which shows the seats unless ``quantity`` is given; a range or a list of
        sizes; or None, for one late period. For votes by district, the districts' sizes.
    quantity
        ``"bias"`` (the default), ``"variance"`` or ``"quota_violation"``. Not for districts.
    method
        The election's own method, which gets the first column.
    threshold, other_votes, ties
        As in ``apportion``. A threshold goes with ``seats``.
    min_seats, max_seats
        As in ``apportion``, for the seats at one house size or in districts.
    national_threshold, alliances
        As in ``apportion_districts``.
    weighted
        True or False makes the election biproportional, as in ``apportion_biproportional``. A
        shipped biproportional election is so in any case.
    budget, executor
        As in ``period_bias``, for a period or for many house sizes.

    Examples
    --------
    >>> ea.compare({"A": 2, "B": 2, "C": 1}, ["dhondt", "droop", {"beta": "1/3"}])
    Period bias by method
    party  D'Hondt  Droop (unrounded)  β = 1/3
    A         1/10               1/30        0
    B         1/10               1/30        0
    C         -1/5              -1/15        0
    >>> ea.compare([53, 24, 23], ["dhondt", "dean"], seats=range(5, 11)).column("D'Hondt")[0]
    mpq(43,120)
    >>> spain = ea.load_election("es-congreso-2019-11")
    >>> ea.compare(spain, ["sainte-lague"], **spain.rules)[0]
    ('PSOE', 120, 104)
    """
    threshold = reusable(threshold)
    bounds = _given(min_seats=reusable(min_seats), max_seats=reusable(max_seats))
    in_districts = _given(
        national_threshold=national_threshold, alliances=alliances, weighted=weighted
    )
    if is_by_district(p):
        unused = _given(quantity=quantity, budget=budget, executor=executor)
        _refuse(unused, "has no meaning for votes by district, whose seats are compared")
        common = _given(threshold=threshold, other_votes=other_votes, ties=ties)
        return _compare_districts(p, seats, methods, method, common | bounds | in_districts)
    _refuse(in_districts, "needs votes by district")
    votes = _reusable(cast(PerParty, p), threshold)
    rules = _own_first(method, _read_methods(methods, evident=seats is None))
    quantity_given, quantity = quantity is not None, "bias" if quantity is None else quantity
    one_of(quantity, _QUANTITIES, "quantity")
    if seats is None or is_list(seats) or quantity_given:
        _refuse(bounds, "goes only with the seats at one house size")
    calls, words = _QUANTITIES[quantity], quantity.replace("_", " ")
    work = {"ties": ties, "budget": budget, "executor": executor}
    steps, tied = tracked(rules, len(rules)), []
    columns: list[Iterable[object]]
    if seats is None:
        if threshold is not None or read_other_votes(cast(Number, other_votes), [1]):
            raise InputError(
                "a threshold needs seats=; for a period, pass qualified(votes, threshold)"
            )
        columns = [_column(calls.period(votes, rule, **work)) for rule in steps]
        caption = f"Period {words} by method"
    elif is_list(seats) or quantity_given:
        sizes = _reusable_sizes(cast(HouseSizes, seats))
        entry = {"threshold": threshold, "other_votes": other_votes}
        columns = [_column(calls.house(votes, sizes, rule, **entry, **work)) for rule in steps]
        caption = f"House {words} by method, {Sizes.read(sizes)}"
    else:
        if budget is not None or executor is not None:
            raise InputError("one house size needs no budget= or executor=; leave them out")
        options = _given(threshold=threshold, other_votes=other_votes, ties=ties) | bounds
        held = [apportion(votes, seats, rule, **options) for rule in steps]  # type: ignore[arg-type]
        columns = [allocation.to_table().column("seats") for allocation in held]
        caption = f"{seats if isinstance(seats, str) else shown(seats)} seats by method"
        tied = [(i, c) for c, allocation in enumerate(held, 1) for i in allocation.tie]
    rows = zip(labels(votes.names, len(votes)), *columns)
    note = threshold_in_words(read_threshold(threshold, votes.names, len(votes)), votes.names)
    return Table(
        ["party", *(rule.label for rule in rules)], rows, caption, filter(None, [note]), tied
    )


@public_call
def period_vs_limit(
    p: PerParty,
    method: MethodChoice | Iterable[MethodChoice] | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    quantity: Compared = "bias",
    ties: TieRule = "lottery",
    budget: Budget | None = None,
    executor: Executor | None = None,
) -> Table:
    """The period value, the limit value for generic shares, and their difference.

    ``quantity`` is ``"bias"``, ``"variance"`` or ``"quota_violation"``. ``method`` may be a list,
    as in ``compare``, and each method then heads a group of columns. The other arguments are those
    of ``period_bias``.

    >>> ea.period_vs_limit((2, 2, 1), method="droop")
    Bias, Droop (unrounded)
    party    period  limit  difference
    party 0    1/30   1/15       -1/30
    party 1    1/30   1/15       -1/30
    party 2   -1/15  -2/15        1/15
    >>> print(*ea.period_vs_limit((5, 3, 2), ["danish", "droop"]).column("Danish: period"))
    -1/10 1/20 1/20
    """
    one_of(quantity, _QUANTITIES, "quantity")
    if method is not None and beta is gamma is None:
        rules = _read_methods(method, evident=True)
    else:
        rules = [resolve(method, beta, gamma, evident=True)]  # type: ignore[arg-type]
    votes, calls = _reusable(p), _QUANTITIES[quantity]
    columns: list[Iterable[object]] = [labels(votes.names, len(votes))]
    for rule in tracked(rules, len(rules)):
        period = _column(calls.period(votes, rule, ties=ties, budget=budget, executor=executor))
        limit = _column(calls.limit(votes, rule))
        columns += [period, limit, [a - b for a, b in zip(period, limit)]]
    headings = ["party", *["period", "limit", "difference"] * len(rules)]
    words = quantity.replace("_", " ")
    if not is_list(method):
        return Table(headings, zip(*columns), title(words, rules[0].label))
    groups = [None, *(rule.label for rule in rules for _ in range(3))]
    return Table(headings, zip(*columns), title(f"{words} by method", ""), groups=groups)
