"""What the benchmarks share: inputs, clocks, and the table of results."""

import os
import platform
import random
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any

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


def fresh(code: str, **environment: str) -> float:
    """The number that some code prints in a new process."""
    command = [sys.executable, "-c", f"import time\n{code}"]
    return float(
        subprocess.check_output(command, env=os.environ | environment, stderr=subprocess.DEVNULL)
    )


def main(*parts: Callable[[], None]) -> None:
    for part in parts:
        part()
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Target | |\n|---|---|---|---|")
    for row in ROWS:
        print(f"| {' | '.join(row)} |")
