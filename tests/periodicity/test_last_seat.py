"""The statements of docs/theory/quota-proofs.md that no call evaluates, each from its own words."""

import math
from collections import Counter
from fractions import Fraction as F
from itertools import permutations, product

import pytest

import exactapp as ea
from exactapp._sweep.cycle import read_cycle
from exactapp.periodicity._bias import has_generic_bias

import naive


def coprime(votes):
    return tuple(v // math.gcd(*votes) for v in votes)


CASES = [
    *((v, "lottery") for v in (*naive.grid(2, 3), *naive.grid(3, 4), *naive.grid(4, 3))),
    *((v, "lottery") for v in ((1, 1, 1, 2, 1), (1, 3, 1, 1, 2))),
    *((coprime(v), ties) for v, ties in naive.tie_rich(7, 12, sizes=(3, 3, 4))),
]


def ranks(votes, ties):
    m = len(votes)
    by_rule = {"lottery": [0] * m, "larger": [-v for v in votes], "smaller": votes}
    return by_rule.get(ties, range(m))


def last_seats(votes, ties, gamma):
    """Each party's chance of holding the latest claim that is served, from the outcomes."""
    m, rank, chances = len(votes), ranks(votes, ties), [F(0)] * len(votes)
    houses = naive.late_period(votes, gamma=gamma)
    for house in houses:
        time = naive.claim_times(votes, house, gamma=gamma)
        valid = naive.outcomes(votes, house, ties, gamma=gamma)
        for seats in valid:
            claims = [(time(i, seats[i]), rank[i]) for i in range(m)]
            last = [i for i in range(m) if claims[i] == max(claims)]
            for i in last:
                chances[i] += F(1, len(last) * len(valid) * len(houses))
    return chances


def rademacher_sum(votes, ties, gamma, i, shift):
    """S_i(shift), with its terms for the ties."""
    m, L, rank, total = len(votes), sum(votes), ranks(votes, ties), 0
    others = [k for k in range(m) if k != i]
    for house, free in product(range(L), product(range(m), repeat=m - 2)):
        term, lots = F(1), 0
        for k, n in zip(others, (*free, house + shift - sum(free))):
            x = ((house + gamma) * F(votes[k] - votes[i], L) - n) / m
            if x % 1:
                term *= x % 1 - F(1, 2)
            elif rank[k] == rank[i]:
                lots += 1
            else:
                term *= F(1 if rank[k] > rank[i] else -1, 2)
        total += 0 if lots % 2 else term / (2**lots * (lots + 1))
    return total


def test_the_seats_without_sorting():
    for (votes, _), gamma in product(CASES[:30], (F(1), F(-1, 2))):
        m, L = len(votes), sum(votes)
        for order in list(permutations(range(m)))[::5]:
            v = [votes[k] for k in order]
            for house in naive.late_period(v, gamma=gamma):
                seats = []
                for i in range(m):
                    xs = [(house + gamma) * F(v[k] - v[i], L) for k in range(m)]
                    floors = [math.ceil(x) - 1 if k > i else x // 1 for k, x in enumerate(xs)]
                    seats.append((house - sum(floors)) // m)
                assert [tuple(seats)] == naive.outcomes(v, house, "first", gamma=gamma)


@pytest.mark.slow
@pytest.mark.parametrize("gamma", [F(0), F(1), F(-1, 2)], ids=str)
def test_the_last_seat_identity_and_its_dedekind_rademacher_form(gamma):
    for n, (votes, ties) in enumerate(CASES):
        m, L, chances = len(votes), sum(votes), last_seats(votes, ties, gamma)
        low, high = (naive.bias(naive.joint_law(votes, ties, gamma=g)) for g in (gamma, gamma + 1))
        assert [b - a for a, b in zip(low, high)] == [F(v, L) - x for v, x in zip(votes, chances)]
        i = n % m
        difference = sum(
            (-1) ** (m - 1 - j) * math.comb(m - 1, j) * rademacher_sum(votes, ties, gamma, i, j)
            for j in range(m)
        )
        assert chances[i] == F(1, m) + difference / L


def test_the_last_seats_of_example_11_4():
    assert last_seats((2, 2, 1), "lottery", F(0))[2] == F(4, 15)


def test_the_criterion_for_theorem_3_11():
    wider = 0
    cases = [*naive.grid(3, 4), *naive.grid(4, 5), (1, 1, 4, 4, 7, 1), (1, 3, 3, 5, 1, 1)]
    for votes, gamma in product(cases, (F(1, 2), F(1), F(3, 2))):
        if has_generic_bias(read_cycle(votes, None, None, gamma, "lottery")[1]):
            wider += bool(2 * gamma % len(votes))
            exact = naive.bias(naive.joint_law(votes, gamma=gamma))
            assert ea.period_bias(votes, gamma=gamma) == exact == ea.limit_bias(votes, gamma=gamma)
    assert wider > 20


def test_the_criterion_needs_the_lottery_and_holds_for_any_period():
    odd = (5, 3, 1, 1)
    exact = naive.bias(naive.joint_law(odd, "larger", gamma=1))
    assert ea.period_bias(odd, gamma=1, ties="larger") == exact != ea.limit_bias(odd, gamma=1)
    vast = [10**1000 + 1, 7, 5, 3]
    assert ea.period_bias(vast, "droop") == ea.limit_bias(vast, "droop")


@pytest.mark.parametrize("gamma", [F(1), F(-2, 3)], ids=str)
@pytest.mark.slow
def test_the_law_of_a_quota_method_from_its_discrete_source(gamma):
    for votes, ties in (case for case in CASES if len(case[0]) <= 4):
        m, L, rank, kept = len(votes), sum(votes), ranks(votes, ties), Counter()
        p = [F(count, L) for count in votes]
        orders = [o for o in permutations(range(m)) if sorted(o, key=rank.__getitem__) == list(o)]
        for last, house, order in product(range(m), range(L), orders):
            xi = [(house + gamma) * (share - p[last]) for share in p]
            lags = [x % 1 or int(order.index(k) > order.index(last)) for k, x in enumerate(xi)]
            if (house - sum(xi) + sum(lags)) % m == 0:
                excess = (gamma * (x - F(1, m)) + F(sum(lags), m) - y for x, y in zip(p, lags))
                kept[tuple(excess)] += F(1, L * len(orders))
        assert kept == naive.joint_law(votes, ties, gamma=gamma)
