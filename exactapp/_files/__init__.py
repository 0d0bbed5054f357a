"""Vote tables from files, and the elections that ship with the package."""

from .elections import election_names, load_election
from .votes import read_votes

__all__ = ["election_names", "load_election", "read_votes"]
