import random
from collections import Counter, defaultdict
from fractions import Fraction as F
from math import isqrt

import pytest
import sympy

import exactapp as ea
from exactapp.periodicity import _blocks

import naive

METHODS = [{"beta": F(b)} for b in ("1", "1/2", "0", "7/3")]
METHODS += [{"gamma": F(g)} for g in ("0", "1", "-1/2", "3")]


@pytest.mark.parametrize("method", METHODS, ids=str)
def test_one_house_against_enumeration(method):
    rng = random.Random(str(method))
    for votes, ties in naive.tie_rich(str(method), 60, sizes=(3, 4, 5, 6)):
        order = rng.sample(range(len(votes)), len(votes))
        alliances = (
            [order[:2], order[2:5]] if len(votes) > 4 else [order[: rng.randint(2, len(votes))]]
        )
        seats = rng.randint(40, 60) if method.get("beta") == 0 else rng.randint(1, 25)
        law = naive.with_alliances(votes, seats, alliances, ties, **method)
        held = ea.apportion_alliances(votes, seats, alliances, ties=ties, **method)
        alone = naive.outcomes(votes, seats, ties, **method)
        assert (sorted(held.outcomes()), held.count) == (sorted(law), len(law))
        assert held.gain == tuple(
            x - F(sum(s), len(alone)) for x, s in zip(naive.bias(law), zip(*alone))
        )
        assert held.tie == tuple(i for i, s in enumerate(zip(*law)) if len(set(s)) > 1)


def test_draws_follow_the_two_lotteries():
    held = ea.apportion_alliances((2, 1, 1), 1, [[1, 2]], "dhondt")
    counts = Counter(held.draw(seed) for seed in range(2000))
    assert 920 < counts[1, 0, 0] < 1080
    assert 430 < counts[0, 1, 0] < 570
    with pytest.raises(ea.TieError):
        held.seats  # noqa: B018


def test_a_vast_tie_within_an_alliance():
    held = ea.apportion_alliances([1] * 200, 100, [range(100)], "webster")
    assert sum(next(held.outcomes())) == 100
    assert held.count > 10**50


@pytest.mark.parametrize("method", [*METHODS, {"method": "huntington-hill"}], ids=str)
def test_a_period_against_enumeration(method, monkeypatch):
    monkeypatch.setattr(_blocks, "width", lambda cycle: 6)
    rng = random.Random(1)
    for votes, ties in [((5, 3, 2), "lottery"), *naive.tie_rich(2, 14, sizes=(2, 3, 4, 5))]:
        members = rng.sample(range(len(votes)), min(len(votes), rng.choice([2, 2, 3])))
        total = ea.period(votes)
        houses = range(start := total * (25 if "method" in method else 4), start + total)
        law, changes = defaultdict(F), [0] * len(votes)
        for seats in houses:
            alone = naive.outcomes(votes, seats, ties, **method)
            for allied, weight in naive.with_alliances(
                votes, seats, [members], ties, **method
            ).items():
                for apart in alone:
                    share = weight / len(alone) / total
                    law[sum(allied[i] - apart[i] for i in members)] += share
                    changes = [x + share * (a - b) for x, a, b in zip(changes, allied, apart)]
        result = ea.period_alliance(votes, members, ties=ties, **method)
        assert (result.distribution, result.changes) == (dict(law), tuple(changes))
        assert (result.split, result.gain) == (
            tuple(changes[i] for i in members),
            result.distribution.mean,
        )


def near_roots(m):
    """A long period that follows irrational shares."""
    return [isqrt(n * 10**10) for n in (2, 3, 5, 7, 11, 13)[:m]]


@pytest.mark.parametrize(
    ("m", "method"),
    [
        *((m, {"beta": b}) for m in (3, 5) for b in (0, "1/3", 1)),
        *((m, {"gamma": g}) for m in (3, 4, 6) for g in (-2, 0, "1/2", 2)),
        *((3, {"gamma": g}) for g in (-5, 4, 5)),
    ],
    ids=str,
)
def test_the_limit_law_against_a_long_period(m, method):
    real, limit = (
        call(near_roots(m), [2, 0], **method) for call in (ea.period_alliance, ea.limit_alliance)
    )
    assert limit.distribution.mean == limit.gain
    assert (
        max(abs(real.distribution.cdf(g) - limit.distribution.cdf(g)) for g in range(-3, 3)) < 5e-4
    )
    assert max(abs(a - b) for a, b in zip(real.changes, limit.changes)) < 5e-4


