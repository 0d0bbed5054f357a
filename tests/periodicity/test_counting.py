import random
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction as F
from itertools import permutations
from multiprocessing import get_context

import pytest

import exactapp as ea
from exactapp._sweep.cycle import read_cycle
from exactapp._sweep.runner import Runner
from exactapp.periodicity import _counting, _hexagon, _residues, _swept

import naive

LONG = (285484411907, 374357206645, 183013994741, 146635879128)


def cycle_of(votes, gamma=1, ties="lottery"):
    return read_cycle(votes, None, None, gamma, ties)[1]


def counted(cycle):
    return _counting.bias(cycle, Runner())


@pytest.fixture(params=[(1000, 200), (1, 1), (1, 7)], ids=["loops", "unimodular", "corners"])
def every_route(request, monkeypatch):
    """Small cases would never reach the cones by themselves."""
    monkeypatch.setattr(_residues, "_LONGEST_LOOP", request.param[0])
    monkeypatch.setattr(_residues, "_LARGEST_VOLUME", request.param[1])


def test_a_frozen_period_too_long_to_sweep():
    numerators = (152446155251, 507937334103, -257435513489, -402947975865)
    assert ea.period_bias(LONG, "droop") == tuple(F(x, 3957965969684) for x in numerators)


def test_residue_counts_against_their_definition(every_route):
    rng = random.Random(1)
    for _ in range(300):
        n, m, factor = rng.choice([1, 7, 12, 36, 60, 97]), rng.randint(2, 6), rng.choice([1, 2, 6])
        slopes = [factor * rng.randint(-40, 40) for _ in range(rng.randint(1, 3))]
        slopes.append(m * rng.randint(-9, 9) - sum(slopes))
        lines = tuple((a, rng.randint(-200, 200)) for a in slopes)
        seen = Counter(sum((a * k + b) // n for a, b in lines) % m for k in range(n))
        counts = _residues.residue_counts([_residues.FloorSum(n, lines, m)], Runner())
        assert counts == [[seen[r] for r in range(m)]]


@pytest.mark.parametrize("gamma", [F(1), F(1, 2), F(-4, 3)], ids=str)
def test_against_enumeration(gamma, every_route):
    grid = [(v, "lottery") for v in (*naive.grid(4, 4), *naive.grid(5, 2), (1, 1, 1, 3, 3, 3))]
    for votes, ties in [*grid, *naive.tie_rich(2, 16, sizes=(3, 4, 4, 5))]:
        expected = naive.bias(naive.joint_law(votes, ties, gamma=gamma))
        assert tuple(counted(cycle_of(votes, gamma, ties))) == expected


def test_against_the_sweep_where_ties_are_many():
    """Votes that agree modulo a large factor of L tie at that many house sizes."""
    rng = random.Random(3)
    for _ in range(40):
        m, factor = rng.choice([4, 4, 5, 6]), rng.choice([1, 12, 1260, 5040])
        votes = [rng.randrange(30_000 // factor) * factor + rng.choice([1, 1, 5]) for _ in range(m)]
        votes[1] = rng.choice([votes[1], votes[1], votes[0], 3])
        votes[-1] += -sum(votes) % factor
        gamma = F(rng.randint(-9, 9), rng.choice([1, 1, 2, 3, 7]))
        cycle = cycle_of(votes, gamma, rng.choice(("lottery", *naive.TIES)))
        assert counted(cycle) == _swept.quota_means(cycle, Runner(), "").excess


def test_three_parties_of_sixty_digits_against_the_hexagon():
    rng = random.Random(4)
    for ties in naive.TIES:
        cycle = cycle_of([rng.randrange(10**60) for _ in range(3)], F(5, 3), ties)
        assert counted(cycle) == _hexagon.bias(cycle)


def test_each_party_counted_by_itself_at_thirty_digits(monkeypatch):
    rng = random.Random(5)
    cycle = cycle_of([rng.randrange(10**30) for _ in range(4)], F(2, 7))
    expected = counted(cycle)
    attempts, real = [], _residues._by_cones
    monkeypatch.setattr(_residues, "_by_cones", lambda *x: attempts.append(x) or real(*x))
    backwards = counted(replace(cycle, v=cycle.v[::-1], parameter=-cycle.parameter))
    assert [-x for x in reversed(backwards)] == expected  # another party follows from the sum
    assert len(attempts) == 1


def test_a_lottery_among_millions_of_ties_is_the_mean_over_the_orders():
    votes = [1 + 10**7 * k for k in (311, 97, 1009)]
    cycle = cycle_of([*votes, 10**7 * 523 - 3])
    by_order = [counted(replace(cycle, ranks=ranks)) for ranks in permutations(range(4))]
    assert len(set(map(tuple, by_order))) > 1
    assert counted(cycle) == [sum(column) / 24 for column in zip(*by_order)]


def test_a_coincidence_starts_the_count_again(monkeypatch):
    cycle = cycle_of((285484, 374357, 183013, 146635))
    expected = counted(cycle)
    attempts, real = [], _residues._by_cones
    monkeypatch.setattr(_residues, "_by_cones", lambda *x: attempts.append(x) or real(*x))
    monkeypatch.setattr(_residues, "_PRIMES_AFTER", 4)
    assert counted(cycle) == expected
    assert len(attempts) > 1


def test_a_miscount_is_never_returned(monkeypatch):
    monkeypatch.setattr(_residues, "_piece_terms", lambda *_: [1, 2, 3])
    with pytest.raises(AssertionError, match="miscounted"):
        ea.period_bias(LONG, "droop")


def test_executors_give_identical_results():
    expected = ea.period_bias(LONG, gamma="3/2")
    for pool in (ThreadPoolExecutor(2), ProcessPoolExecutor(1, get_context("spawn"))):
        with pool:
            assert ea.period_bias(LONG, gamma="3/2", executor=pool) == expected


@pytest.mark.parametrize(
    ("votes", "unloaded"), [((9, 5, 3, 2), "flint numba sympy"), (LONG, "numpy numba sympy")]
)
def test_a_call_loads_only_what_its_route_needs(votes, unloaded):
    code = f"import sys, exactapp as e; e.period_bias({votes}, gamma=1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not set(loaded) & set(unloaded.split())
