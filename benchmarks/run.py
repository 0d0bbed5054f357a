"""Speed and memory targets, as ratios measured in one run: python benchmarks/run.py"""

import tempfile

import allocation
import districts
import lattice
import many
import reader
import sweeps
import sympy
from harness import BUNDESTAG, best, duration, fresh, main, report, timed

import exactapp as ea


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
    for method in ("danish", "droop"):
        small, vast = best(
            [lambda x, n=n: ea.ranked_bias(20, x, seats=n) for n in (100, 10**12)], [method], 5
        )
        report(
            f"`ranked_bias`, {method}, 20 parties, 10^12 seats",
            f"{duration(vast)}; {vast / small:.1f}x the time for 100",
            "at most 5x",
            vast <= 5 * small,
        )
    timed("`verify`", lambda _: ea.verify(), [None])
    clock = "start = time.perf_counter()\n{}\nprint(time.perf_counter() - start)"
    report(
        "`import exactapp`",
        duration(
            min(
                fresh(clock.format("import exactapp"), PYTHONDONTWRITEBYTECODE="") for _ in range(5)
            )
        ),
    )
    first = "import exactapp\n" + clock.format(f"exactapp.period_bias({BUNDESTAG}, gamma=1)")
    with tempfile.TemporaryDirectory() as empty:
        for work in ("First sweep ever, with compilation", "First sweep in a later process"):
            report(work, duration(fresh(first, NUMBA_CACHE_DIR=empty)))


if __name__ == "__main__":
    topics = (allocation, sweeps, lattice, districts, many)
    main(*(part for topic in topics for part in topic.PARTS), reader.speed, the_rest)
