"""Many elections under the same rules. This loads NumPy, so import it on first use."""

from .calls import apportion_many
from .result import ManyAllocations

__all__ = ["ManyAllocations", "apportion_many"]
