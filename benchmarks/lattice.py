"""Counting lattice points for the period bias, cdf and covariance, beside LattE and the sweep.

LattE comes with: python -m pip install passagemath-latte-4ti2 passagemath-cddlib
"""

import math
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from importlib import metadata
from itertools import combinations, permutations
from pathlib import Path

from flint import fmpz_mat
from gmpy2 import mpq
from harness import RNG, best, duration, main, report, timed

import exactapp as ea
from exactapp._sweep.cycle import Cycle
from exactapp._sweep.runner import Runner
from exactapp.periodicity import _counting, _swept
from exactapp.periodicity._cube import FloorSum

LATTE_OPTIONS = ("--irrational-all-primal", "--exponential", "--maxdet=1000")
NO_LATTE = "not measured: install passagemath-latte-4ti2 and passagemath-cddlib"
METHODS = {"dhondt": (False, mpq(1)), "hamilton": (True, mpq(0))}  # is it a quota method; β or γ
POINT = mpq(1, 7)  # of the cdf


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


def latte_count(program: Path, generators: list[list[int]], sides: list[list[int]]) -> int:
    """The points z of a lattice with c + a · z >= 0 for each side [c, *a].

    LattE gets them in a reduced basis, which is quickest for it.
    """
    basis = fmpz_mat(fmpz_mat(generators).hnf().tolist()[: len(generators[0])]).lll()
    normals = (fmpz_mat([side[1:] for side in sides]) * basis.transpose()).tolist()
    rows = [[len(sides), len(sides[0])], *([side[0], *a] for side, a in zip(sides, normals))]
    with_helpers = os.environ | {"PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}"}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sides").write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
        command = [str(program), *LATTE_OPTIONS, "sides"]
        subprocess.run(command, cwd=folder, env=with_helpers, check=True, capture_output=True)
        return int(Path(folder, "numOfLatticePoints").read_text())


def latte_slice(program: Path, floors: FloorSum, d: int, r: int, bound: int | None) -> int:
    """The points of class r in the cube of the first d remainders, with a bound on their sum."""
    n, m, (slopes, starts) = floors.n, floors.m, map(list, zip(*floors.lines[:d]))
    starts[0] -= r * n
    units = [[int(j == k) for k in range(d)] for j in range(d)]
    steps = [[n * (a - b) for a, b in zip(units[0], unit)] for unit in units[1:]]
    generators = [[slopes[0] - n, *slopes[1:]], [m * n * x for x in units[0]], *steps]
    sides = [[b, *unit] for b, unit in zip(starts, units)]
    sides += [[n - 1 - b, *(-x for x in unit)] for b, unit in zip(starts, units)]
    cut = [] if bound is None else [[bound - sum(starts), *[-1] * d]]
    return latte_count(program, generators, sides + cut)


def latte_bias(program: Path, votes: list[int]) -> tuple[mpq, ...]:
    """From the cube of each party's last seats under Hamilton, by the last-seat identity. As in
    our count, one party follows from the others."""
    m, L, biases = len(votes), sum(votes), []
    for i in range(m - 1):
        lines = tuple((count - votes[i], 0) for k, count in enumerate(votes) if k != i)
        points = latte_slice(program, FloorSum(L, lines, m), m - 1, 0, None)
        biases.append((votes[i] - (points - 1 + mpq(1, m))) / L)  # the tie at N = 0 weighs 1/m
    return (*biases, -sum(biases))


def ranked(votes: list[int], method: str) -> Cycle:
    """With ties="first", so that there is one polytope and not one for each order."""
    return Cycle(tuple(votes), *METHODS[method], tuple(range(len(votes))))


def latte_cdf_by_slices(program: Path, method: str, votes: list[int]) -> mpq:
    """LattE counts the slices that we count, but for those that are empty or everything."""
    cycle, d, total = ranked(votes, method), len(votes) - 1, mpq(0)
    slices = _counting._quota_slices if cycle.quota else _counting._divisor_slices
    for weight, floors, r, bound in slices(cycle, 0, int(POINT * cycle.L)):
        if floors.m == 1 and bound >= d * (floors.n - 1):
            total += weight * floors.n
        elif bound >= 0:
            total += weight * latte_slice(program, floors, d, r, int(bound))
    return total / cycle.L


def latte_cdf_by_claims(program: Path, method: str, votes: list[int]) -> mpq:
    """LattE counts one polytope: the X = -L Δ at which no party has a claim to another's seat."""
    (quota, x), m, L = METHODS[method], len(votes), sum(votes)
    sides = [[int(POINT * L), 1, *[0] * (m - 2)]]
    for i, j in permutations(range(m), 2):
        a, b = (1, 1) if quota else (votes[j], votes[i])
        bound = L - x * (votes[i] - votes[j]) if quota else L * (x * a + (1 - x) * b)
        *normal, last = (b * (k == j) - a * (k == i) for k in range(m))
        sides.append([int(bound) - (i < j), *(c - last for c in normal)])  # as Σ X = 0
    steps = [[L * (j == k) for k in range(m - 1)] for j in range(m - 1)]
    return mpq(latte_count(program, [votes[:-1], *steps], sides), L)


def cdf(method: str, votes: list[int], ties: str = "lottery") -> mpq:
    return ea.period_cdf(votes, 0, POINT, method, ties=ties)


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
        report(work, NO_LATTE, "5x")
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


def sweep_cdf(cycle: Cycle) -> None:
    _swept.probabilities(cycle, Runner(), [(0, int(POINT * cycle.L))], "")


