"""Speed and memory targets, as ratios measured in one run: python benchmarks/run.py"""

import os
import platform
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from typing import Any

import apportionment.methods
import sympy
import voting.apportionment
from gmpy2 import mpq

import exactapp as ea

RNG = random.Random(1)
BUNDESTAG = list(ea.load_election("de-bundestag-2025").values())
ROWS: list[tuple[str, str, str, str]] = []


def elections(count: int, scale: int = 1) -> list[list[int]]:
    """The Bundestag votes of 2025, each count moved by up to 2%, with no common factor."""
    found: list[list[int]] = []
    while len(found) < count:
        votes = [v * scale + RNG.randint(-v * scale // 50, v * scale // 50) for v in BUNDESTAG]
        if ea.period(votes) == sum(votes):
            found.append(votes)
    return found


def best(calls: Sequence[Callable[[Any], Any]], inputs: Sequence[Any], rounds: int) -> list[float]:
    """Mean seconds per input for each call, in its best round. The calls take turns."""
    times = [float("inf")] * len(calls)
    for _ in range(rounds):
        for k, call in enumerate(calls):
            start = time.perf_counter()
            for x in inputs:
                call(x)
            times[k] = min(times[k], (time.perf_counter() - start) / len(inputs))
    return times


def duration(seconds: float) -> str:
    unit, scale = next(x for x in (("s", 1), ("ms", 1e3), ("µs", 1e6)) if seconds * x[1] >= 1)
    return f"{seconds * scale:.3g} {unit}"


def report(work: str, measured: str, target: str = "", met: bool | None = None) -> None:
    ROWS.append((work, measured, target, {True: "met", False: "MISSED", None: ""}[met]))


def timed(work: str, call: Callable[[Any], Any], inputs: Sequence[Any], rounds: int = 1) -> None:
    report(work, duration(best([call], inputs, rounds)[0]))


def danish(p: list[mpq], seats: int) -> list[Any]:
    """A plain jump and step in mpq."""
    beta, m = mpq(1, 3), len(p)
    held = [(x * (seats + m * (beta - mpq(1, 2))) + 1 - beta) // 1 for x in p]
    while sum(held) < seats:
        held[min(range(m), key=lambda i: (held[i] + beta) / p[i])] += 1
    while sum(held) > seats:
        held[max(range(m), key=lambda i: (held[i] - 1 + beta) / p[i])] -= 1
    return held


def droop(p: list[mpq], seats: int) -> list[Any]:
    quotas = [x * (seats + 1) for x in p]
    held = [q // 1 for q in quotas]
    for i in sorted(range(len(p)), key=lambda i: held[i] - quotas[i])[: seats - sum(held)]:
        held[i] += 1
    return held


def loop(allocate: Callable[..., Any], terms: Callable[[list[mpq]], list[Any]]) -> float:
    """A plain mpq loop over the period, extrapolated from 20,000 house sizes. It ignores ties."""
    total = sum(BUNDESTAG)
    p = [mpq(v, total) for v in BUNDESTAG]

    def run(start: int) -> None:
        sums = terms([mpq(0)] * len(p))
        for seats in range(start, start + 20_000):
            excess = [s - seats * x for s, x in zip(allocate(p, seats), p)]
            sums = [a + b for a, b in zip(sums, terms(excess))]

    return best([run], [total // 3], 3)[0] * total / 20_000


def fresh(code: str, **environment: str) -> float:
    """The number that some code prints in a new process."""
    command = [sys.executable, "-c", f"import time\n{code}"]
    return float(
        subprocess.check_output(command, env=os.environ | environment, stderr=subprocess.DEVNULL)
    )


def one_house() -> None:
    ours, vast, fractions, floats = best(
        [
            lambda v: ea.apportion(v, 598, method="sainte-lague").seats,
            lambda v: ea.apportion(v, 10**18, method="sainte-lague").seats,
            lambda v: apportionment.methods.compute("saintelague", v, 598),
            lambda v: voting.apportionment.sainte_lague(v, 598),
        ],
        elections(500),
        15,
    )
    name = "Sainte-Laguë, 598 seats"
    report(
        name,
        f"{duration(ours)}; {fractions / ours:.0f}x as fast as `apportionment`",
        "5x",
        fractions >= 5 * ours,
    )
    report(name, f"{ours / floats:.2f}x the time of `voting`", "at most 2x", ours <= 2 * floats)
    report(
        "The same, 10^18 seats",
        f"{vast / ours:.2f}x the time for 598",
        "at most 3x",
        vast <= 3 * ours,
    )
    crowds = [[RNG.randrange(1, 10**6) for _ in range(1000)] for _ in range(20)]
    timed(
        "Sainte-Laguë, 1,000 parties, 5,000 seats",
        lambda v: ea.apportion(v, 5000, "webster").expected,
        crowds,
        3,
    )
    timed(
        "A tie of 1,000 parties for 500 seats",
        lambda v: ea.apportion(v, 500, "webster").count,
        [[1] * 1000],
        3,
    )


def periods() -> None:
    def products(x: list[mpq]) -> list[Any]:
        return x + [a * b for i, a in enumerate(x) for b in x[i:]]

    def violations(x: list[mpq]) -> list[Any]:
        return [a <= -1 for a in x] + [a >= 1 for a in x]

    for call, method, allocate, terms, target in (
        (ea.period_bias, "danish", danish, list, 10**6),
        (ea.period_bias, "droop", droop, list, 1000),
        (ea.period_covariance, "droop", droop, products, 300),
        (ea.period_quota_violation, "droop", droop, violations, 300),
        (ea.period_quota_violation, "imperiali-quota", droop, violations, 300),
    ):
        ours = best([lambda v, f=call, x=method: f(v, x)], elections(5), 3)[0]
        ratio = loop(allocate, terms) / ours
        measured = f"{duration(ours)}; {ratio:,.0f}x as fast as the loop"
        report(f"`{call.__name__}`, {method}", measured, f"{target:,}x", ratio >= target)
    for call in ("period_bias", "period_covariance", "period_quota_violation"):
        code = f"import exactapp\nexactapp.{call}({{}}, gamma=3)\n"
        # Linux only. getrusage would not do: its peak is inherited from this process.
        code += "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
        small, large = (fresh(code.format(elections(1, scale)[0])) for scale in (1, 10))
        report(
            f"Peak memory of `{call}` at 10x the period",
            f"{large / 1024:.0f} MiB; {large / small:.2f}x",
            "flat",
            large < 1.05 * small,
        )
    timed(
        "`period_quota_violation`, dhondt",
        lambda v: ea.period_quota_violation(v, "dhondt"),
        elections(1),
    )
    timed(
        "`period_alliance`, dhondt", lambda v: ea.period_alliance(v, [1, 4], "dhondt"), elections(1)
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


def the_rest() -> None:
    roots = [sympy.sqrt(n) for n in (2, 3, 5)]
    for method in ("dhondt", "droop"):
        timed(
            f"`running_mean`, {method}, 3 irrational shares, 10^5 sizes",
            lambda x: ea.running_mean(roots, 10**5, x),
            [method],
        )
    us = ea.load_election("us-house-2020")
    timed(
        "A limit law and a 50-digit quantile, 50 parties",
        lambda v: ea.limit_distribution(v, 0, "dhondt").quantile("0.99", 50),
        [us],
        2,
    )
    timed("`verify`", lambda _: ea.verify(), [None])
    clock = "start = time.perf_counter()\n{}\nprint(time.perf_counter() - start)"
    report(
        "`import exactapp`", duration(min(fresh(clock.format("import exactapp")) for _ in range(5)))
    )
    first = "import exactapp\n" + clock.format(f"exactapp.period_bias({BUNDESTAG}, gamma=1)")
    with tempfile.TemporaryDirectory() as empty:
        for work in ("First sweep ever, with compilation", "First sweep in a later process"):
            report(work, duration(fresh(first, NUMBA_CACHE_DIR=empty)))


if __name__ == "__main__":
    for part in (one_house, periods, growth, the_rest):
        part()
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Target | |\n|---|---|---|---|")
    for row in ROWS:
        print(f"| {' | '.join(row)} |")
