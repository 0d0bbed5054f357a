"""Real elections that ship with the package."""

from __future__ import annotations

import json
from functools import cache
from typing import Any

from .._errors import InputError, nearest, shown
from .._input.scalars import read_rational
from .._results.table import Table
from .votes import Votes


class Election(Votes):
    """A mapping from name to votes, with the published result and where it comes from."""

    call = "apportion"

    def __init__(self, record: dict[str, Any]) -> None:
        super().__init__({name: votes for name, votes, _ in record["parties"]})
        self.published = {name: seats for name, _, seats in record["parties"]}
        self.seats = sum(self.published.values())
        self.rules = dict(record["rules"])
        self.title, self.source, self.note = record["title"], record["source"], record["note"]

    @property
    def authority(self) -> str:
        """The body that published the figures. ``source`` is the copy they were taken from.

        >>> ea.load_election("us-house-2020").authority
        'US Census Bureau'
        """
        by_title = {record["title"]: record["authority"] for record in _records().values()}
        return by_title.get(self.title, "")  # looked up, as pickles of 0.1.0 do not hold it

    @property
    def _threshold_notice(self) -> str:
        """What a call that gets these votes without a threshold warns of, if anything."""
        threshold = self.rules.get("threshold")
        if threshold is None:
            return ""
        least = read_rational(threshold, "threshold") * sum(self.values())
        below = sum(0 < votes < least for votes in self.values())
        if not below:
            return ""
        return (
            f"{self.title}: all {len(self)} lists take part here, but the election's threshold of "
            f"{threshold} excluded {below} of them, and bias depends on who takes part. Pass "
            f'ea.qualified(election, "{threshold}") to leave those out, or dict(election) to keep '
            "them without this notice"
        )

    def _table(self, *credits: str) -> Table:
        rows = [(name, votes, self.published[name]) for name, votes in self.items()]
        notes = filter(None, [self.note, *credits])
        return Table(["party", "votes", "seats"], rows, self.title, notes)

    def to_table(self) -> Table:
        return self._table(f"Source: {self.source}")

    def _shown_table(self) -> Table:
        return self._table(*_credits(self.authority, self.source))


def _credits(authority: str, source: str) -> list[str]:
    """Notes that keep the publisher apart from the copy that the figures were taken from."""
    return [authority and f"Published by: {authority}.", f"Taken from a copy: {source}"]


@cache
def _records() -> dict[str, Any]:
    from importlib.resources import files

    return dict(json.loads(files(__package__).joinpath("elections.json").read_text("utf-8")))


def election_names() -> tuple[str, ...]:
    """The names that ``load_election`` takes.

    >>> ea.election_names()[:2]
    ('at-nationalrat-2019', 'be-local-2012-bruxelles')
    """
    return tuple(_records())


def load_election(name: str) -> Election:
    """A real vote table, as a mapping from name to votes that any call takes.

    It also has ``seats`` (the house size), ``rules`` (keywords for ``apportion``), ``published``
    (the published seats), ``title``, ``authority`` (who published the figures), ``source`` (the
    copy that they were taken from) and ``note``.

    >>> bundestag = ea.load_election("de-bundestag-2025")
    >>> bundestag["SSW"], bundestag.seats, bundestag.rules
    (76138, 630, {'method': 'sainte-lague'})
    >>> ea.apportion(bundestag, bundestag.seats, **bundestag.rules).seats["SPD"]
    120
    """
    if not isinstance(name, str) or name not in _records():
        raise InputError(
            f"there is no election {shown(name)}.{nearest(str(name), _records())} "
            f"The names are {', '.join(_records())}"
        )
    return Election(_records()[name])
