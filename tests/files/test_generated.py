"""Seeded tables: a slice of the reader's benchmark, and a comparison with release 0.1.0."""

import json
from collections import Counter
from pathlib import Path

import pytest
from files.awkward_tables import table
from files.reading import read

from benchmarks import tables


@pytest.mark.parametrize("scale", tables.SCALES[1:])
@pytest.mark.parametrize("family", tables.FAMILIES)
def test_pasting_the_advice_reads_the_table(family, scale):
    # One plain table has three sorted rows and a last that exceeds them, as an electorate would.
    warned = int((family, scale) == (tables.flat, 10**4))
    assert tables.outcomes(family, scale, range(15)) == Counter(right=15 - warned, notice=warned)


def test_the_benchmark_sees_a_misread_and_a_false_alarm():
    right = {"A": 50, "B": 31}
    assert tables.outcome(tables.Case("A,50\nB,31\nC,7\n", right, False)) == "silent misread"
    assert tables.outcome(tables.Case("A,50\nB,31\nC,7\nTotal,88\n", right, False)) == "misread"
    assert (
        tables.outcome(tables.Case("A,5\nBlank,3\n", {"A": 5, "Blank": 3}, True)) == "false alarm"
    )


def test_what_release_0_1_0_read_rightly_reads_the_same():
    record = json.loads(Path(__file__).with_name("read-by-0.1.0.json").read_text())
    seeds = set(range(record["seeds"])) - set(record["not read rightly"])
    assert len(seeds) > 700
    for seed in seeds:
        text, options, right = table(seed)
        assert read(text, **options) == right, seed
