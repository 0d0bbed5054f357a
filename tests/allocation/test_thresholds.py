import pickle
import random
import warnings
from fractions import Fraction as F

import pandas as pd
import pytest
import sympy

import exactapp as ea

VOTES = {"A": 600, "B": 340, "C": 45, "SSW": 15}


class Shipped(dict):
    _threshold_notice = "this election had a threshold"


@pytest.mark.slow
def test_qualified_against_the_definition():
    rng = random.Random(1)
    for _ in range(300):
        votes, others = [40, *rng.choices(range(12), k=4)], rng.randrange(30)
        own = {i: rng.choice([0, 3, 7, F(1, 10), F(1, 20)]) for i in rng.sample(range(5), 2)}
        hurdles = [own.get(i, F(1, 12)) for i in range(5)]
        needed = [t * (sum(votes) + others) if t < 1 else t for t in hurdles]
        kept = tuple(v * (v >= n) for v, n in zip(votes, needed))
        rules = {"threshold": {**own, ...: "1/12"}, "other_votes": others}
        assert ea.qualified(votes, **rules) == ea.qualified(votes, hurdles, others) == kept
        for method in ("dhondt", "hamilton"):
            held = ea.apportion(votes, 30, method, **rules)
            assert held.excess == ea.apportion(kept, 30, method).excess
            allied = ea.apportion_alliances(votes, 30, [[1, 2]], method, **rules)
            assert allied.gain == ea.apportion_alliances(kept, 30, [[1, 2]], method).gain


def test_a_party_left_out_of_the_mapping_has_no_threshold():
    for threshold in ({"C": "5%"}, pd.Series({"C": 46})):
        assert ea.qualified(VOTES, threshold) == (600, 340, 0, 15)


def test_the_dots_serve_in_bounds_too():
    assert ea.apportion(VOTES, 9, "dhondt", min_seats={"SSW": 0, ...: 1}).seats == (5, 3, 1, 0)


def test_qualified_shares_need_not_sum_to_one():
    passed = ea.qualified([0.6, 0.36, 0.04], "5%")
    assert ea.period_bias(passed, "dhondt") == ea.period_bias([5, 3, 0], "dhondt")
    assert ea.qualified([sympy.sqrt(2), 1, 40], "3%") == (sympy.sqrt(2), 0, 40)


def test_other_votes_complete_a_list_of_shares():
    assert ea.qualified(["60%", "30%", "4.8%"], "5%", "5.2%") == (F(3, 5), F(3, 10), 0)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"threshold": {"SWS": 0, ...: "5%"}}, "no party is named 'SWS'"),
        ({"threshold": {"C": -1}}, "threshold of 'C' is negative"),
        ({"threshold": {...: "high"}}, "not a number"),
        ({"threshold": ["5%"]}, "one for each"),
        ({"threshold": {...: "90%"}}, "no party reaches"),
        ({"other_votes": -1}, "other_votes is negative"),
        ({"other_votes": [1, 2]}, "other_votes"),
    ],
)
def test_bad_thresholds(rules, message):
    with pytest.raises(ea.InputError, match=message):
        ea.apportion(VOTES, 9, "dhondt", **rules)


@pytest.mark.parametrize(
    "call",
    [
        lambda v: ea.apportion(v, 9, "dhondt"),
        lambda v: ea.apportion_alliances(v, 9, [["B", "C"]], "dhondt"),
        lambda v: ea.period_bias(v, "dhondt"),
        lambda v: ea.limit_bias(v, "dhondt"),
        lambda v: ea.excess_table(v, range(1, 5), "dhondt"),
    ],
)
def test_the_notice_comes_once_at_the_users_line(call):
    with pytest.warns(UserWarning, match="had a threshold") as caught:
        call(Shipped(VOTES))
    assert [(w.filename, w.lineno) for w in caught] == [(__file__, call.__code__.co_firstlineno)]


def test_a_threshold_silences_the_notice():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ea.apportion(Shipped(VOTES), 9, "dhondt", threshold=0).seats == (6, 3, 0, 0)
        assert ea.period(ea.qualified(Shipped(VOTES), "5%")) == 47


def test_other_votes_are_no_percentage():
    with pytest.raises(ea.InputError, match="unit of the votes"):
        ea.qualified([53, 24, 19, 4], "3.9%", "10%")


@pytest.mark.parametrize("threshold", [5, 5.0, "5", {"SSW": 0, ...: 5}], ids=repr)
@pytest.mark.parametrize(
    "call",
    [
        lambda t: ea.apportion(VOTES, 10, "dhondt", threshold=t),
        lambda t: ea.apportion_alliances(VOTES, 10, [["A", "B"]], "dhondt", threshold=t),
        lambda t: ea.vote_margins(VOTES, 10, "dhondt", threshold=t),
        lambda t: ea.house_bias(VOTES, range(5, 9), "dhondt", threshold=t),
        lambda t: ea.qualified(VOTES, t),
    ],
)
def test_a_bare_percentage_warns(call, threshold):
    with pytest.warns(UserWarning, match='means 5 votes, not 5%; write "5%"'):
        call(threshold)


@pytest.mark.filterwarnings("error")
def test_a_plausible_count_does_not_warn():
    assert ea.qualified(VOTES, "5 votes") == ea.qualified(VOTES, 0)
    assert ea.qualified(VOTES, 20)["SSW"] == 0
    assert ea.qualified(VOTES, 100)["C"] == 0
    assert ea.qualified([60, 35.5, 4.5], 5) == (60, 35.5, 0)


@pytest.mark.parametrize(
    ("threshold", "words"),
    [
        ("4.5%", "4.5%"),
        (0.05, "5%"),
        (100, "100 votes"),
        ({"SSW": 0, ...: "5%"}, "none for SSW; 5% for the rest"),
    ],
)
def test_the_threshold_is_shown_but_not_exported(threshold, words):
    a = ea.apportion(VOTES, 10, "dhondt", threshold=threshold)
    assert repr(a).endswith(f"Threshold: {words}.")
    assert repr(pickle.loads(pickle.dumps(a))) == repr(a)
    assert "hreshold" not in a.to_csv() + a.to_json()
    assert f"Threshold: {words}." in repr(ea.vote_margins(VOTES, 10, "dhondt", threshold=threshold))


def test_the_quick_path_agrees_with_the_general_one():
    rng = random.Random(2)
    for _ in range(300):
        votes, seats = [60, *rng.choices([2, 3, 5, 10, 20, 21], k=3)], rng.randrange(4, 30)
        rules = {
            "threshold": rng.choice(["5%", "10%", 0.02, "1/12", "0%", "3 votes"]),
            "other_votes": rng.choice([0, 0, 10]),
        }
        method = rng.choice(["dhondt", "webster", "adams"])
        quick, general = (ea.apportion(v, seats, method, **rules) for v in (votes, iter(votes)))
        assert list(quick.outcomes()) == list(general.outcomes())
        assert quick.tie or quick.seats == general.seats
        assert (repr(quick), quick.divisors) == (repr(general), general.divisors)
        assert ea.apportion(**quick.provenance.inputs) == quick
