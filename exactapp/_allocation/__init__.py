"""One house size: seats and ties."""

from .alliance import apportion_alliances
from .bounds import excess_bounds
from .calls import apportion, qualified, shares
from .margins import vote_margins
from .observation import observed

__all__ = [
    "apportion",
    "apportion_alliances",
    "excess_bounds",
    "observed",
    "qualified",
    "shares",
    "vote_margins",
]
