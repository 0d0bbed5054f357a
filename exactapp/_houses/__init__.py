"""Given shares: exact averages over the house sizes that the user names."""

from .excess import excess_table
from .paradox import alabama_paradox
from .running import running_mean

__all__ = ["alabama_paradox", "excess_table", "running_mean"]
