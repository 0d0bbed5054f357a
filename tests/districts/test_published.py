"""Real elections that do not ship. tests/files/test_elections.py has those that do."""

import json
from pathlib import Path

import pytest

import exactapp as ea

CASES = json.loads((Path(__file__).parents[1] / "data" / "districts.json").read_text("utf-8"))


@pytest.mark.parametrize("name", CASES)
def test_a_case_gives_its_published_seats(name):
    case = CASES[name]
    votes = {district: own["votes"] for district, own in case["districts"].items()}
    seats = {district: own["seats"] for district, own in case["districts"].items()}
    result = getattr(ea, case["call"])(votes, seats, **case["rules"]).seats
    for district, own in case["districts"].items():
        assert {party: s for party, s in result[district].to_dict().items() if s} == own[
            "published"
        ]
