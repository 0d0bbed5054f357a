"""Text and tables in LaTeX. Users' text stays text."""

from .escaping import escape, needs

__all__ = ["escape", "needs"]
