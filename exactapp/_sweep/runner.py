"""Runs long work in chunks: budgets, threads or an executor, progress, and Ctrl-C."""

from __future__ import annotations

import math
import os
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from gmpy2 import mpq, mpz

from .._errors import InputError, TooLargeError, shown
from .._input.scalars import read_int
from .progress import Progress

T = TypeVar("T")

PERIOD = "the period has L = {} house sizes"
PLAIN_TERMS = 10**7
_IN_FLIGHT = 64


def sweep_budget(m: int) -> int:
    """The default for sweeps in machine integers."""
    return min(10**9, 25 * 10**9 // m)


def python_budget(m: int) -> int:
    """The default for work that visits each house size in Python."""
    return PLAIN_TERMS // m


def grouped(n: int) -> str:
    return f"{n:,}" if n < 10**60 else f"about 10^{len(mpz(n).digits()) - 1}"


@dataclass(frozen=True)
class Runner:
    """The ``budget=`` and ``executor=`` of a call."""

    budget: Any = None
    executor: Any = None

    def __post_init__(self) -> None:
        if self.budget is not None and self.budget != math.inf:
            object.__setattr__(self, "budget", read_int(self.budget, "budget"))
        if self.executor is not None and (
            isinstance(self.executor, type)
            or not hasattr(self.executor, "shutdown")
            or not hasattr(self.executor, "submit")
            or hasattr(self.executor, "get_executor")
        ):
            raise InputError(
                f"executor must be a concurrent.futures executor, not {shown(self.executor)}; "
                "with Dask, pass client.get_executor()"
            )

    def allow(self, size: int, default: int, what: str, instead: str = "") -> None:
        """Refuse work past the budget. ``what`` has a {} for the size."""
        limit = default if self.budget is None else self.budget
        if size > limit:
            raise TooLargeError(
                f"{what.format(grouped(size))}, past the budget of {grouped(limit)} for this call. "
                f"Lift it with budget={size if size < 10**60 else 'math.inf'}"
                + (f", or {instead}" if instead else "")
            )

    def allow_period(self, L: int, default: int, instead: str) -> None:
        self.allow(L, default, PERIOD, instead)

    def results(
        self, work: Callable[..., T], jobs: Iterable[tuple[Any, ...]], count: int, threads: bool
    ) -> Iterator[T]:
        """``work(*job)`` for each of ``count`` jobs, in order. Close this to cancel the rest."""
        with ExitStack() as stack:
            executor, ahead = self.executor, _IN_FLIGHT
            if executor is None and threads and count > 1:
                from concurrent.futures import ThreadPoolExecutor

                cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else None
                cores = cores or os.cpu_count() or 1
                executor, ahead = stack.enter_context(ThreadPoolExecutor(cores)), 2 * cores
            if executor is None:
                done: Iterator[T] = (work(*job) for job in jobs)
            else:
                done = stack.enter_context(closing(_submitted(executor, work, iter(jobs), ahead)))
            progress = stack.enter_context(Progress(count))
            for result in done:
                progress.advance()
                yield result

    def total(
        self,
        work: Callable[..., Mapping[Any, Any]],
        arguments: tuple[Any, ...],
        length: int,
        size: int,
        threads: bool,
    ) -> dict[Any, Any]:
        """Add up the mappings ``work(*arguments, start, stop)`` over the chunks of a range."""
        jobs = ((*arguments, start, min(start + size, length)) for start in range(0, length, size))
        totals: dict[Any, Any] = defaultdict(mpq)
        parts: Any = self.results(work, jobs, -(-length // size), threads)
        with closing(parts):
            for part in parts:
                for key, value in part.items():
                    totals[key] += value
        return totals


def _submitted(
    executor: Any, work: Callable[..., T], jobs: Iterator[tuple[Any, ...]], ahead: int
) -> Any:
    """Keep a bounded number of jobs in flight, so that memory stays constant."""
    pending: deque[Any] = deque()
    try:
        while True:
            pending.extend(
                executor.submit(work, *job) for job in islice(jobs, ahead - len(pending))
            )
            if not pending:
                return
            yield pending[0].result()
            pending.popleft()
    finally:
        for future in pending:
            future.cancel()
