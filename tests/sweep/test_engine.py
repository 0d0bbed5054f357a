import itertools
import random
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction as F
from multiprocessing import get_context

import pytest

import exactapp as ea
from exactapp._allocation.award import Award
from exactapp._sweep import blocks, kernel
from exactapp._sweep.cycle import read_cycle
from exactapp.periodicity import _swept

import naive

MEDIUM = (70_001, 50_000, 50_000, 20_011, 9)


def cycle_of(votes, ties="lottery", beta=None, gamma=None):
    return read_cycle(votes, None, beta, gamma, ties)[1]


@pytest.mark.parametrize("m", range(1, 13))
def test_the_network_sorts_every_vector_of_zeros_and_ones(m):
    network = kernel.sorting_network(m).tolist()
    for bits in map(list, itertools.product((0, 1), repeat=m)):
        for i, j in network:
            bits[i], bits[j] = max(bits[i], bits[j]), min(bits[i], bits[j])
        assert bits == sorted(bits, reverse=True)


@pytest.mark.parametrize("narrow", [_swept.NARROW, 0], ids=["32 bits", "64 bits"])
@pytest.mark.parametrize("gamma", [1, 2, F(1, 2), F(-7, 3)])
def test_the_kernel_against_enumeration(gamma, narrow, monkeypatch):
    monkeypatch.setattr(_swept, "SMALL", 0)
    monkeypatch.setattr(_swept, "NARROW", narrow)
    for votes, ties in naive.tie_rich(1, 20, sizes=(3, 4, 5)):
        law, options = naive.joint_law(votes, ties, gamma=gamma), {"gamma": gamma, "ties": ties}
        assert ea.period_bias(votes, **options) == naive.bias(law)
        assert ea.period_covariance(votes, **options) == naive.covariance(law)
        for x in naive.image(law, lambda y: y[0]):
            assert ea.period_cdf(votes, 0, x, **options) == sum(
                w for y, w in law.items() if y[0] <= x
            )


