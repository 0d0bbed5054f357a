"""Counts of voters and ballots, by name and by their figures."""

import pytest
from files.reading import read, refusal, table

import exactapp as ea
from benchmarks.tables import advised, follow

SPAIN = "PP 8160837|PSOE 7821718|VOX 3057000|SUMAR 3044996"
SPOILT = "Abstenciones 10111222|Votos nulos 264360|Votos en blanco 200673"
SEAT = "Labour 18884|Green 7312|Conservative 4030"


@pytest.mark.parametrize(
    "name",
    [
        "Votos contabilizados",
        "Margin of victory",
        "Prezenți la urne",
        "Megjelentek száma",
        "Times cast",
        "Wydane karty",
        "Ej röstande",
        "Non-transferable",
    ],
)
def test_by_name(name):
    text = table(f"{name} 1409|{SEAT}")
    assert advised(refusal(text)) == {"skip": [2]}
    assert read(text, keep=name)[name] == 1409


@pytest.mark.parametrize(
    ("rows", "parties"),
    [
        (f"Xyz 22549584|{SPOILT}|{SPAIN}", SPAIN),
        (f"{SPAIN}|Xyz 22285224|{SPOILT}", SPAIN),
        (f"{SPAIN}|Xyz 32760806|Votantes 22649584|Abstenciones 10111222", SPAIN),
        (f"{SPAIN}|Xyz 10111222|Votantes 22649584|Censo 32760806", SPAIN),
        (f"{SEAT}|Xyz 11572|Turnout 30226", SEAT),
        (f"{SEAT}|Xyz 31572|Rejected 211|Turnout 30437", SEAT),
    ],
)
def test_by_figures(rows, parties):
    text, right = table(rows), read(table(parties))
    result, messages = follow(ea.read_votes, text)
    assert (result, result.notices, len(messages)) == (right, (), 1)

    names = [row.rsplit(" ", 1)[0] for row in rows.split("|")]
    known = [name for name in names if name not in right and name != "Xyz"]
    counted = read(text, skip=known)
    assert "Xyz" in counted
    assert ["'Xyz'" in notice for notice in counted.notices] == [True]
    assert read(text, skip=known, keep="Xyz").notices == ()


def test_a_column_by_its_figures():
    text = "District,Xyz,Invalid,A,B\nN,8411,101,5103,3207\nS,7217,97,2719,4401\n"
    assert follow(ea.read_votes, text, parties=range(1, 5))[0] == {"A": 7822, "B": 7608}


@pytest.mark.parametrize(
    ("rows", "skip", "notice"),
    [
        (f"{SEAT}|Population 90417", [], "may count people"),
        (f"Einwohner 90417|{SEAT}", [], "may count people"),
        (f"{SEAT}|Xyz 90417", [], "larger than all the rows above"),
        (f"{SEAT}|Xyz 11572", [], "is the lead of"),
        (f"Xyz 41007|Invalid 313|{SEAT}", ["Invalid"], "apart from the parties"),
    ],
)
def test_weaker_signs_give_one_warning(rows, skip, notice):
    result = read(table(rows), skip=skip)
    assert len(result) == 4
    assert [notice in text for text in result.notices] == [True]


def test_rows_that_add_up_to_the_turnout_are_left_alone():
    text = table(f"{SEAT}|Rejected 211|Write-ins 211|Turnout 30648")
    assert advised(refusal(text)) == {"skip": [5, 7]}
    assert read(text, skip=[5, 7]).notices == ()


def test_a_country_between_two_groups_of_countries_is_kept():
    rows = "AT 8858775|UK 66647112|BE 11455519|EU28 513471676|EU27_2020 446824564"
    assert advised(refusal(table(rows))) == {"skip": [5, 6]}
