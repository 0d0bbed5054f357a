"""The compiled engine against its plain twin, and the twin against the definition."""

import itertools
import math
import random
from fractions import Fraction as F

import numpy as np
import pytest
import sympy
from gmpy2 import mpq

import exactapp as ea
from exactapp import functionals as f
from exactapp._allocation.award import Award
from exactapp._allocation.measures import View
from exactapp._sweep import layout as bounds
from exactapp._sweep.compiled import fits, jit, remainders, walk
from exactapp._sweep.compiled.lanes import advance
from exactapp._sweep.cycle import Cycle, read_cycle, same_step
from exactapp._sweep.fits import Roots, Total
from exactapp._sweep.formulas import formula
from exactapp._sweep.gains import Elections, Gains
from exactapp._sweep.layout import INT64, LANES, Layout
from exactapp._sweep.losses import Losses
from exactapp._sweep.moments import Moments
from exactapp._sweep.tails import Below, Probe
from exactapp._sweep.twin import cycle_awards

import naive

METHODS = [{"beta": F(b)} for b in ("1", "1/2", "-7/3")]
METHODS += [{"gamma": F(g)} for g in ("0", "1", "-7/3")]
LINEAR = (f.loosemore_hanby, f.max_excess, f.max_abs_excess, f.jefferson, f.adams)

next_block = jit.kernel(lambda state: advance(state))


def cycle_of(votes, ties="lottery", beta=None, gamma=None):
    return read_cycle(votes, None, beta, gamma, ties)[1]


def compiled_awards(cycle, sizes):
    layout = Layout(cycle, sizes.step)
    assert layout.fits
    state = walk.start(layout, sizes)
    block = state.block
    for done in range(0, len(sizes), LANES):
        for lane in range(next_block(state)):
            parties = zip(block.excess[:, lane].tolist(), layout.base, cycle.v)
            sure = [F(y + base + sizes[done + lane] * v, cycle.L) for y, base, v in parties]
            if block.size[lane] == 1:
                yield Award(sure)
            else:
                tied = np.flatnonzero(block.tied[lane]).tolist()
                assert len(tied) == block.size[lane]
                yield Award(sure, tied, block.extra[lane])


def assert_same_allocations(cycle, sizes):
    plain = cycle_awards(cycle, sizes)
    for a, b in zip(compiled_awards(cycle, sizes), plain, strict=True):
        assert (a.sure, list(a.tied), a.extra) == (list(b.sure), list(b.tied), b.extra)


def nonzero(sums):
    return {key: value for key, value in sums.items() if value}


def assert_same_sums(statistic, cycle, sizes):
    layout = Layout(cycle, sizes.step)
    assert layout.fits and statistic.capacity(layout) >= len(sizes)
    assert nonzero(statistic.compiled(layout, sizes)) == nonzero(statistic.plain(cycle, sizes))


def view_of(cycle):
    return View([mpq(v, cycle.L) for v in cycle.v])


def gains(cycle):
    """The first two parties are allies."""
    v, family = list(map(mpq, cycle.v)), cycle.family
    merged, inner = (Cycle.of(x, family, "lottery") for x in ([v[0] + v[1], *v[2:]], v[:2]))
    return Gains([[0, 1], *([i] for i in range(2, cycle.m))], 0, Elections(merged, inner))


def probes(cycle):
    points = [mpq(x) for x in (-(10**30), -1, 0, "1/3", 10**30)]
    return Below([Probe(i, x, strict) for i in (0, 2) for x in points for strict in (False, True)])


def everything(cycle, step=1):
    yield from (Moments(), Moments([(0, 0), (0, 1), (1, 2), (2, 2)]), probes(cycle))
    yield from (Total(measure, view_of(cycle)) for measure in LINEAR)
    yield Roots(f.gallagher, view_of(cycle))
    if step == 1:
        yield gains(cycle)
        if cycle.quota:
            yield Losses(range(cycle.m))


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS, ids=str)
def test_the_twin_against_the_definition(method):
    for votes, ties in naive.tie_rich(1, 15):
        late = naive.late_period(votes, **method)
        for sizes in (late, late[::7]):
            for size, award in zip(sizes, cycle_awards(cycle_of(votes, ties, **method), sizes)):
                valid = naive.outcomes(votes, size, ties, **method)
                assert sorted(map(tuple, award.outcomes())) == sorted(valid)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS, ids=str)
