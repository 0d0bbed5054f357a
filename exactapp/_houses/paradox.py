"""The house sizes at which the Alabama paradox occurs."""

from __future__ import annotations

from .._allocation.award import Award
from .._allocation.contest import Contest
from .._allocation.loss import chance_of_loss, risks
from .._input.aliases import HouseSizes, Number, PerParty, TieRule
from .._input.parties import labels
from .._progress import tracked
from .._results.storage.provenance import public_call
from .._results.table import Table
from .._results.values import title
from ..methods._names import MethodLike, resolve_rational
from .plan import outcomes_at
from .sizes import read_rows


@public_call
def alabama_paradox(
    votes: PerParty,
    seats: HouseSizes,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    ties: TieRule = "lottery",
) -> Table:
    """The house sizes N in ``seats`` at which a party loses a seat as the house grows to N + 1.

    Each row has N, N + 1, the party, and the probability of the loss, which is below 1 only if
    a tie is involved. One random order of the parties settles the ties at both sizes.

    >>> ea.alabama_paradox((2, 2, 1), range(1, 10), method="droop")  # Example 11.4
    Alabama paradox, Droop (unrounded)
    from N  to N  party    probability
         3     4  party 2          1/3*
         8     9  party 2          1/3*
    * Tied: the mean over the lottery.
    """
    rule = resolve_rational(method, beta, gamma)
    contest = Contest.read(votes, rule, ties)
    names, rows = labels(contest.names, len(contest.cast)), []
    sizes = read_rows(seats, len(names))
    held = outcomes_at(contest, {*sizes, *(size + 1 for size in sizes)})
    # A sequential method only ever adds seats.
    for size in () if contest.sequential else tracked(sizes, len(sizes)):
        now, later = held[size], held[size + 1]
        assert isinstance(now, Award) and isinstance(later, Award)
        for i, risk in risks(now, later, range(len(contest.active))):
            if chance := chance_of_loss(risk):
                rows.append((size, size + 1, names[contest.active[i]], chance))
    tied = [(r, 3) for r, row in enumerate(rows) if row[3] < 1]
    columns = ["from N", "to N", "party", "probability"]
    notes = [] if rows else ["No party loses a seat at these house sizes."]
    return Table(columns, rows, title("Alabama paradox", rule.label), notes, tied)
