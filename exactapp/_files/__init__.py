"""Vote tables from files, and the elections that ship with the package."""

from .elections import election_names, load_election
from .reading import read_districts, read_votes

__all__ = ["election_names", "load_election", "read_districts", "read_votes"]
