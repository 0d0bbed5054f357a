"""Seeded tables: a slice of the reader's benchmark, and comparisons with earlier releases."""

import json
from pathlib import Path

import pytest
from files.awkward_tables import table
from files.reading import read

from benchmarks import tables


@pytest.mark.slow
@pytest.mark.parametrize("scale", tables.SCALES[1:])
@pytest.mark.parametrize("family", tables.FAMILIES)
def test_pasting_the_advice_ends_in_the_right_reading_or_in_a_question(family, scale):
    is_provable = family in (tables.flat, tables.clean_wide, tables.nested, tables.block)
    allowed = {"right"} if is_provable else {"right", "asked"}
    assert set(tables.outcomes(family, scale, range(15))) <= allowed


def test_the_benchmark_sees_a_misread_and_a_false_alarm():
    right = {"A": 50, "B": 31}
    assert tables.outcome(tables.Case("A,50\nB,31\nC,7\n", right, False)) == "silent misread"
    assert tables.outcome(tables.Case("A,50\nB,31\nC,7\nTotal,88\n", right, False)) == "misread"
    assert (
        tables.outcome(tables.Case("A,5\nBlank,3\n", {"A": 5, "Blank": 3}, True)) == "false alarm"
    )


def read_by(release):
    return json.loads(Path(__file__).with_name(f"read-by-{release}.json").read_text())


def test_the_options_that_release_0_2_0_advised_read_the_same():
    record = read_by("0.2.0")["options"]
    assert len(record) > 120
    for key, options in record.items():
        family, scale, seed = key.split()
        case = getattr(tables, family)(tables.Maker(int(seed), int(scale)))
        result = read(case.text, call=case.call, **eval(f"dict({options})"))
        assert tables.plain(result) == case.right, key


@pytest.mark.slow
@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_what_an_earlier_release_read_rightly_reads_the_same(release):
    record = read_by(release)
    seeds = set(range(record["seeds"])) - set(record["not read rightly"])
    assert len(seeds) > 700
    for seed in seeds:
        text, options, right = table(seed)
        assert read(text, **options) == right, seed
