"""The reader: how its time grows, and how its rules fare on generated tables.

The generator knows only the forms that the rules know, so its counts show regressions. They say
nothing about how often a published table is misread.

python benchmarks/reader.py
"""

import csv
import io
import random
import warnings
from collections import Counter

from harness import best, duration, main, report
from tables import FAMILIES, SCALES, outcomes

import exactapp as ea

SEEDS = range(40_000, 40_500)  # none of these was used in developing the rules


def rates() -> None:
    for family in FAMILIES:
        for scale in SCALES:
            counts: Counter[str] = outcomes(family, scale, SEEDS)
            wrong = ", ".join(
                f"{kind} {n}" for kind, n in sorted(counts.items()) if kind != "right"
            )
            report(
                f"Reader, `{family.__name__}`, figures near {scale:,}",
                f"{counts['right']} of {len(SEEDS)} right{'; ' * bool(wrong)}{wrong}",
            )


def _table(rows: int, columns: int, largest: int) -> str:
    rng = random.Random(rows)
    lines = [",".join(["District", *(f"P{c}" for c in range(columns))])]
    for row in range(rows):
        lines.append(",".join([f"D{row}", *(str(rng.randint(1, largest)) for _ in range(columns))]))
    return "\n".join(lines)


def _read(text: str) -> object:
    return ea.read_votes(io.StringIO(text), parties=slice(None, None))


def speed() -> None:
    shapes = {
        "one column": lambda n: _table(n, 1, 10**6),
        "one column of figures up to 9, so full of chance sums": lambda n: _table(n, 1, 9),
        "20 columns": lambda n: _table(n // 20, 20, 10**4),
        "5 rows": lambda n: _table(5, n // 5, 10**4),
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for shape, make in shapes.items():
            small, large = make(20_000), make(200_000)
            (short,) = best([_read], [small], 3)
            long, split = best([_read, lambda x: list(csv.reader(io.StringIO(x)))], [large], 1)
            report(
                f"`read_votes`, 200,000 figures in {shape}",
                f"{duration(long)}; {long / short:.0f}x a tenth of it; {long / split:.0f}x `csv`",
                "at most 20x",
                long / short <= 20,
            )


PARTS = (rates, speed)

if __name__ == "__main__":
    main(*PARTS)