def test_the_allocations_with_their_ties(method):
    rng = random.Random(1)
    for votes, ties in [((1,), "first"), *naive.tie_rich(2, 14, sizes=(2, 3, 5, 8, 9, 20))]:
        step, start = rng.choice([1, 1, 2, 9, 10**25 + 1]), rng.choice([0, -50, 10**30])
        sizes = range(start, start + step * (LANES + 40), step)
        assert_same_allocations(cycle_of(votes, ties, **method), sizes)


@pytest.mark.slow
@pytest.mark.parametrize("ties", naive.TIES)
@pytest.mark.parametrize("m", [6, 11])
def test_close_calls(m, ties):
    """Near N = 0 the small parties share one coarse remainder, and some a whole one."""
    votes = [10**8 + 7, *random.Random(m).choices(range(1, 6), k=m - 1)]
    for gamma in (1, F(5, 2), F(m - 1, 1), F(1, 10**30 + 1)):
        assert_same_allocations(cycle_of(votes, ties, gamma=gamma), range(-20, 40))
    votes = [10**8 + k // 2 for k in range(m - 1)] + [10**8 + 9]
    assert_same_allocations(cycle_of(votes, ties, gamma=1), range(300))


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS, ids=str)
def test_each_sum(method):
    rng = random.Random(3)
    for n, (votes, ties) in enumerate(naive.tie_rich(3, 5, sizes=(3, 4, 6, 9))):
        cycle, step = cycle_of(votes, ties, **method), 1 if n else 11
        start, count = rng.randrange(-50, 50), LANES + 9 if n == 1 else 60
        for statistic in everything(cycle, step):
            assert_same_sums(statistic, cycle, range(start, start + step * count, step))


@pytest.mark.slow
def test_a_tie_with_more_outcomes_than_lanes_goes_to_the_twin():
    cycle = cycle_of([1, 2] * 7, beta=1)
    _, left = fits.total(Layout(cycle), range(21), formula(f.max_excess, Layout(cycle)))
    assert left == [n for n in range(7, 21) if math.comb(14, n - 7) > LANES]
    assert_same_sums(Total(f.max_excess, view_of(cycle)), cycle, range(21))
    assert_same_sums(Roots(f.gallagher, view_of(cycle)), cycle, range(21))
    with pytest.raises(ea.TooLargeError, match="vast ties"):
        ea.period_mean([10**7, 2 * 10**7] * 10 + [1], f.max_excess, "dhondt")


