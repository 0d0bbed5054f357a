"""Tables that set methods or settings side by side."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ._allocation.calls import apportion
from ._errors import InputError, one_of
from ._input.parties import labels, unpack
from ._limits.generic import limit_bias, limit_quota_violation, limit_variance
from ._results.table import Table
from ._results.values import PartyValues, party_table, title
from .methods._names import resolve
from .periodicity import period_bias, period_quota_violation, period_variance

__all__ = ["compare", "period_vs_limit"]

_QUANTITIES: dict[str, tuple[Any, Any]] = {
    "bias": (period_bias, limit_bias),
    "variance": (period_variance, limit_variance),
    "quota_violation": (period_quota_violation, limit_quota_violation),
}
_USUAL = ("dhondt", "sainte-lague", "adams", "hamilton", "droop")


def _reusable(p: Any) -> PartyValues:
    """The input in a form that can be read more than once."""
    return PartyValues(*unpack(p, "the votes"))


def _values(result: Any) -> PartyValues:
    return getattr(result, "either", result)


def compare(
    p: Any,
    methods: Iterable[Any] = _USUAL,
    *,
    seats: int | None = None,
    quantity: str | None = None,
    threshold: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> Table:
    """A table of parties by methods: the seats in a house of ``seats``, or else a period value.

    Each method is a name, a method object, ``{"beta": β}`` or ``{"gamma": γ}``. ``quantity`` is
    ``"bias"`` (the default), ``"variance"`` or ``"quota_violation"``. ``threshold`` goes with
    ``seats``; ``quantity``, ``budget`` and ``executor`` go without it.

    >>> ea.compare({"A": 2, "B": 2, "C": 1}, ["dhondt", "droop", {"beta": "1/3"}])
    Period bias by method
    party  D'Hondt  Droop (unrounded)  β = 1/3
    A         1/10               1/30        0
    B         1/10               1/30        0
    C         -1/5              -1/15        0
    """
    p, rules = _reusable(p), []
    for method in (
        methods
        if isinstance(methods, Iterable) and not isinstance(methods, str | Mapping)
        else [methods]
    ):
        given = method if isinstance(method, Mapping) else {"method": method}
        for key in given:
            one_of(key, ("method", "beta", "gamma"), "the key of a method")
        rules.append(resolve(*map(given.get, ("method", "beta", "gamma")), evident=seats is None))
    if not rules:
        raise InputError('there are no methods to compare; give some, as in ["dhondt", "droop"]')
    columns: list[tuple[Any, ...]]
    if seats is None:
        if threshold is not None:
            raise InputError("a threshold needs seats=; for a period, leave out the small parties")
        one_of(quantity := quantity or "bias", _QUANTITIES, "quantity")
        call = _QUANTITIES[quantity][0]
        columns = [
            _values(call(p, rule, ties=ties, budget=budget, executor=executor)) for rule in rules
        ]
        caption, tied = f"Period {quantity.replace('_', ' ')} by method", []
    else:
        if any(option is not None for option in (quantity, budget, executor)):
            raise InputError("quantity, budget and executor are for a period; leave out seats=")
        held = [apportion(p, seats, rule, threshold=threshold, ties=ties) for rule in rules]
        columns = [a.to_table().column("seats") for a in held]
        caption = f"{seats} seats by method"
        tied = [(i, c) for c, a in enumerate(held, 1) for i in a.tie]
    rows = zip(labels(p.names, len(p)), *columns)
    return Table(["party", *(rule.label for rule in rules)], rows, caption, ties=tied)


def period_vs_limit(
    p: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    quantity: str = "bias",
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> Table:
    """The period value, the limit value for generic shares, and their difference.

    ``quantity`` is ``"bias"``, ``"variance"`` or ``"quota_violation"``. The other arguments are
    those of ``period_bias``.

    >>> ea.period_vs_limit((2, 2, 1), method="droop")
    Bias, Droop (unrounded)
    party    period  limit  difference
    party 0    1/30   1/15       -1/30
    party 1    1/30   1/15       -1/30
    party 2   -1/15  -2/15        1/15
    """
    one_of(quantity, _QUANTITIES, "quantity")
    p, rule = _reusable(p), resolve(method, beta, gamma, evident=True)
    over_period, in_limit = _QUANTITIES[quantity]
    period = _values(over_period(p, rule, ties=ties, budget=budget, executor=executor))
    limit = _values(in_limit(p, rule))
    columns = {
        "period": period,
        "limit": limit,
        "difference": [a - b for a, b in zip(period, limit)],
    }
    return party_table(p.names, columns, title(quantity.replace("_", " "), rule.label))
