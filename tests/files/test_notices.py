"""Where the reader's warnings are issued."""

import io
import warnings

import exactapp as ea


def test_each_call_warns_at_its_own_line():
    text = "District,Red\nNorth,5012\nSouth,301\nTotal,5313\n"
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        ea.read_votes(io.StringIO(text))
        ea.read_votes(io.StringIO(text))
        ea.read_districts(io.StringIO(text), parties=["Red"])
    assert [warning.filename for warning in caught] == [__file__] * 3