def test_the_kernel_against_big_integers_over_many_chunks_and_parties(monkeypatch):
    rng = random.Random(2)
    monkeypatch.setattr(_swept, "_TERMS_PER_CHUNK", 1)
    for m in (4, 7, 20, 50):
        votes = rng.choices(range(1, 8000 // m), k=m)
        options = {
            "gamma": F(rng.randint(-30, 30), rng.choice([1, 10**30 + 1])),
            "ties": rng.choice(naive.TIES),
        }
        results = []
        for small in (0, 10**9):
            monkeypatch.setattr(_swept, "SMALL", small)
            results.append(
                [f(votes, **options) for f in (ea.period_variance, ea.period_quota_violation)]
            )
        assert results[0] == results[1]


def raw_sums(cycle, pairs, probes, start, stop):
    """What the kernel should add up, from real allocations in Python integers."""
    layout, m, L = _swept._Layout(cycle), cycle.m, cycle.L
    sums = [0] * (m + len(pairs) + len(probes))
    for n in range(start + 9 * L, stop + 9 * L):
        scaled = [n * v + whole for v, whole in zip(cycle.v, layout.wholes)]
        keys = [x % L * layout.c + rank for x, rank in zip(scaled, layout.ranks)]
        held = ea.apportion(cycle.v, n, gamma=cycle.parameter)
        for seats in held.outcomes():
            w = [s - x // L - layout.common for s, x in zip(seats, scaled)]
            terms = w + [layout.M * w[i] * w[j] - keys[i] * w[j] - keys[j] * w[i] for i, j in pairs]
            terms += [seats[i] * L - n * cycle.v[i] <= top for i, top in probes]
            sums = [a + F(b, held.count) for a, b in zip(sums, terms)]
    return dict(enumerate(sums))


@pytest.mark.parametrize("L", [2**30 - 1, 2**30, 2**31 + 1, 2**47 - 1, 2**60], ids=hex)
def test_both_sides_of_each_width(L):
    small = L // 5 | 1
    cycle = cycle_of((small, small, 1, L - 2 * small - 1), gamma=3)
    pairs = [(0, 0), (0, 1), (1, 3), (2, 3)] if L < 2**47 else []
    probes = [(0, 0), (2, -L), (3, L - 1), (3, -9 * L), (1, 9 * L)]
    layout = _swept._Layout(cycle)
    assert (layout.M, layout.chunk_size(len(pairs), len(probes)) > 0) == (L, True)
    for start in (0, L // 3, L - 300):
        fast = _swept._compiled_chunk(layout, pairs, probes, start, start + 300)
        assert fast == raw_sums(cycle, pairs, probes, start, start + 300)


@pytest.mark.parametrize(("L", "pairs"), [(2**60 + 1, 0), (2**47 + 1, 1)])
def test_what_does_not_fit_goes_to_big_integers(L, pairs):
    cycle = cycle_of((3, 5, 1, L - 9), gamma=1)
    assert _swept._Layout(cycle).chunk_size(pairs, 0) == 0
    houses = range(L - 20, L)
    totals = _swept._python_chunk(cycle, [], [], houses.start, houses.stop)
    assert (
        tuple(totals[i] / (20 * F(L)) for i in range(4))
        == ea.excess_table(cycle.v, houses, gamma=1).mean
    )


@pytest.mark.parametrize("method", [{"beta": F(1, 3)}, {"beta": 1}, {"gamma": 1}], ids=str)
@pytest.mark.parametrize(
    ("L", "fits"), [(1_518_000_001, True), (1_519_000_001, False), (10**30, False)]
)
def test_blocks_on_both_sides_of_int64(L, fits, method):
    cycle = cycle_of((L // 5, L // 5, 1, L - 2 * (L // 5) - 1), **method)
    assert blocks.fits(cycle) is fits
    sure, tied, _, extra = blocks.block(cycle, L - 40, L)
    for n in range(40):
        award = Award(sure[:, n].tolist(), tied[:, n].nonzero()[0].tolist(), int(extra[n]))
        assert tuple(award.expected()) == ea.apportion(cycle.v, L - 40 + n, **method).expected


def test_the_budget():
    with pytest.raises(ea.TooLargeError, match=r"L = 1,000,000,010 .*budget=1000000010"):
        ea.period_bias((10**9, 5, 3, 2), gamma=1)
    with pytest.raises(ea.TooLargeError):
        ea.period_bias(MEDIUM, gamma=1, budget=sum(MEDIUM) - 1)
    assert sum(ea.period_bias(MEDIUM, gamma=1, budget=sum(MEDIUM))) == 0


def test_the_census_is_within_the_default_budget():
    class Started(Exception):
        pass

    class Refusing(ThreadPoolExecutor):
        def submit(self, *_):
            raise Started

    for call in (ea.period_bias, ea.period_covariance, ea.period_quota_violation):
        with pytest.raises(Started), Refusing() as pool:
            call(ea.load_election("us-house-2020"), gamma=2, executor=pool)


def everything(executor, own):
    f, options = ea.functionals, {"executor": executor}
    return [
        ea.period_covariance(MEDIUM, "droop", **options),
        ea.period_quota_violation(MEDIUM, "dhondt", **options),
        ea.period_alliance(MEDIUM, [0, 1], "droop", **options),
        ea.period_alabama(MEDIUM, "hamilton", **options),
        ea.period_distribution((5000, 300, 41), f.max_excess, "dhondt", **options),
        ea.period_mean((50, 30, 41), own, "dhondt", **options),
        ea.period_bias_steps((7, 3, 1), "gamma", **options),
        ea.period_search(3, 14, ea.period, **options),
    ]


def test_threads_and_processes_give_identical_results(monkeypatch):
    own = ea.functionals.adams  # a process pool cannot take a lambda
    expected = everything(None, own)
    monkeypatch.setattr(_swept, "_TERMS_PER_CHUNK", 2**18)
    for pool in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, get_context("spawn"))):
        with pool:
            assert everything(pool, own) == expected


def test_dask_gives_identical_results(monkeypatch):
    distributed = pytest.importorskip("distributed")
    own = lambda excess, p: excess[0] > excess[1]  # noqa: E731
    expected = everything(None, own)
    monkeypatch.setattr(_swept, "_TERMS_PER_CHUNK", 2**18)
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **loopback
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert everything(client.get_executor(), own) == expected
        with pytest.raises(ZeroDivisionError):
            ea.period_mean((5, 3, 2), lambda x, p: 1 / x[0], beta=1, executor=client.get_executor())
        with pytest.raises(ea.InputError, match="get_executor"):
            ea.period_bias(MEDIUM, "droop", executor=client)


@pytest.mark.parametrize("failure", [RuntimeError, KeyboardInterrupt])
def test_a_failed_or_interrupted_chunk_stops_the_sweep(failure, monkeypatch):
    real, calls, threads = _swept._compiled_chunk, itertools.count(), threading.active_count()

    def flaky(*arguments):
        if next(calls) == 3:
            raise failure
        return real(*arguments)

    monkeypatch.setattr(_swept, "_compiled_chunk", flaky)
    monkeypatch.setattr(_swept, "_TERMS_PER_CHUNK", 1)
    with pytest.raises(failure):
        ea.period_bias((10**8, 5, 3, 1), gamma=1)
    assert next(calls) < 2000  # of about 100,000
    assert threading.active_count() <= threads


@pytest.mark.parametrize("method", [{"beta": F(1, 3)}, {"gamma": 1}], ids=str)
def test_a_block_far_past_its_own_period(method):
    cycle = cycle_of((10**8 + 7, 10**7, 3), **method)
    sure = blocks.block(cycle, 10**12, 10**12 + 2).sure
    assert tuple(sure[:, 1]) == ea.apportion(cycle.v, 10**12 + 1, **method).seats
