"""Text and tables in LaTeX. Users' text stays text."""

from .escaping import escape

__all__ = ["escape"]
