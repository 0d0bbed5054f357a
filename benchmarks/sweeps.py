"""Periods, beside a plain loop over the house sizes."""

from collections.abc import Callable
from typing import Any

from gmpy2 import mpq
from harness import BUNDESTAG, RNG, best, duration, elections, fresh, main, report, timed

import exactapp as ea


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


PARTS = (
    periods,
    growth,
)

if __name__ == "__main__":
    main(*PARTS)
