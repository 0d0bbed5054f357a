"""Random shares at a fixed house size: how near the limit is a real parliament?"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from gmpy2 import mpq

from .._allocation.contest import Contest
from .._allocation.result import seeded
from .._errors import shown
from .._input.aliases import Number, Seed
from .._input.scalars import read_int, read_rational
from .._progress import tracked
from .._results.storage.provenance import public_call
from .._results.table import Result, Table
from .._results.values import PartyValues, party_table, title
from .._sweep.sampling import allow_draws, estimate, estimate_variance
from ..methods._names import MethodLike, resolve_rational
from .model import RankedShares
from .moments import ranked_bias, ranked_variance

MAX_DRAWS = 10**7  # samples times parties


@dataclass(frozen=True, repr=False)
class Simulation(Result):
    """The simulated ``bias`` and ``variance`` by rank, beside their exact limits."""

    bias: PartyValues
    variance: PartyValues
    limit_bias: PartyValues
    limit_variance: PartyValues
    _caption: str

    def to_table(self) -> Table:
        columns = {
            "bias": self.bias,
            "limit bias": self.limit_bias,
            "variance": self.variance,
            "limit variance": self.limit_variance,
        }
        return party_table(self.bias.names, columns, self._caption)


@public_call
def ranked_simulation(
    m: int,
    seats: int,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    threshold: Number = 0,
    samples: int = 10_000,
    seed: Seed = 0,
) -> Simulation:
    """Estimate the bias and variance by rank in a house of ``seats``, from seeded elections.

    The shares are drawn as in ``ranked_bias``, on a grid far finer than a seat, and each
    allocation is exact. ``samples`` times m is limited to 10^7.

    >>> result = ea.ranked_simulation(3, 100, method="dhondt", samples=2000, seed=1)
    >>> result.bias[0], str(result.limit_bias[0])
    (0.4... ± 0.00... (standard error), '5/12')
    """
    import numpy as np

    rule, least = resolve_rational(method, beta, gamma), read_rational(threshold, "threshold")
    m = RankedShares.read(m, least).m
    seats, samples, rng = read_int(seats, "seats"), read_int(samples, "samples", 2), seeded(seed)
    allow_draws(samples, m, MAX_DRAWS)
    limit = ranked_bias(m, rule, threshold=least)
    bits = 80 + seats.bit_length()
    excess = np.empty((m, samples))
    for k in tracked(range(samples), samples):
        # The gaps between m - 1 uniform cuts are uniform on the simplex.
        cuts = sorted(rng.getrandbits(bits) for _ in range(m - 1))
        gaps = sorted((b - a + 1 for a, b in pairwise([0, *cuts, 2**bits])), reverse=True)
        p = [least + (1 - m * least) * mpq(gap, 2**bits + m) for gap in gaps]
        held = Contest(p, None, rule).award(seats).draw(rng)
        excess[:, k] = [float(s - seats * share) for s, share in zip(held, p)]
    return Simulation(
        PartyValues(map(estimate, excess), limit.names, "simulated bias", rule.label),
        PartyValues(map(estimate_variance, excess), limit.names, "simulated variance", rule.label),
        limit,
        ranked_variance(m, rule, threshold=least),
        title(f"{samples:,} random elections for {shown(seats)} seats", rule.label),
    )
