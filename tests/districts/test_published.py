"""Real elections that do not ship. tests/files/test_elections.py has those that do."""

import json
from pathlib import Path

import pytest

import exactapp as ea

CASES, TIERS = (
    json.loads((Path(__file__).parents[1] / "data" / name).read_text("utf-8"))
    for name in ("districts.json", "district-tiers.json")
)


def winners(seats):
    return {party: n for party, n in seats.to_dict().items() if n}


@pytest.mark.parametrize("name", CASES)
def test_a_case_gives_its_published_seats(name):
    case = CASES[name]
    votes = {district: own["votes"] for district, own in case["districts"].items()}
    seats = {district: own["seats"] for district, own in case["districts"].items()}
    result = getattr(ea, case["call"])(votes, seats, **case["rules"]).seats
    for district, own in case["districts"].items():
        assert winners(result[district]) == own["published"]


@pytest.mark.parametrize("name", [name for name in TIERS if "won" in TIERS[name]])
def test_two_calls_give_the_totals_with_levelling_seats(name):
    case = TIERS[name]
    if "votes" in case:
        votes = ea.results.VotesByDistrict(case["votes"], case["seats"])
        rules, levelling = case["rules"], case["levelling"]
    else:
        votes = ea.load_election(name)
        rules, levelling = votes.rules, votes.levelling
    won = ea.apportion_districts(votes, votes.seats, **rules).totals
    assert winners(won) == case["won"]
    by_name = dict(sorted(votes.totals.items()))  # in another order than ``won``
    assert winners(ea.apportion(by_name, won=won, **levelling).seats) == case["published"]


def test_the_alliances_of_st_gallen_give_its_published_seats():
    case = TIERS["ch-st-gallen-kantonsrat-2016"]
    votes, seats = case["votes"], case["seats"]
    result = ea.apportion_districts(votes, seats, "dhondt", alliances=case["alliances"])
    assert {district: winners(own) for district, own in result.seats.items()} == case["published"]
    assert result.seats != ea.apportion_districts(votes, seats, "dhondt").seats