def with_span(span, quota):
    """Four parties, of which two are equal and one is tiny, with this span or one less."""
    if quota:
        L = span // 2
        return cycle_of((L // 5, L // 5, 1, L - 2 * (L // 5) - 1), gamma=3)
    small = span // 40
    large, rest = divmod(span - 2 - 2 * small - 1, 5)
    return cycle_of((small + rest // 2, small + rest // 2, 1, large), beta=1)


def edge(holds, quota):
    """The cycle with about the largest span for which this holds, and one just past it."""
    low, high = 1000, 2**70
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(Layout(with_span(middle, quota))) else (low, middle)
    return with_span(low, quota), with_span(high, quota)


def stretches(cycle, count):
    return [range(start, start + count) for start in (-count // 2, cycle.L // 3)]


@pytest.mark.slow
@pytest.mark.parametrize("quota", [False, True], ids=["divisor", "quota"])
def test_both_sides_of_32_bits(quota):
    narrow, wide = edge(lambda layout: layout.narrow, quota)
    assert 2**31 - 4 <= Layout(narrow).span < 2**31 <= Layout(wide).span
    for cycle in (narrow, wide):
        for sizes in stretches(cycle, 40):
            assert_same_allocations(cycle, sizes)
            for statistic in everything(cycle):
                if not isinstance(statistic, Roots):
                    assert_same_sums(statistic, cycle, sizes)


@pytest.mark.slow
@pytest.mark.parametrize("quota", [False, True], ids=["divisor", "quota"])
def test_both_sides_of_64_bits(quota):
    largest, past = edge(lambda layout: layout.fits, quota)
    assert bounds.WIDE - 3 <= Layout(largest).span <= bounds.WIDE < Layout(past).span
    for sizes in stretches(largest, 40):
        assert_same_allocations(largest, sizes)
    assert_same_allocations(largest, range(0, 10**30, 10**28 + 1))


@pytest.mark.slow
@pytest.mark.parametrize("quota", [False, True], ids=["divisor", "quota"])
@pytest.mark.parametrize("k", range(10))
def test_each_sum_at_the_largest_period_that_it_takes(k, quota):
    def statistic(cycle):
        return list(everything(cycle))[k]

    def takes(layout):
        return layout.fits and statistic(layout.cycle).capacity(layout) >= LANES

    cycle, _ = edge(takes, quota)
    sizes = range(-LANES // 2, LANES // 2)
    if isinstance(roots := statistic(cycle), Roots):
        fast, fine = roots.compiled(Layout(cycle), sizes), roots.plain(cycle, sizes)
        assert fast["low"] < fine["low"] < fine["high"] < fast["high"] < fast["low"] + 1e-4
    else:
        assert_same_sums(statistic(cycle), cycle, sizes)


@pytest.mark.slow
@pytest.mark.parametrize("step", [1, 1000])
def test_the_largest_denominator_of_beta(step):
    def cycle(n):
        return cycle_of(
            (n, n, 1, n - 7), beta=F(10**40 + 1, 7 * 10**40 + 3) ** 2 + F(314159, 10**21)
        )

    low, high = 10, 2**40
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if Layout(cycle(middle), step).fits else (low, middle)
    assert Layout(cycle(low), step).beta.denominator * low * (2 if step == 1 else 10) > INT64 // 3
    for start in (-20 * step, low):
        assert_same_allocations(cycle(low), range(start, start + 60 * step, step))


@pytest.mark.slow
@pytest.mark.parametrize("method", [{"beta": 10**30}, {"gamma": -(10**30)}], ids=str)
def test_the_size_of_the_parameter_never_reaches_the_engine(method):
    cycle = cycle_of((20000, 10000, 70001), **method)
    for statistic in (Moments([(0, 1)]), gains(cycle)):
        assert_same_sums(statistic, cycle, range(100))
    assert Total(f.max_excess, view_of(cycle)).capacity(Layout(cycle)) == 0


@pytest.mark.slow
def test_the_most_parties():
    votes = [1 + k % 30 for k in range(bounds.MOST_PARTIES)]
    assert_same_allocations(cycle_of(votes, gamma=1), range(-3, 3))
    assert_same_allocations(cycle_of(votes, beta=1), range(-3, 3))
    assert not Layout(cycle_of([*votes, 1], gamma=1)).fits


def test_a_fraction_in_the_same_step():
    rng = random.Random(4)
    for _ in range(300):
        x, order = mpq(rng.randint(-999, 999), rng.randint(1, 200)), rng.randint(1, 30)
        twin = same_step(x, order)
        assert twin.denominator <= 2 * order
        for d in range(1, order + 1):
            assert (twin * d // 1, -twin * d // 1) == (x * d // 1, -x * d // 1)
    assert same_step(sympy.pi, 7) == F(25, 8)
    assert same_step((1 + sympy.sqrt(2)) ** 2 - sympy.sqrt(8), 5) == 3


def test_the_integer_root():
    root = jit.kernel(lambda x: fits.integer_root(x))
    for n in (0, 1, 2, 94_906_267, 2**30 + 1, 2**31 - 1):
        for x in (n * n, n * n + 2 * n, max(n * n - 1, 0)):
            assert root(x) == math.isqrt(x)


@pytest.mark.parametrize("m", range(1, 13))
def test_the_network_sorts_every_vector_of_zeros_and_ones(m):
    network = walk.sorting_network(m).tolist()
    for bits in map(list, itertools.product((0, 1), repeat=m)):
        for i, j in network:
            bits[i], bits[j] = max(bits[i], bits[j]), min(bits[i], bits[j])
        assert bits == sorted(bits, reverse=True)


def test_so_does_the_network_in_registers():
    find = jit.kernel(lambda coarse, cuts: remainders._find_cuts_of_few(coarse, cuts))
    coarse, cuts = walk.room(8, np.int16), walk.room(4, np.int16)
    coarse[:, :256] = np.array(list(itertools.product((0, 1), repeat=8))).T
    for left in range(8):
        cuts[remainders._LEFT] = left
        find(coarse, cuts)
        assert (cuts[remainders._CUT] == (coarse.sum(axis=0) > left)).all()
