from math import isqrt

import pytest
import sympy

import exactapp as ea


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