def test_the_limit_law_against_allocations_at_irrational_shares():
    roots, houses = [sympy.sqrt(n) for n in (2, 3, 5, 7)], range(100, 700)
    gains = [ea.apportion_alliances(roots, n, [[0, 1]], "droop").gain for n in houses]
    limit = ea.limit_alliance(ea.shares(roots), [0, 1], "droop")
    assert sum(g[0] + g[1] == 1 for g in gains) / 600 == pytest.approx(
        float(limit.distribution[1]), abs=0.02
    )
    assert float(sum(g[0] for g in gains) / 600) == pytest.approx(float(limit.split[0]), abs=0.02)


@pytest.mark.parametrize(
    ("m", "members", "method"),
    [
        (4, [0, 1], {"gamma": "5/2"}),
        (3, [0, 1], {"gamma": -6}),
        (4, [0, 1], {"beta": 2}),
        (5, [0, 1, 3], {"beta": 1}),
        (5, [0, 1, 3], {"gamma": 2}),
    ],
)
def test_outside_the_proved_range_the_gain_can_be_two(m, members, method):
    real, limit = (
        call(near_roots(m), members, **method) for call in (ea.period_alliance, ea.limit_alliance)
    )
    assert sum(weight for gain, weight in real.distribution.items() if abs(gain) > 1) > 1e-5
    assert max(abs(a - b) for a, b in zip(real.changes, limit.changes)) < 5e-4
    with pytest.raises(ea.UnavailableError, match="not available"):
        limit.distribution  # noqa: B018


def test_a_member_with_no_votes_changes_nothing():
    for call in (ea.period_alliance, ea.limit_alliance):
        result = call((5, 0, 3, 2), [0, 1], "droop")
        assert (result.changes, result.distribution) == ((0, 0, 0, 0), {0: 1})
    assert ea.apportion_alliances((5, 0, 3, 2), 7, [[0, 1]], "adams").gain == (0, 0, 0, 0)


@pytest.mark.parametrize(
    ("members", "message"),
    [
        (["A", "X"], "no party is named 'X'"),
        (["A", 0], "'A' is repeated"),
        (["A"], "at least two"),
        ([0, 9], "no party 9"),
        ("AB", "list"),
    ],
)
def test_bad_members(members, message):
    votes = {"A": 5, "B": 3, "C": 2}
    for call in (ea.period_alliance, ea.limit_alliance):
        with pytest.raises(ea.InputError, match=message):
            call(votes, members, "dhondt")
    with pytest.raises(ea.InputError, match=message):
        ea.apportion_alliances(votes, 5, [members], "dhondt")


def test_bad_alliances():
    with pytest.raises(ea.InputError, match="party 1 is in two alliances"):
        ea.apportion_alliances((5, 3, 2), 5, [[0, 1], [1, 2]], "dhondt")
    with pytest.raises(ea.InputError, match="cannot share its 1 seats"):
        ea.apportion_alliances((50, 1, 1), 5, [[1, 2]], "adams")


@pytest.mark.parametrize("votes", [(20000, 10000, 70001), (20001, 9999, 60000)])
@pytest.mark.parametrize("method", [{"beta": 10**15}, {"gamma": 10**16}], ids=str)
def test_a_short_inner_or_merged_period_does_not_overflow(votes, method, monkeypatch):
    fast = ea.period_alliance(votes, [0, 1], **method)
    monkeypatch.setattr(_blocks, "fits", lambda *_: False)
    assert fast == ea.period_alliance(votes, [0, 1], **method)
    assert (
        max(
            abs(a - b)
            for a, b in zip(fast.changes, ea.limit_alliance(votes, [0, 1], **method).changes)
        )
        < 1
    )


@pytest.mark.parametrize("method", ["dean", "huntington-hill", "adjusted-sainte-lague"])
def test_the_period_of_a_nearly_linear_method_is_that_of_vast_houses(method):
    for votes, ties in naive.tie_rich(method, 25, sizes=(3, 4, 5)):
        houses = range(10**12, 10**12 + ea.period(votes))
        gains = [ea.apportion_alliances(votes, n, [[0, 2]], method, ties=ties).gain for n in houses]
        means = tuple(sum(column) / len(houses) for column in zip(*gains))
        assert ea.period_alliance(votes, [0, 2], method, ties=ties).changes == means
