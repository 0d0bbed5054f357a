"""Vote tables and saved results from files, and the elections that ship with the package."""

from .elections import election_names, load_election
from .reading import read_districts, read_votes
from .storage.document import load

__all__ = ["election_names", "load", "load_election", "read_districts", "read_votes"]
