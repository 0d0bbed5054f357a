"""The refusal of an exact law that would be too much work."""

from .._errors import TooLargeError, UnavailableError


class PastExactLimitError(TooLargeError, UnavailableError):
    """A formula exists, but not within the limits. A caller may catch either cause."""
