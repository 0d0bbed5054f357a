"""Each command, as calls of the public functions."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Mapping

import exactapp as ea

from .._errors import InputError, shown
from .._files.elections import DistrictElection, Election
from .._files.votes import Votes, VotesByDistrict
from .._input.aliases import PerParty
from .._results.table import Result
from . import values
from .inputs import (
    Input,
    Keywords,
    district_flags,
    election_names,
    given,
    read_input,
    read_seats_file,
)

_METHOD_FLAGS = ("method", "beta", "gamma")
_BY_NAME = (
    "threshold",
    "national_threshold",
    "other_votes",
    "min_seats",
    "max_seats",
    "party_seats",
)
_PLAIN = ("ties", "budget", "round_quota", "weighted", "winner_takes_one")
_ONLY_BIPROPORTIONAL = ("party_seats", "weighted", "winner_takes_one")
_NEED_SEATS = ("min_seats", "max_seats", "round_quota")


def _flag(key: str) -> str:
    return key.replace("_", "-")


def _methods(args: Namespace) -> list[Keywords]:
    return [{key: value} for key in _METHOD_FLAGS for value in getattr(args, key)]


def _one_method(methods: list[Keywords]) -> Keywords:
    if len(methods) != 1:
        raise InputError(
            f"got {len(methods)} methods; give exactly one of --method, --beta and --gamma"
        )
    return methods[0]


def _rules(args: Namespace, stored: Mapping[str, object] | None = None) -> Keywords:
    """The rules that the flags give, over any stored ones. A value by name changes only that."""
    rules: Keywords = {**(stored or {}), **given(args, _PLAIN)}
    for key, words in given(args, _BY_NAME).items():
        value, before = values.by_name(words, _flag(key)), rules.get(key)
        if isinstance(value, dict) and before is not None:
            rules[key] = {**(before if isinstance(before, Mapping) else {...: before}), **value}
        elif isinstance(value, dict) and key in ("threshold", "national_threshold", "other_votes"):
            rules[key] = {...: 0, **value}
        else:
            rules[key] = value
    return rules


def _rules_with_method(args: Namespace, stored: Mapping[str, object]) -> Keywords:
    methods = _methods(args)
    if stored and not methods:
        return _rules(args, stored)
    others = {key: x for key, x in stored.items() if key not in (*_METHOD_FLAGS, "round_quota")}
    return _rules(args, others) | _one_method(methods)


def _refuse(rules: Keywords, keys: tuple[str, ...], remedy: str) -> None:
    for key in keys:
        if key in rules:
            raise InputError(f"--{_flag(key)} {remedy}")


def _district_seats(args: Namespace, votes: VotesByDistrict | DistrictElection) -> object:
    stored = votes.seats
    if args.seats and (args.seats_file or args.seats_column):
        raise InputError("give the seats in one way: --seats, --seats-column or --seats-file")
    if args.seats_file:
        return read_seats_file(args, votes)
    if args.seats_column and isinstance(votes, DistrictElection):
        raise InputError("--seats-column is for reading a file; leave it out")
    seats = values.by_name(args.seats, "seats") if args.seats else stored
    if isinstance(seats, dict):
        return dict([*(stored or {}).items(), *seats.items()]) if ... not in seats else seats
    if seats is None or not seats[:1].isdigit() or values.is_range(seats):
        raise InputError(
            "give each district's seats: --seats-column HEADING, --seats-file FILE, --seats "
            "North=5,South=4, --seats 5,4 in the table's order, or --seats 5 for each"
        )
    return values.house_sizes(seats)


def _apportion_by_district(args: Namespace, votes: VotesByDistrict | DistrictElection) -> Result:
    rules = _rules_with_method(args, votes.rules if isinstance(votes, DistrictElection) else {})
    rules["seats"] = _district_seats(args, votes)
    if args.biproportional or getattr(votes, "call", "") == "apportion_biproportional":
        _refuse(rules, _NEED_SEATS, "does not apply to a biproportional election; leave it out")
        return ea.apportion_biproportional(votes, **rules)
    _refuse(rules, _ONLY_BIPROPORTIONAL, "goes with --biproportional; add that, or leave it out")
    return ea.apportion_districts(votes, **rules)


def apportion(args: Namespace) -> Result:
    votes = read_input(args)
    if isinstance(votes, VotesByDistrict | DistrictElection):
        return _apportion_by_district(args, votes)
    if flags := district_flags(args):
        raise InputError(
            f"--{_flag(next(iter(flags)))} needs a table or election with districts; leave it out"
        )
    # With both a size and a method, the user has described an election of their own.
    if isinstance(votes, Election) and not (args.seats and _methods(args)):
        seats, stored = (args.seats or [votes.seats])[-1], votes.rules
    elif args.seats:
        seats, stored = args.seats[-1], {}
    else:
        raise InputError("the house size is required; give it in --seats")
    if isinstance(seats, str) and (values.is_range(seats) or "=" in seats):
        raise InputError(
            f"--seats takes one house size here, not {shown(seats)}; bias and compare take a "
            "range, and --by-district takes a size for each district"
        )
    return ea.apportion(votes, seats, **_rules_with_method(args, stored))


def _one_house(votes: Input) -> PerParty:
    if isinstance(votes, VotesByDistrict | DistrictElection):
        raise InputError("this election is held in districts; use the command apportion")
    return votes


def _for_a_period(votes: PerParty, rules: Keywords) -> PerParty:
    """The shares of the parties that qualify. This takes the threshold out of ``rules``."""
    _refuse(rules, _NEED_SEATS, "goes with --seats; add that, or leave it out")
    is_published = isinstance(votes, Votes)  # published percentages seldom add up to exactly 100
    other_votes = rules.pop("other_votes", None)
    if "threshold" in rules:
        return ea.shares(ea.qualified(votes, rules.pop("threshold"), other_votes or 0))
    if other_votes is not None:
        raise InputError("--other-votes goes with --threshold; add that, or leave it out")
    return ea.shares(votes) if is_published else votes


def bias(args: Namespace) -> Result:
    methods, rules = _methods(args), _rules(args)
    method = {"method": methods} if args.limit and len(methods) > 1 else _one_method(methods)
    votes = _one_house(read_input(args))
    if args.seats is None:
        shares = _for_a_period(votes, rules)
        return (ea.period_vs_limit if args.limit else ea.period_bias)(shares, **method, **rules)
    if args.limit:
        raise InputError("--limit sets the limit beside a period; leave out it or --seats")
    return ea.house_bias(votes, values.house_sizes(args.seats[-1]), **method, **rules)


def compare(args: Namespace) -> Result:
    votes, rules = _one_house(read_input(args)), _rules(args)
    if methods := _methods(args):
        rules["methods"] = methods
    if args.seats is None:
        shares = _for_a_period(votes, rules)
        return ea.compare(shares, **rules)
    return ea.compare(votes, seats=values.house_sizes(args.seats[-1]), **rules)


def elections(args: Namespace) -> Result:
    if args.election is not None:
        return ea.load_election(args.election)
    rows = []
    for name in sorted(election_names()):
        election = ea.load_election(name)
        if isinstance(election, Election):
            house, districts = election.seats, 1
        else:
            house, districts = sum(election.published_totals.values()), len(election)
        method = election.rules["method"]
        rows.append((name, house, districts, getattr(method, "label", method), election.title))
    return ea.Table(["name", "seats", "districts", "method", "title"], rows)


COMMANDS: dict[str, Callable[[Namespace], Result]] = {
    "apportion": apportion,
    "bias": bias,
    "compare": compare,
    "elections": elections,
    "verify": lambda args: ea.verify(" ".join(args.statement) or None),
}
