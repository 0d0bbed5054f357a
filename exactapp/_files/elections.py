"""Real elections that ship with the package."""

from __future__ import annotations

import json
from functools import cache
from typing import Any

from .._errors import InputError, nearest, shown
from .._results.table import Table
from .votes import Votes


class Election(Votes):
    """A mapping from name to votes, with the published result and its source."""

    def __init__(self, record: dict[str, Any]) -> None:
        super().__init__({name: votes for name, votes, _ in record["parties"]})
        self.published = {name: seats for name, _, seats in record["parties"]}
        self.seats = sum(self.published.values())
        self.rules = dict(record["rules"])
        self.title, self.source, self.note = record["title"], record["source"], record["note"]

    def to_table(self) -> Table:
        rows = [(name, votes, self.published[name]) for name, votes in self.items()]
        notes = filter(None, [self.note, f"Source: {self.source}"])
        return Table(["party", "votes", "seats"], rows, self.title, notes)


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
    (the published seats), ``title``, ``source`` and ``note``.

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
