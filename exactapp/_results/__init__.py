"""Result types, and their text, LaTeX, HTML and data forms."""

from .approximation import Approximation
from .table import Table

__all__ = ["Approximation", "Table"]
