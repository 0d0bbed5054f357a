import random
from collections import Counter
from fractions import Fraction as F

import pytest

import exactapp as ea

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


def test_bad_alliances():
    with pytest.raises(ea.InputError, match="party 1 is in two alliances"):
        ea.apportion_alliances((5, 3, 2), 5, [[0, 1], [1, 2]], "dhondt")
    with pytest.raises(ea.InputError, match="cannot share its 1 seats"):
        ea.apportion_alliances((50, 1, 1), 5, [[1, 2]], "adams")
