"""Any real shares: the true limit of the mean excess, from rational shares to generic ones."""

from .bias import asymptotic_bias

__all__ = ["asymptotic_bias"]
