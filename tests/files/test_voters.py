"""Counts of voters and ballots, by name and by their figures."""

import re

import pytest
from files.reading import doubted, read, refusal, table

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
    assert doubted(text) == [2]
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
    lines = [n for n, row in enumerate(rows.split("|"), 2) if row not in parties]
    assert re.findall(r"^  line (\d+)", refusal(text), re.M) == list(map(str, lines))
    result = read(text, skip=lines)
    assert (result, result.notices) == (right, ())

    names = [row.rsplit(" ", 1)[0] for row in rows.split("|")]
    known = [name for name in names if name not in right and name != "Xyz"]
    counted = read(text, skip=known)
    assert "Xyz" in counted
    assert ["'Xyz'" in notice for notice in counted.notices] == [True]
    assert read(text, skip=known, keep="Xyz").notices == ()


def test_a_column_by_its_figures():
    text = "District,Xyz,Invalid,A,B\nN,8411,101,5103,3207\nS,7217,97,2719,4401\n"
    assert "column 1 ('Xyz') is the sum of" in refusal(text, parties=range(1, 5))


@pytest.mark.parametrize("rows", [f"{SEAT}|Population 90417", f"Einwohner 90417|{SEAT}"])
def test_a_population_among_parties_gives_one_warning(rows):
    assert ["may count people" in text for text in read(table(rows)).notices] == [True]


def test_rows_that_add_up_to_the_turnout_are_left_alone():
    text = table(f"{SEAT}|Rejected 211|Write-ins 211|Turnout 30648")
    assert doubted(text) == [5, 7]
    assert read(text, skip=[5, 7]).notices == ()


def test_a_country_between_two_groups_of_countries_is_kept():
    rows = "AT 8858775|UK 66647112|BE 11455519|EU28 513471676|EU27_2020 446824564"
    assert doubted(table(rows)) == [5, 6]
