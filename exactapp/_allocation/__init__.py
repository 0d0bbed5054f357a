"""One house size: seats and ties."""

from .alliance import apportion_alliances
from .bounds import excess_bounds
from .calls import apportion, qualified, shares

__all__ = ["apportion", "apportion_alliances", "excess_bounds", "qualified", "shares"]
