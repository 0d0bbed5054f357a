"""Appendices B and C: quota methods."""

from __future__ import annotations

from gmpy2 import mpq

from ..claims import Fault, amended, holds, unchecked
from ..evidence import BETAS, GAMMAS, LARGE, SIZES, VOTES, Votes, is_periodic, outcomes, shares


def _adds_at_most_one_seat(votes: Votes, house: int, g: mpq) -> bool:
    """To each whole part. So the whole parts leave from 0 to m seats."""
    wholes = [(house + g) * share // 1 for share in shares(votes)]
    tied = outcomes(votes, house, gamma=g)
    return all(0 <= s - whole <= 1 for held in tied for s, whole in zip(held, wholes))


def _is_rounding(votes: Votes, house: int, g: int) -> bool:
    """Whether one α rounds every (N + γ) p to the seats that are given out one by one."""
    held = min(outcomes(votes, house, gamma=g))
    gaps = [(house + g) * share - s for share, s in zip(shares(votes), held)]
    return bool(max(gaps) - min(gaps) <= 1)


def _rounding_in_a_small_house() -> Fault:
    votes = (19, 1)
    small = [house for house in range(1, 60) if not _is_rounding(votes, house, 2)]
    text = f"for γ = 2 and the votes {votes} they differ up to N = {max(small, default=0)}"
    return Fault(text, not small, all(house < sum(votes) for house in small))


CLAIMS = [
    unchecked("Remark B.1", "an opinion on rounded quotas, with an example that is only cited"),
    holds(
        "Remark B.2",
        "for -1 ≤ γ < 1",
        "N - m ≤ Σfloor(v_i/Q) ≤ N",
        _adds_at_most_one_seat,
        VOTES,
        SIZES,
        [mpq(-1), mpq(0), mpq(9, 10)],
    ),
    amended(
        "Remark B.2",
        "for γ > 1, rounding and the sequential form agree only in a large house",
        "equivalent",
        "error",
        _rounding_in_a_small_house,
    ),
    holds(
        "Theorem B.3",
        "the period",
        "s_i(N + L) = s_i(N) + L p_i",
        lambda votes, house, g: is_periodic(votes, house, gamma=g),
        VOTES,
        LARGE,
        [*GAMMAS, 2],
    ),
    holds(
        "Appendix B",
        "the quota method that is the method β, for two parties",
        "γ = 2β - 1",
        lambda votes, n, b: outcomes(votes, n, beta=b) == outcomes(votes, n, gamma=2 * b - 1),
        [(2, 1), (3, 1), (7, 5), (1, 1)],
        SIZES,
        [*BETAS, 2],
    ),
    unchecked("Lemma C.1", "convergence in law for all densities, a tool of the proofs"),
]
