"""Tables in LaTeX, with booktabs. Users' text stays text."""

from __future__ import annotations

import re
from typing import Any

from ..._errors import InputError, shown
from ..cells import Style, exact_text, is_text
from ..tabular import Tabular, footnotes
from .escaping import escape

_LONG_TABLE = 30  # rows
# Widths are in points of 10-point type. The article class has the narrowest standard text block.
_LINE, _GAP = 345, 12
_SMALL_LINE, _SMALL_GAP = 345 / 0.85, 8 / 0.85  # in \footnotesize
_NARROWEST, _ROOMY = 55, 150  # for a wrapped column


def _text_width(text: str) -> float:
    def width(c: str) -> float:
        if c in " .,:;'!|()[]fijlrst-":
            return 3.6
        return 8.2 if c.isupper() or c in "mw%&#<>+=≈±≤" else 5.2

    return sum(map(width, text))


def _width(x: Any, style: Style) -> float:
    """Roughly how wide a cell is set."""
    if isinstance(x, tuple):
        return 4 + sum(_width(part, style) + 4.5 for part in x)
    text = style.show(x)
    if is_text(x) or isinstance(x, int):
        return _text_width(text)
    stacked = re.sub(
        r"(\d+)/(\d+)", lambda match: "." * (len(max(match.groups(), key=len)) + 1), text
    )
    return 8 + 1.05 * _text_width(stacked.lstrip("-"))  # with room for a sign


def _column(table: Tabular, c: int, style: Style, wrap: float | None) -> tuple[str, list[str]]:
    """A column's alignment, and its heading and cells."""

    def text(words: str) -> str:
        if wrap is None:
            return escape(words)
        breakable = re.sub(
            r"(?<=[_/])(?=[A-Za-z])|(?<=\d)(?=/\d{3})", r"\\allowbreak{}", escape(words)
        )
        return rf"\parbox[t]{{{wrap:.3f}\linewidth}}{{\raggedright\hspace{{0pt}}{breakable}\strut}}"

    values = [row[c] for row in table.rows]
    maths = [None if is_text(x) else style.show(x, math=True) for x in values]
    signed = any(math and math.startswith("-") for math in maths)
    decimal = style.name == "decimal"
    flush_right = all(x is None or type(x) is int or (decimal and not is_text(x)) for x in values)
    pad = r"\phantom{-}" if signed and not flush_right else ""
    cells = [(f"${pad}$" if pad else "") + text(table.columns[c])]
    for r, (x, math) in enumerate(zip(values, maths)):
        if math is None:
            cell = text(exact_text(x))
        else:
            cell = f"${'' if math.startswith('-') else pad}{math}$"
        cells.append(cell + (r"\rlap{$^{*}$}" if (r, c) in table.ties else ""))
    return "r" if flush_right else "l", cells


def _layout(table: Tabular, style: Style) -> tuple[bool, dict[int, float], list[list[int]]]:
    """Whether to use small type, the widths of wrapped columns, and the columns of each panel."""
    widths = [
        max([_text_width(name) + 8, *(_width(row[c], style) for row in table.rows)])
        for c, name in enumerate(table.columns)
    ]
    if sum(widths) + _GAP * len(widths) <= _LINE:
        return False, {}, [list(range(len(widths)))]
    long = [
        c
        for c, width in enumerate(widths)
        if width > _NARROWEST and all(is_text(row[c]) for row in table.rows)
    ]
    room = _SMALL_LINE - _SMALL_GAP * len(widths) - 1
    room -= sum(width for c, width in enumerate(widths) if c not in long)
    wraps = {}
    for done, c in enumerate(sorted(long, key=widths.__getitem__)):
        share = room / (len(long) - done)
        allowed = share if share >= _NARROWEST else _ROOMY  # too tight: use panels instead
        if widths[c] > allowed:
            widths[c], wraps[c] = allowed, allowed / _SMALL_LINE
        room -= widths[c]
    panels = [[0]]
    for c in range(1, len(widths)):
        if (
            len(panels[-1]) > 1
            and sum(widths[k] + _SMALL_GAP for k in [*panels[-1], c]) > _SMALL_LINE
        ):
            panels.append([0])
        panels[-1].append(c)
    return True, wraps, panels


def render(
    table: Tabular, style: Style, caption: str, label: str | None, longtable: bool | None
) -> str:
    if label is not None and not re.fullmatch(r"[\w:./+-]+", str(label), re.ASCII):
        raise InputError(f"the label {shown(label)} may hold only letters, digits and : . / + - _")
    small, wraps, panels = _layout(table, style)
    if longtable is None:
        longtable = (len(table.rows) * (3 if wraps else 1) + 2) * len(panels) > _LONG_TABLE + 2
    columns = [_column(table, c, style, wraps.get(c)) for c in range(len(table.columns))]
    title = [rf"\caption{{{escape(caption)}}}"] if caption else []
    title += [rf"\label{{{label}}}"] if label else []
    setup = [r"\renewcommand{\arraystretch}{1.35}"]
    setup += [r"\footnotesize\setlength{\tabcolsep}{4pt}"] if small else []
    lines = []
    for panel in panels:
        align = "".join(columns[c][0] for c in panel)
        heading, *body = (" & ".join(row) + r" \\" for row in zip(*(columns[c][1] for c in panel)))
        head = [r"\toprule", heading, r"\midrule"]
        if longtable:
            first = panel is panels[0]
            lines += [] if first else [r"\addtocounter{table}{-1}"]
            lines += [rf"\begin{{longtable}}{{{align}}}"]
            lines += ["".join(title) + r" \\"] if title and first else []
            lines += [*head, r"\endfirsthead", *head, r"\endhead", r"\bottomrule", r"\endfoot"]
            lines += [*body, r"\end{longtable}"]
        else:
            lines += [r"\medskip", rf"\begin{{tabular}}{{{align}}}", *head, *body]
            lines += [r"\bottomrule", r"\end{tabular}\par"]
    lines += [rf"\smallskip{{\footnotesize {escape(note)}\par}}" for note in footnotes(table)]
    if longtable:
        start = [r"% needs \usepackage{booktabs,longtable}", r"\begingroup\centering"]
        return "\n".join([*start, *setup, *lines, r"\endgroup"])
    start = [r"% needs \usepackage{booktabs}", r"\begin{table}[htbp]", r"\centering", *title]
    return "\n".join([*start, *setup, *lines, r"\end{table}"])
