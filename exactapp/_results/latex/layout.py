"""Fits a table to the line by the mildest means: broken headings, small type, wrapping, panels."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ..cells import ABOUT, Cell, Style, is_text
from ..digits import exact_text
from ..figures import Figure
from ..markup import Latex
from ..tabular import Tabular, spans
from .widths import math_width, text_width

_SMALL = 0.85  # the width of \footnotesize, relative to normal type
_SIGN = 7.8
_NARROWEST, _ROOMY = 55, 150  # for a wrapped column


@dataclass
class Layout:
    """Widths are in points of normal type, so a line of small type is longer."""

    line: float
    small: bool
    padding: float  # \tabcolsep, in points
    headings: list[list[str]]  # the lines of each
    widths: list[float]
    wrapped: set[int] = field(default_factory=set)
    panels: list[list[int]] = field(default_factory=list)

    @property
    def gap(self) -> float:
        return 2 * self.padding / (_SMALL if self.small else 1)

    def spare(self, columns: list[int]) -> float:
        """The room left beside these columns. Small tables have no padding at their edges."""
        gaps = len(columns) - self.small
        return self.line - 1 - sum(self.widths[c] for c in columns) - self.gap * gaps


def is_flush_right(values: list[Cell], style: Style) -> bool:
    """Integers and decimals are aligned at their last digit, and the rest at their first."""
    decimal = style.name == "decimal"
    numbers = [x for x in values if not is_text(x)]
    if not numbers:
        return all(x is None for x in values)
    return all(type(x) in (int, Figure) or (decimal and not isinstance(x, tuple)) for x in numbers)


def is_negative(formula: str) -> bool:
    return formula.removeprefix(ABOUT).startswith("-")


def needs_room_for_sign(values: list[Cell], style: Style) -> bool:
    numbers = (x for x in values if not is_text(x) and not isinstance(x, tuple))
    signed = any(is_negative(style.show(x, math=True)) for x in numbers)
    return signed and not is_flush_right(values, style)


def cell_width(x: Cell, style: Style, small: bool, sign: float = 0) -> float:
    if is_text(x):
        return text_width(x if isinstance(x, str) else exact_text(x))
    if isinstance(x, tuple):
        return 1.7 + sum(cell_width(part, style, small) + 6.1 for part in x)
    formula = style.show(x, math=True)
    return math_width(formula, 0.87 if small else 0.8) + (0 if is_negative(formula) else sign)


def _in_lines(heading: str, room: float) -> list[str]:
    """A heading in up to three lines, no wider than its cells or than it must be."""
    words = re.split(r"(?<![=<>≤≥]) (?![=<>≤≥]|\d+$)", " ".join(heading.split()))  # m = 2 is one
    if isinstance(heading, Latex) or len(words) < 2:
        return [heading]
    room = max(room, *map(text_width, words))
    while True:
        lines = words[:1]
        for word in words[1:]:
            if text_width(f"{lines[-1]} {word}") <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        if len(lines) <= 3:
            return lines
        room *= 1.1


def _bodies(table: Tabular, style: Style, small: bool) -> list[tuple[float, float]]:
    """For each column, the width of its cells and the part of that which is kept for a sign."""
    bodies = []
    for c in range(len(table.columns)):
        values = [row[c] for row in table.rows]
        sign = _SIGN * needs_room_for_sign(values, style)
        widths = (cell_width(x, style, small, sign) for x in values)
        bodies.append((max(widths, default=0), sign))
    return bodies


def _measured(
    table: Tabular, bodies: list[tuple[float, float]], line: float, small: bool, broken: bool
) -> Layout:
    layout = Layout(line / (_SMALL if small else 1), small, 4 if small else 6, [], [])
    for heading, (body, sign) in zip(table._headings, bodies):
        lines = _in_lines(heading, body - sign) if broken else [heading]
        layout.headings.append(lines)
        layout.widths.append(max(body, sign + max(map(text_width, lines))))
    for group, members in spans(table.groups):  # TeX widens the last column under a long group
        covered = sum(layout.widths[c] for c in members) + layout.gap * (len(members) - 1)
        layout.widths[members[-1]] += max(0, text_width(group) - covered)
    return layout


def _wrap_text(table: Tabular, layout: Layout) -> None:
    """Share the room that numbers leave among the wide columns of text."""
    widths = layout.widths
    long = [
        c
        for c, width in enumerate(widths)
        if width > _NARROWEST and all(is_text(row[c]) for row in table.rows)
    ]
    room = layout.spare(list(range(len(widths)))) + sum(widths[c] for c in long) - 0.01
    for done, c in enumerate(sorted(long, key=widths.__getitem__)):
        share = room / (len(long) - done)
        allowed = share if share >= _NARROWEST else _ROOMY  # too tight: use panels instead
        if widths[c] > allowed:
            widths[c] = allowed
            layout.wrapped.add(c)
        room -= widths[c]


def _wrap_formulas(layout: Layout) -> None:
    """Wrap each column that does not fit even alone beside the first."""
    for c, width in enumerate(layout.widths):
        if c == 0 and len(layout.widths) > 1:
            room = max(_ROOMY, layout.spare([0, 1]) + width)
        else:
            room = layout.spare(sorted({0, c})) + width
        if width > room:
            layout.widths[c] = room - 0.01
            layout.wrapped.add(c)


def _panels(table: Tabular, layout: Layout) -> list[list[int]]:
    """The columns of each panel. All repeat the first, and a group stays whole if it can."""
    blocks: list[list[int]] = []
    for group, members in spans(table.groups or [""] * len(layout.widths)):
        columns = [c for c in members if c]
        whole = group and layout.spare([0, *columns]) >= 0
        blocks += [columns] if whole else [[c] for c in columns]
    panels = [[0]]
    for block in blocks:
        if len(panels[-1]) > 1 and layout.spare(panels[-1] + block) < 0:
            panels.append([0])
        panels[-1] += block
    return panels


def fit(table: Tabular, style: Style, line: float, *, compact: bool = False) -> Layout:
    """A ``compact`` layout has small type even where the line has room for more."""
    everything = list(range(len(table.columns)))
    for small in (True,) if compact else (False, True):
        bodies = _bodies(table, style, small)
        for broken in (False, True):
            layout = _measured(table, bodies, line, small, broken)
            if layout.spare(everything) >= 0:
                layout.panels = [everything]
                return layout
    for layout.padding in (3, 2):
        if layout.spare(everything) >= 0:
            break
    else:
        layout.padding = 4
        _wrap_text(table, layout)
        _wrap_formulas(layout)
    layout.panels = _panels(table, layout)
    return layout
