"""The public call: the compiled code takes what it can prove, and ``apportion`` takes the rest."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from typing import TYPE_CHECKING, Any

import numpy as np

from .._allocation.award import TIE_RULES
from .._allocation.branching import Queue
from .._allocation.contest import ROUNDINGS, names_party, read_bounds
from .._allocation.thresholds import Hurdle, read_threshold, threshold_in_words
from .._errors import one_of
from .._input.aliases import Budget, Number, PerParty, QuotaRounding, SeatBounds, Threshold, TieRule
from .._input.containers import is_frame, reusable
from .._input.notices import warn
from .._input.parties import is_list
from .._progress import Progress
from .._results.storage.provenance import note_call
from .._sweep.elections import (
    CHUNK,
    TERMS_OF_A_COUNT,
    TERMS_OF_A_FLOAT,
    Array,
    Plan,
    is_worth_compiling,
    plan,
)
from .._sweep.runner import Runner, python_budget
from ..methods._names import MethodLike, resolve_rational
from . import jobs
from .jobs import Elections, Rules, Ties
from .result import ManyAllocations
from .rows import read_others, read_seats, read_table, row_name

if TYPE_CHECKING:
    from concurrent.futures import Executor

_EXACT_CHUNK = 2**11  # votes in a job for ``apportion``
_MOST_NOTED = 10_000  # numbers of an input that the provenance keeps
_NOISE = "rounding noise"


def apportion_many(
    votes: Iterable[PerParty],
    seats: int | Iterable[int],
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    threshold: Threshold | None = None,
    other_votes: Number | Iterable[Number] = 0,
    min_seats: SeatBounds | None = None,
    max_seats: SeatBounds | None = None,
    ties: TieRule = "lottery",
    round_quota: QuotaRounding | None = None,
    budget: Budget | None = None,
    executor: Executor | None = None,
) -> ManyAllocations:
    """Hold an election for each row of ``votes``. Each gives what ``apportion`` gives, ties too.

    Parameters
    ----------
    votes
        A row for each election and a column for each party: an array of counts or floats, a
        DataFrame, or a list of rows. The result keeps the index and columns of a DataFrame.
    seats, other_votes
        One number for all the rows, or one for each.
    method, beta, gamma, threshold, min_seats, max_seats, ties, round_quota
        As in ``apportion``, and the same for every row.
    budget
        The most rows that may take the exact path, which is described below. The default is
        10^7 divided by the number of parties.
    executor
        A ``concurrent.futures`` executor for the work. Without one, threads use all the cores.

    Returns
    -------
    ManyAllocations
        The ``seats`` of each row, their ``mean``, and the ``distribution`` of the seats of a party
        or a coalition.

    Raises
    ------
    InputError
        If ``apportion`` refuses a row, as it does a NaN, negative votes, no votes, or a threshold
        that nobody reaches. The message names the first such row.
    TooLargeError
        If more rows need the exact path than the budget allows, or a house has 2^63 seats.

    Notes
    -----
    Linear divisor methods, adjusted Sainte-Laguë, Huntington-Hill, Dean and the quota methods are
    compiled. The compiled code accepts seats only if a proved bound shows that no rounding could
    change them. It settles ties and other close calls among whole counts in integers.

    Every other row takes the *exact path*, a call of ``apportion``, which is a thousand times
    slower or more. These are the rows of the other methods, rows of fractions or strings, close
    calls among floats or among counts that sum to 2^53 or more, and houses of over 2^31 seats.
    A poll often ties, so give its counts and not its shares. If the noise in a float may decide a
    seat, there is one warning for the whole call.

    A small job takes the exact path, and so does not wait for the compiler. Memory stays within
    twice that of the votes and the seats.

    Examples
    --------
    >>> many = ea.apportion_many([[53, 24, 23], [50, 25, 25], [40, 41, 19]], 6, method="dhondt")
    >>> many.tied.tolist()
    [False, True, False]
    >>> many.mean
    (28/9, 16/9, 10/9)
    >>> print(many.distribution([1, 2])[3])
    2/9
    """
    rule, runner = resolve_rational(method, beta, gamma), Runner(budget, executor)
    one_of(ties, TIE_RULES, "ties")
    if round_quota is not None:
        one_of(round_quota, ROUNDINGS, "round_quota")
    with Progress():
        cells, names = read_table(votes)
        count, m = len(cells), cells.width
        others = read_others(other_votes, votes, count) or other_votes
        elections = Elections(cells, read_seats(seats, votes, count), others)  # type: ignore[arg-type]
        options: dict[str, Any] = {
            "threshold": reusable(threshold, "threshold"),
            "min_seats": reusable(min_seats, "min_seats"),
            "max_seats": reusable(max_seats, "max_seats"),
            "ties": ties,
            "round_quota": round_quota,
        }
        rules = Rules(names, rule, options)
        hurdles = read_threshold(options["threshold"], names, m)
        tally = _Tally(votes, elections, rules, runner)
        tally.hold_all(_plan(rules, hurdles, int(np.max(elections.seats))))
        result = tally.result(threshold_in_words(hurdles, names))
    note_call(
        result, apportion_many, _noted(votes, count * m), _noted(seats, count), method, beta=beta,
        gamma=gamma, other_votes=_noted(other_votes, count), **options,
    )  # fmt: skip
    return result


def _noted(given: object, size: int) -> object:
    """An input for the provenance, which would otherwise hold a copy of millions of numbers."""
    is_long = size > _MOST_NOTED and is_list(given)
    return f"<{type(given).__name__} of {size:,} numbers>" if is_long else given


def _plan(rules: Rules, hurdles: list[Hurdle], most_seats: int) -> Plan | None:
    names, options, m = rules.names, rules.options, len(hurdles)
    return plan(
        rules.method,
        m,
        most_seats,
        ties=options["ties"],
        hurdles=hurdles,
        minima=read_bounds(options["min_seats"], names, m, "min_seats"),
        maxima=read_bounds(options["max_seats"], names, m, "max_seats"),
        named_minima=names_party(options["min_seats"]),
        round_quota=options["round_quota"],
    )


class _Tally:
    """Runs the jobs of one call, and gathers what they find."""

    def __init__(self, votes: Any, elections: Elections, rules: Rules, runner: Runner) -> None:
        self._votes, self._elections, self._rules, self._runner = votes, elections, rules, runner
        self._rows, self._m = len(elections.votes), elections.votes.width
        self._sure = np.empty((self._rows, self._m), np.int64)
        self._ties: tuple[list[Array], ...] = [], [], []  # the pieces of each field of ``Ties``
        self._queues: dict[int, tuple[Queue, ...]] = {}
        # By whether they are about noise: the first warning, and its row.
        self._warnings: dict[bool, tuple[str, int]] = {}
        self._noisy_rows = 0

    def hold_all(self, plan: Plan | None) -> None:
        # The first row shows any fault in the rules before the long work starts.
        self._hold_exactly(np.arange(1), Runner())
        if plan and is_worth_compiling(self._terms()):
            rest = self._hold_compiled(plan)
        else:
            rest = np.arange(1, self._rows)
        # A table of bad rows should be refused as such, and not for its size.
        self._hold_exactly(rest[:1], Runner())
        self._runner.allow(
            len(rest) + 1,
            python_budget(self._m),
            "{} rows need the exact path, which is slow",
            "give whole counts and a compiled method (see help(apportion_many))",
        )
        self._hold_exactly(rest[1:], self._runner)

    def _terms(self) -> int:
        """The work of the exact path, as judged from the first row."""
        has_floats = self._elections.votes[:1].doubles().floats
        return self._rows * self._m * (TERMS_OF_A_FLOAT if has_floats else TERMS_OF_A_COUNT)

    def _hold_compiled(self, plan: Plan) -> Array:
        """Hold every row but the first. Returns those that are left undecided."""
        size, in_place = max(1, CHUNK // self._m), self._runner.executor is None
        chunks = [slice(start, start + size) for start in range(1, self._rows, size)]
        work = (
            (plan, self._elections.take(rows), self._sure[rows] if in_place else None)
            for rows in chunks
        )
        undecided: list[Array] = [np.arange(0)]
        with closing(self._runner.results(jobs.compiled, work, len(chunks), True)) as results:
            for found, rows in zip(results, chunks):
                if found.sure is not None:
                    self._sure[rows] = found.sure
                self._keep(found.ties._replace(rows=found.ties.rows + rows.start))
                undecided.append(found.undecided + rows.start)
        return np.concatenate(undecided)

    def _hold_exactly(self, chosen: Array, runner: Runner) -> None:
        size = max(1, _EXACT_CHUNK // self._m)
        chunks = [chosen[start : start + size] for start in range(0, len(chosen), size)]
        work = ((self._rules, self._elections.take(rows)) for rows in chunks)
        with closing(runner.results(jobs.exact, work, len(chunks), False)) as results:
            for found, rows in zip(results, chunks):
                if found.error:
                    k, error = found.error
                    name = row_name(self._votes, int(rows[k]))
                    raise type(error)(f"{name}: {error}") from None
                self._sure[rows] = found.sure
                self._keep(found.ties._replace(rows=rows[found.ties.rows]))
                self._queues.update((int(rows[k]), queues) for k, queues in found.queues.items())
                self._noisy_rows += len({k for k, message in found.warnings if _NOISE in message})
                for k, message in found.warnings:
                    self._warnings.setdefault(_NOISE in message, (message, int(rows[k])))

    def _keep(self, ties: Ties) -> None:
        for pieces, piece in zip(self._ties, ties):
            pieces.append(piece)

    def _joined_ties(self) -> Ties:
        """In order of row. One field is copied at a time, as nearly every row may have a tie."""
        fields = []
        for pieces in self._ties:
            fields.append(np.concatenate(pieces))
            pieces.clear()
        if (fields[0][1:] < fields[0][:-1]).any():
            order = np.argsort(fields[0])
            fields[0].sort()
            for k in (1, 2):
                fields[k] = fields[k][order]
        return Ties(*fields)

    def result(self, note: str) -> ManyAllocations:
        """The result, after one warning of each kind that some row gave."""
        for is_noise, (message, k) in self._warnings.items():
            more = self._noisy_rows - 1 if is_noise else 0
            others = f" (and in {more:,} more row{'s' * (more > 1)})" if more else ""
            warn(f"in {row_name(self._votes, k)}{others}: {message}" if is_noise else message)
        ties = self._joined_ties()
        axes = (self._votes.index, self._votes.columns) if is_frame(self._votes) else None
        names, method, notes = self._rules.names, self._rules.method.label, (note,) if note else ()
        return ManyAllocations(names, method, notes, self._sure, ties, self._queues, axes)
