"""Each command, as calls of the public functions."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import exactapp as ea

from .._errors import InputError, shown
from .._files.elections import DistrictElection, Election
from .._files.votes import Votes, VotesByDistrict
from .._input.aliases import PerParty
from .._input.notices import warn
from .._results.table import Result
from . import values
from .inputs import (
    Input,
    Keywords,
    district_flags,
    election_names,
    given,
    read_input,
    read_observed,
    read_seats_file,
)

ByDistrict: TypeAlias = VotesByDistrict | DistrictElection
Allocated: TypeAlias = Any
"""A result that has seats and ``indices``."""

_METHOD_FLAGS = ("method", "beta", "gamma")
_BY_NAME = (
    "threshold",
    "national_threshold",
    "other_votes",
    "min_seats",
    "max_seats",
    "party_seats",
)
_PLAIN = ("ties", "budget", "round_quota", "weighted", "winner_takes_one", "overhang")
_ONLY_BIPROPORTIONAL = ("party_seats", "weighted", "winner_takes_one")
_NEED_SEATS = ("min_seats", "max_seats", "round_quota")
_NOT_BIPROPORTIONAL = ("max_seats", "round_quota", "alliances")
_WON = ("won", "overhang")


def _flag(key: str) -> str:
    return "alliance" if key == "alliances" else key.replace("_", "-")


def _methods(args: Namespace) -> list[Keywords]:
    return [{key: value} for key in _METHOD_FLAGS for value in getattr(args, key)]


def _one_method(methods: list[Keywords]) -> Keywords:
    if len(methods) != 1:
        got = f"got {len(methods)} methods" if methods else "no method was given"
        raise InputError(f"{got}; give exactly one of --method, --beta and --gamma")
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
    if won := getattr(args, "won", None):
        rules["won"] = values.per_party(won, "won")
    return rules


def _with_method(stored: Mapping[str, object], methods: list[Keywords]) -> Keywords:
    others = {key: x for key, x in stored.items() if key not in (*_METHOD_FLAGS, "round_quota")}
    return others | _one_method(methods)


def _rules_with_method(args: Namespace, stored: Mapping[str, object]) -> Keywords:
    methods = _methods(args)
    if stored and not methods:
        return _rules(args, stored)
    return _rules(args, _with_method(stored, methods))


def _refuse(rules: Keywords, keys: tuple[str, ...], remedy: str) -> None:
    for key in keys:
        if key in rules:
            raise InputError(f"--{_flag(key)} {remedy}")


def _district_seats(args: Namespace, votes: ByDistrict) -> object:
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


def _district_rules(args: Namespace, votes: ByDistrict, rules: Keywords) -> tuple[Keywords, bool]:
    """The rules with the seats and the alliances, and whether the election is biproportional."""
    rules["seats"] = _district_seats(args, votes)
    if args.alliance:
        rules["alliances"] = values.alliances_by_district(args.alliance, votes)
    if args.biproportional or getattr(votes, "call", "") == "apportion_biproportional":
        _refuse(
            rules, _NOT_BIPROPORTIONAL, "does not apply to a biproportional election; leave it out"
        )
        return rules, True
    _refuse(rules, _ONLY_BIPROPORTIONAL, "goes with --biproportional; add that, or leave it out")
    return rules, False


def _stored_rules(votes: ByDistrict) -> Keywords:
    return votes.rules if isinstance(votes, DistrictElection) else {}


def _apportion_by_district(args: Namespace, votes: ByDistrict) -> Allocated:
    rules = _rules_with_method(args, _stored_rules(votes))
    _refuse(rules, _WON, "is for one house, not for districts; leave it out")
    rules, is_biproportional = _district_rules(args, votes, rules)
    levelling = getattr(votes, "levelling", None)
    if args.levelling and not levelling:
        raise InputError(
            "--levelling is for a shipped election that has such seats; for your own, leave it "
            "out, and then apportion the whole house with these totals as --won"
        )
    call = ea.apportion_biproportional if is_biproportional else ea.apportion_districts
    result = call(votes, **rules)
    if not levelling:
        return result
    if not args.levelling:
        warn("these are the districts' own seats; --levelling adds the levelling seats")
        return result
    if methods := _methods(args):
        levelling = _with_method(levelling, methods)
    return ea.apportion(votes.totals, won=result.totals, **levelling, **given(args, ["ties"]))


def _apportion_one_house(args: Namespace, votes: PerParty) -> Allocated:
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
    rules = _rules_with_method(args, stored)
    if not args.alliance:
        return ea.apportion(votes, seats, **rules)
    _refuse(rules, (*_NEED_SEATS, *_WON), "cannot go with --alliance; leave one of them out")
    return ea.apportion_alliances(votes, seats, list(map(values.alliance, args.alliance)), **rules)


def _one_house(args: Namespace, votes: Input) -> PerParty:
    if isinstance(votes, ByDistrict):
        raise InputError("this election is held in districts; use apportion or compare")
    if flags := district_flags(args):
        raise InputError(
            f"--{_flag(next(iter(flags)))} needs a table or election with districts; leave it out"
        )
    return votes


def apportion(args: Namespace) -> Result:
    votes = read_input(args)
    if isinstance(votes, ByDistrict):
        result = _apportion_by_district(args, votes)
    else:
        result = _apportion_one_house(args, _one_house(args, votes))
    return result.indices if args.indices else result


def observed(args: Namespace) -> Result:
    result = ea.observed(*read_observed(args))
    return result.indices if args.indices else result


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
    votes = _one_house(args, read_input(args))
    if args.seats is None:
        shares = _for_a_period(votes, rules)
        return (ea.period_vs_limit if args.limit else ea.period_bias)(shares, **method, **rules)
    if args.limit:
        raise InputError("--limit sets the limit beside a period; leave out it or --seats")
    return ea.house_bias(votes, values.house_sizes(args.seats[-1]), **method, **rules)


def _compare_by_district(args: Namespace, votes: ByDistrict, methods: Keywords) -> Result:
    """A shipped election keeps its rules, and its own method has the first column."""
    rules, is_biproportional = _district_rules(args, votes, _rules(args, _stored_rules(votes)))
    if is_biproportional:
        rules.setdefault("weighted", False)
    return ea.compare(votes, **methods, **rules)


def compare(args: Namespace) -> Result:
    source, chosen = read_input(args), _methods(args)
    methods: Keywords = {"methods": chosen} if chosen else {}
    if isinstance(source, ByDistrict):
        return _compare_by_district(args, source, methods)
    if args.alliance:
        raise InputError("compare takes --alliance only in districts; for one house, use apportion")
    votes, rules = _one_house(args, source), _rules(args) | methods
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
    "observed": observed,
    "bias": bias,
    "compare": compare,
    "elections": elections,
    "verify": lambda args: ea.verify(" ".join(args.statement) or None),
}
