"""Counting lattice points for Droop's period bias, beside LattE and the sweep.

LattE comes with: python -m pip install passagemath-latte-4ti2 passagemath-cddlib
"""

import math
import os
import shutil
import subprocess
import tempfile
from functools import partial
from importlib import metadata
from itertools import combinations
from pathlib import Path

from flint import fmpz_mat
from gmpy2 import mpq
from harness import RNG, best, duration, main, report, timed

import exactapp as ea
from exactapp._sweep.cycle import Cycle
from exactapp._sweep.runner import Runner
from exactapp.periodicity import _counting, _swept

LATTE_OPTIONS = ("--irrational-all-primal", "--exponential", "--maxdet=1000")


def random_votes(m: int, digits: int, count: int) -> list[list[int]]:
    """Votes with a period just over 10^digits, in which Hamilton ties only at N = 0."""
    found: list[list[int]] = []
    while len(found) < count:
        L = 10**digits + RNG.randrange(10 ** (digits - 2))
        cuts = sorted(RNG.randrange(L) for _ in range(m - 1))
        votes = [b - a for a, b in zip([0, *cuts], [*cuts, L])]
        if all(math.gcd(a - b, L) == 1 for a, b in combinations(votes, 2)):
            found.append(votes)
    return found


def find_latte() -> Path | None:
    """LattE's ``count``, from its package or else on the PATH."""
    try:
        files = metadata.files("passagemath-latte-4ti2") or []
    except metadata.PackageNotFoundError:
        files = []
    packaged = (str(file.locate()) for file in files if file.parts[-2:] == ("bin", "count"))
    found = next(packaged, None) or shutil.which("count")
    return Path(found) if found else None


def last_seat_cube(votes: list[int], i: int) -> str:
    """The cube of party i's last seats under Hamilton, in a reduced basis, as LattE reads it."""
    m, L = len(votes), sum(votes)
    gaps = [count - votes[i] for k, count in enumerate(votes) if k != i]
    steps = [[L * ((k == 0) - (k == j)) for k in range(m - 1)] for j in range(1, m - 1)]
    generators = [[gaps[0] - L, *gaps[1:]], [m * L] + [0] * (m - 2), *steps]
    basis = fmpz_mat(fmpz_mat(generators).hnf().tolist()[:-1]).lll()
    rows = []
    for column in basis.transpose().tolist():
        rows += [[0, *column], [L - 1, *(-x for x in column)]]
    return "\n".join(" ".join(map(str, row)) for row in [[len(rows), m], *rows]) + "\n"


def latte_bias(program: Path, votes: list[int]) -> tuple[mpq, ...]:
    """By the last-seat identity. As in our count, one party follows from the others."""
    m, L, biases = len(votes), sum(votes), []
    with_helpers = os.environ | {"PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}"}
    for i in range(m - 1):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "cube").write_text(last_seat_cube(votes, i))
            command = [str(program), *LATTE_OPTIONS, "cube"]
            subprocess.run(command, cwd=folder, env=with_helpers, check=True, capture_output=True)
            points = int(Path(folder, "numOfLatticePoints").read_text())
        biases.append((votes[i] - (points - 1 + mpq(1, m))) / L)  # the tie at N = 0 weighs 1/m
    return (*biases, -sum(biases))


def droop(votes: list[int]) -> ea.results.PartyValues:
    return ea.period_bias(votes, "droop")


def cycle_of(votes: list[int]) -> Cycle:
    return Cycle(tuple(votes), True, mpq(1), (0,) * len(votes))


def seconds_per_size(m: int) -> float:
    """Of the sweep, at a period short enough for its quickest lanes."""

    def sweep(votes: list[int]) -> None:
        _swept.quota_means(cycle_of(votes), Runner(), "")

    return best([sweep], random_votes(m, 8, 2), 3)[0] / 10**8


def beside_latte() -> None:
    work, program = "`period_bias`, droop, 4 parties, L = 10^12", find_latte()
    if program is None:
        report(work, "not measured: install passagemath-latte-4ti2 and passagemath-cddlib", "5x")
        return

    def checked(votes: list[int]) -> None:
        if latte_bias(program, votes) != expected[tuple(votes)]:
            raise SystemExit(f"LattE disagrees for the votes {votes}")

    inputs = random_votes(4, 12, 3)
    expected = {tuple(votes): droop(votes) for votes in inputs}
    ours, theirs = best([droop, checked], inputs, 2)
    measured = f"{duration(ours)}; {theirs / ours:,.0f}x as fast as LattE, with equal results"
    report(work, measured, "5x", theirs >= 5 * ours)


def longer_periods() -> None:
    short, long = random_votes(4, 12, 8), random_votes(4, 30, 8)
    at_12, at_30 = best([lambda k: droop(short[k]), lambda k: droop(long[k])], range(8), 2)
    report(
        "`period_bias`, droop, 4 parties, L = 10^30",
        f"{duration(at_30)}; {at_30 / at_12:.1f}x the time at 10^12",
        "at most 15x",
        at_30 <= 15 * at_12,
    )
    ours = best([droop], random_votes(5, 12, 3), 2)[0]
    ratio = seconds_per_size(5) * 10**12 / ours
    measured = f"{duration(ours)}; {ratio:,.0f}x as fast as the sweep (extrapolated)"
    report("`period_bias`, droop, 5 parties, L = 10^12", measured, "50x", ratio >= 50)


def overtaking() -> None:
    """The ratio of the two times is interpolated between powers of ten, on a logarithmic scale."""
    for m in (6, 7):
        per_size, digits, lags = seconds_per_size(m), 6, []
        while len(lags) < 2 or lags[-1] > 0:
            digits += 1
            inputs = [cycle_of(votes) for votes in random_votes(m, digits, 1)]
            count = best([partial(_counting.bias, runner=Runner())], inputs, 1)[0]
            lags.append(math.log10(count / (per_size * 10**digits)))
        crossing = digits + lags[-1] / (lags[-2] - lags[-1])
        report(
            f"`period_bias`, droop, {m} parties: where the count overtakes the sweep",
            f"L = 10^{crossing:.1f}, at {duration(per_size * 10**crossing)}",
        )


def three_parties() -> None:
    for call, method in (
        (ea.period_covariance, "droop"),
        (ea.period_quota_violation, "imperiali-quota"),
        (ea.period_quota_violation, "dhondt"),
    ):
        work = f"`{call.__name__}`, {method}, 3 parties, L = 10^30"
        timed(work, partial(call, method=method), random_votes(3, 30, 3), 2)


PARTS = (beside_latte, longer_periods, overtaking, three_parties)

if __name__ == "__main__":
    main(*PARTS)
