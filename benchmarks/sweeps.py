"""Periods and named house sizes, beside a plain loop over the house sizes."""

from collections.abc import Callable
from functools import cache, partial
from itertools import combinations_with_replacement
from operator import mul
from tempfile import TemporaryDirectory
from typing import Any

import sympy
from gmpy2 import mpq
from harness import BUNDESTAG, RNG, best, duration, elections, fresh, main, report, timed

import exactapp as ea

Allocator = Callable[[list[mpq], int], list[Any]]
# Linux only. getrusage would not do: its peak is inherited from this process.
PRINT_PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"


def linear(beta: mpq) -> Allocator:
    """A plain jump and step in mpq."""

    def allocate(p: list[mpq], seats: int) -> list[Any]:
        m = len(p)
        held = [(x * (seats + m * (beta - mpq(1, 2))) + 1 - beta) // 1 for x in p]
        while sum(held) < seats:
            held[min(range(m), key=lambda i: (held[i] + beta) / p[i])] += 1
        while sum(held) > seats:
            held[max(range(m), key=lambda i: (held[i] - 1 + beta) / p[i])] -= 1
        return held

    return allocate


def droop(p: list[mpq], seats: int) -> list[Any]:
    quotas = [x * (seats + 1) for x in p]
    held = [q // 1 for q in quotas]
    for i in sorted(range(len(p)), key=lambda i: held[i] - quotas[i])[: seats - sum(held)]:
        held[i] += 1
    return held


@cache
def loop(allocate: Allocator, terms: Callable[[list[mpq]], list[Any]]) -> float:
    """A plain mpq loop over the period, extrapolated from 20,000 house sizes. It ignores ties."""
    total = sum(BUNDESTAG)
    p = [mpq(v, total) for v in BUNDESTAG]

    def run(start: int) -> None:
        sums = terms([mpq(0)] * len(p))
        for seats in range(start, start + 20_000):
            excess = [s - seats * x for s, x in zip(allocate(p, seats), p)]
            sums = [a + b for a, b in zip(sums, terms(excess))]

    return best([run], [total // 3], 3)[0] * total / 20_000


def against_loop(
    work: str, call: Callable[[Any], Any], plain: float, target: int, count: int = 5
) -> None:
    ours = best([call], elections(count), 3)[0]
    measured = f"{duration(ours)}; {plain / ours:,.0f}x as fast as the loop"
    report(work, measured, f"{target:,}x", plain / ours >= target)


def statistics() -> None:
    """Each is set against the loop for the bias alone, which is the least that it would cost."""
    calls: dict[str, Callable[[Any, str], Any]] = {
        "`period_alliance`": lambda v, method: ea.period_alliance(v, [1, 4], method),
        "`period_alabama`": ea.period_alabama,
        "`period_quota_violation`": ea.period_quota_violation,
        "`period_cdf`": lambda v, method: ea.period_cdf(v, 1, "1/4", method),
    }
    for name in ea.functionals.__all__:
        of = getattr(ea.functionals, name)
        calls[f"`period_mean`, `{name}`"] = lambda v, method, of=of: ea.period_mean(v, of, method)
    for method, allocate in (("dhondt", linear(mpq(1))), ("droop", droop)):
        for work, call in calls.items():
            ours = partial(call, method=method)
            against_loop(f"{work}, {method}", ours, loop(allocate, list), 300, 1)


def houses() -> None:
    f, million = ea.functionals, range(100, 10**6 + 100)
    states = ea.qualified(ea.load_election("us-house-2020"), 0)
    for work, call in {
        "`house_bias`, droop": lambda v: ea.house_bias(v, million, "droop"),
        "`house_alliance`, dhondt": lambda v: ea.house_alliance(v, million, [1, 4], "dhondt"),
        "`house_alabama`, hamilton": lambda v: ea.house_alabama(v, million, "hamilton"),
        "`house_covariance`, droop": lambda v: ea.house_covariance(v, million, "droop"),
        "`house_mean`, `max_excess`, dhondt": lambda v: ea.house_mean(
            v, million, f.max_excess, "dhondt"
        ),
        "`house_bias`, droop, 50 US states": lambda _: ea.house_bias(states, million, "droop"),
    }.items():
        timed(f"{work}; 10^6 sizes", call, elections(1), 2)
    for work, call in {
        "`house_bias`, huntington-hill": lambda v: ea.house_bias(v, million, "huntington-hill"),
        "`house_bias`, hamilton, with a cap": lambda v: ea.house_bias(
            v, million, "hamilton", max_seats={1: 96}
        ),
        "`house_mean`, `gallagher`, dhondt": lambda v: ea.house_mean(
            v, million, f.gallagher, "dhondt"
        ),
    }.items():
        timed(f"{work}; 10^6 sizes, in Python", call, elections(1))


def _gallagher_by_sympy(votes: list[int], seats: int) -> sympy.Expr:
    squares = ea.functionals.least_squares(ea.apportion(votes, seats, "dhondt"))
    return sympy.sqrt(squares / (2 * seats**2))


def long_sums() -> None:
    """Each is set against the plain way to do its main work."""
    votes, sizes = [RNG.randrange(10**3, 10**6) for _ in range(500)], range(1, 100)
    seats = [[RNG.randrange(3) for _ in sizes] for _ in votes]
    ours, products = best(
        [
            lambda v: ea.house_covariance(v, sizes, "dhondt"),
            lambda _: [sum(map(mul, *x)) for x in combinations_with_replacement(seats, 2)],
        ],
        [votes],
        2,
    )
    work = "`house_covariance`, 500 parties, 99 sizes, against its products of seats alone"
    report(work, f"{duration(ours)}, {ours / products:.1f}x", "at most 5x", ours <= 5 * products)
    gallagher, houses = ea.functionals.gallagher, range(1, 20_001)
    ours, singly = best(
        [
            lambda v: ea.house_mean(v, houses, gallagher, "dhondt"),
            lambda v: [_gallagher_by_sympy(v, size) for size in houses[::20]],
        ],
        elections(1),
        1,
    )
    work = "`house_mean`, `gallagher`, 20,000 sizes, exact, against SymPy's root at each size"
    speed = 20 * singly / ours
    report(work, f"{duration(ours)}, {speed:.0f}x as fast", "at least 10x", speed >= 10)


def settling() -> None:
    for method in ("dhondt", "sainte-lague", "hamilton", "droop"):
        (seconds,) = best([partial(ea.settling_size, method=method)], [BUNDESTAG], 2)
        report(f"`settling_size`, {method}, Bundestag", duration(seconds), "under 1 s", seconds < 1)
    vast = elections(1, 10**22)
    timed("`settling_size`, dhondt, L = 10^30", partial(ea.settling_size, method="dhondt"), vast)
    for digits in (6, 30):
        call = partial(ea.house_bias, seats=range(1, 10**digits), method="dhondt")
        timed(f"`house_bias`, dhondt, L = 10^30; 10^{digits} sizes", call, vast, 3)


def first_calls() -> None:
    """With an empty cache. The period is short, so that this is nearly all compilation."""
    votes = [v // 100 for v in BUNDESTAG]
    for work, call in {
        "`period_bias`, droop": "period_bias({}, 'droop')",
        "`period_covariance`, droop": "period_covariance({}, 'droop')",
        "`period_mean`, `gallagher`, droop": "period_mean({}, ea.functionals.gallagher, 'droop')",
        "`period_alliance`, dhondt": "period_alliance({}, [1, 4], 'dhondt')",
        "`period_alliance`, droop": "period_alliance({}, [1, 4], 'droop')",
    }.items():
        code = f"import exactapp as ea\nstart = time.process_time()\nea.{call.format(votes)}\n"
        with TemporaryDirectory() as empty:
            seconds = fresh(code + "print(time.process_time() - start)", NUMBA_CACHE_DIR=empty)
        report(f"First call ever of {work}", duration(seconds), "under 10 s", seconds < 10)


def memory() -> None:
    for call in (
        "running_mean(range(1, 1001), 10_000, 'dhondt')",
        "period_alabama([1 + k % 30 for k in range(3000)], gamma=0)",
    ):
        used = fresh(f"import exactapp\nexactapp.{call}\n{PRINT_PEAK}") / 1024
        report(f"Peak memory of `{call}`", f"{used:.0f} MiB", "under 500 MiB", used < 500)


def periods() -> None:
    def products(x: list[mpq]) -> list[Any]:
        return x + [a * b for i, a in enumerate(x) for b in x[i:]]

    def violations(x: list[mpq]) -> list[Any]:
        return [a <= -1 for a in x] + [a >= 1 for a in x]

    for call, method, allocate, terms, target in (
        (ea.period_bias, "danish", linear(mpq(1, 3)), list, 10**6),
        (ea.period_bias, "droop", droop, list, 1000),
        (ea.period_covariance, "droop", droop, products, 300),
        (ea.period_quota_violation, "imperiali-quota", droop, violations, 300),
    ):
        ours = partial(call, method=method)
        against_loop(f"`{call.__name__}`, {method}", ours, loop(allocate, terms), target)
    for call in ("period_bias", "period_covariance", "period_quota_violation"):
        code = f"import exactapp\nexactapp.{call}({{}}, gamma=3)\n"
        code += PRINT_PEAK
        fresh(code.format(elections(1)[0]))  # fills the cache, as compiling takes memory too
        small, large = (fresh(code.format(elections(1, scale)[0])) for scale in (1, 10))
        report(
            f"Peak memory of `{call}` at 10x the period",
            f"{large / 1024:.0f} MiB; {large / small:.2f}x",
            "flat",
            large < 1.05 * small,
        )
    timed(
        "`period_bias`, droop, 50 US states",
        lambda v: ea.period_bias(v, "droop"),
        [ea.load_election("us-house-2020")],
    )


def growth() -> None:
    def series(work: str, call: Any, method: str, shapes: list[tuple[int, int]]) -> list[float]:
        times = []
        for m, digits in shapes:
            inputs = [
                [RNG.randrange(10 ** (digits - 1), 10**digits) for _ in range(m)] for _ in range(3)
            ]
            times += best([lambda v: call(v, method)], inputs, 2)
        report(work, ", ".join(map(duration, times)))
        return times

    name = "`period_covariance`, danish"
    first = series(
        f"{name}, m = 8; 30, 60, 120 digits",
        ea.period_covariance,
        "danish",
        [(8, 30), (8, 60), (8, 120)],
    )[0]
    report(f"{name}, m = 8; 30 digits", duration(first), "under 0.1 s", first < 0.1)
    series(
        f"{name}, m = 4, 8, 16; 30 digits",
        ea.period_covariance,
        "danish",
        [(4, 30), (8, 30), (16, 30)],
    )
    name = "`period_bias`, droop"
    series(
        f"{name}, m = 3; 30, 60, 120 digits", ea.period_bias, "droop", [(3, 30), (3, 60), (3, 120)]
    )
    series(f"{name}, m = 7; 6, 7, 8 digits", ea.period_bias, "droop", [(7, 6), (7, 7), (7, 8)])
    series(f"{name}, m = 7, 14, 28; 6 digits", ea.period_bias, "droop", [(7, 6), (14, 6), (28, 6)])


PARTS = (
    periods,
    statistics,
    houses,
    long_sums,
    settling,
    memory,
    first_calls,
    growth,
)

if __name__ == "__main__":
    main(*PARTS)
