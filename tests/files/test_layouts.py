"""Headers of years, Markdown, and names that stand in several columns."""

import pytest
from files.reading import read, refusal


@pytest.mark.parametrize("top", ["Party", "Land", "Election,2021\nParty"])
def test_a_usual_heading_beside_years_is_the_header(top):
    text = f"{top},2021,2017\nRed,53120,50111\nBlue,24077,26001\n"
    assert "columns 1 ('2021') and 2 ('2017') hold numbers" in refusal(text)
    assert read(text, votes=2) == {"Red": 50111, "Blue": 26001}


def test_a_party_with_a_year_for_its_votes_is_asked_about():
    assert "could be a party" in refusal("Alliance,1998\nRed,53120\nBlue,24077\n")