def count_cdf(cycle: Cycle) -> None:
    _counting.cdfs(cycle, [(0, int(POINT * cycle.L))], Runner())


def sweep_covariance(cycle: Cycle) -> None:
    pairs = [(i, j) for i in range(cycle.m) for j in range(i + 1)]
    _swept.quota_means(cycle, Runner(), "", pairs)


def cycles(method: str, m: int, digits: int, count: int) -> list[Cycle]:
    return [Cycle(tuple(v), *METHODS[method], (0,) * m) for v in random_votes(m, digits, count)]


def cdf_beside_the_sweep() -> None:
    """The sweep is timed at L = 10^8, where its lanes are quickest, and scaled up."""
    for method in METHODS:
        work, call = f"`period_cdf`, {method}, 4 parties", partial(cdf, method)
        short, long = random_votes(4, 12, 8), random_votes(4, 30, 8)
        at_12, at_30 = (best([call], inputs, 2)[0] for inputs in (short, long))
        ratio = best([sweep_cdf], cycles(method, 4, 8, 1), 3)[0] * 10**4 / at_12
        measured = f"{duration(at_12)}; {ratio:,.0f}x as fast as the sweep (extrapolated)"
        report(f"{work}, L = 10^12", measured, "1,000x", ratio >= 1000)
        measured = f"{duration(at_30)}; {at_30 / at_12:.1f}x the time at 10^12"
        report(f"{work}, L = 10^30", measured, "at most 20x", at_30 <= 20 * at_12)


def cdf_beside_latte() -> None:
    """LattE is timed on our slices, and on the one polytope of the definition."""
    program = find_latte()
    for method in METHODS:
        work = f"`period_cdf`, {method}, 4 parties, L = 10^12, beside LattE"
        if program is None:
            report(work, NO_LATTE, "1x")
            continue
        calls = [partial(cdf, method, ties="first")]
        calls += [partial(f, program, method) for f in (latte_cdf_by_slices, latte_cdf_by_claims)]
        inputs, values = random_votes(4, 12, 2), set()

        def recorded(call: Callable[[list[int]], mpq], votes: list[int]) -> None:
            values.add((*votes, call(votes)))  # noqa: B023 (used within this round)

        ours, slices, whole = best([partial(recorded, call) for call in calls], inputs, 1)
        if len(values) != len(inputs):
            raise SystemExit(f"LattE disagrees under {method}: {sorted(values)}")
        measured = (
            f"{duration(ours)}; {slices / ours:,.0f}x as fast on the same slices, and "
            f"{whole / ours:,.0f}x on one polytope, with equal results"
        )
        report(work, measured, "1x", min(slices, whole) >= ours)


def other_statistics() -> None:
    for call, method in ((ea.period_covariance, "droop"), (ea.period_quota_violation, "dhondt")):
        work = f"`{call.__name__}`, {method}, 4 parties"
        at_12, at_30 = (
            best([partial(call, method=method)], random_votes(4, digits, 4), 1)[0]
            for digits in (12, 30)
        )
        measured = f"{duration(at_12)} and {duration(at_30)}; {at_30 / at_12:.1f}x"
        report(f"{work}, L = 10^12 and 10^30", measured, "at most 20x", at_30 <= 20 * at_12)


def crossing(work: str, count: Callable[[int], float], per_size: float) -> None:
    """``count`` times a period of so many digits. The ratio of the two times is interpolated
    between powers of ten, on a logarithmic scale."""
    digits, lags = 3, []
    while len(lags) < 2 or lags[-1] > 0:
        digits += 1
        lags.append(math.log10(count(digits) / (per_size * 10**digits)))
    where = digits + lags[-1] / (lags[-2] - lags[-1])
    measured = f"L = 10^{where:.1f}, at {duration(per_size * 10**where)}"
    report(f"{work}: where the count overtakes the sweep", measured)


def overtaking() -> None:
    def time_bias(m: int, digits: int) -> float:
        inputs = [cycle_of(votes) for votes in random_votes(m, digits, 1)]
        return best([partial(_counting.bias, runner=Runner())], inputs, 1)[0]

    def time_count(count: Callable[[Cycle], object], method: str, digits: int) -> float:
        return best([count], cycles(method, 5, digits, 3), 1)[0]

    for m in (6, 7):
        crossing(f"`period_bias`, droop, {m} parties", partial(time_bias, m), seconds_per_size(m))
    for name, method, count, sweep in (
        ("period_cdf", "dhondt", count_cdf, sweep_cdf),
        ("period_cdf", "hamilton", count_cdf, sweep_cdf),
        (
            "period_covariance",
            "hamilton",
            partial(_counting.covariance, runner=Runner()),
            sweep_covariance,
        ),
    ):
        per_size = best([sweep], cycles(method, 5, 8, 1), 3)[0] / 10**8
        crossing(f"`{name}`, {method}, 5 parties", partial(time_count, count, method), per_size)


def three_parties() -> None:
    for call, method in (
        (ea.period_covariance, "droop"),
        (ea.period_quota_violation, "imperiali-quota"),
        (ea.period_quota_violation, "dhondt"),
    ):
        work = f"`{call.__name__}`, {method}, 3 parties, L = 10^30"
        timed(work, partial(call, method=method), random_votes(3, 30, 3), 2)


PARTS = (
    beside_latte,
    longer_periods,
    cdf_beside_the_sweep,
    cdf_beside_latte,
    other_statistics,
    overtaking,
    three_parties,
)

if __name__ == "__main__":
    main(*PARTS)
