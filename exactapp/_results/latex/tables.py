"""Tables in LaTeX, with booktabs."""

from __future__ import annotations

import math
import re

from ..._errors import InputError, shown
from ..._input.scalars import is_sympy
from ..cells import ABOUT, Cell, Style, is_text
from ..digits import exact_text
from ..markup import Latex
from ..tabular import Tabular, excerpt, footnotes, shown_rows, spans
from .escaping import escape, needs, without_greek_fonts
from .layout import Layout, cell_width, fit, is_flush_right, is_negative, needs_room_for_sign
from .widths import breakable

_PAGE = 40  # lines that a floating table can have, beside its caption
_NBCONVERT_LINE = 425  # 6.5 inches of 11-point type, in points of 10-point type


def check_label(label: str | None) -> None:
    if label is not None and not re.fullmatch(r"[\w:./+-]+", str(label), re.ASCII):
        raise InputError(f"the label {shown(label)} may hold only letters, digits and : . / + - _")


def _text(words: str, wrapped: bool) -> str:
    if not wrapped or isinstance(words, Latex):
        return escape(words)
    return re.sub(
        r"(?<=[_/+])(?=[A-Za-z])|(?<=\d)(?=/\d{3})|(?<=\d{20})(?=\d)",
        r"\\allowbreak{}",
        escape(words),
    )


def _cell(x: Cell, style: Style, pad: str = "", room: float | None = None) -> str:
    """``pad`` stands in for a missing sign. ``room`` is the width at which the cell wraps."""
    if is_text(x):
        return _text(x if isinstance(x, str) else exact_text(x), room is not None)
    if isinstance(x, tuple):
        return f"({', '.join(_cell(part, style, room=room) for part in x)})"
    formula = style.show(x, math=True)
    start = ABOUT if formula.startswith(ABOUT) else ""
    rest, start = formula.removeprefix(start), start + ("" if is_negative(formula) else pad)
    return f"${start}{rest if room is None else breakable(rest, room - 10)}$"


def _column(table: Tabular, c: int, style: Style, layout: Layout) -> tuple[str, list[str]]:
    """A column's alignment, and its heading and cells."""
    values = [row[c] for row in table.rows]
    room = layout.widths[c] if c in layout.wrapped else None
    side = "r" if room is None and is_flush_right(values, style) else "l"
    pad = r"\phantom{-}" if needs_room_for_sign(values, style) else ""
    cells = [_cell(x, style, pad, room) for x in values]
    if room is None:
        lines = [(f"${pad}$" if pad else "") + escape(line) for line in layout.headings[c]]
        heading = r"\\".join(lines)
        if len(lines) > 1:
            start = rf"\renewcommand{{\arraystretch}}{{1}}\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}"
            heading = rf"{{{start}{heading}\end{{tabular}}}}"
        cells.insert(0, heading)
    else:
        box = rf"\parbox[t]{{{math.floor(1000 * room / layout.line) / 1000}\linewidth}}"
        cells.insert(0, _text(table._headings[c], wrapped=True))
        cells = [rf"{box}{{\raggedright\hspace{{0pt}}{cell}\strut}}" for cell in cells]
    for r in range(len(values)):
        cells[r + 1] += r"\rlap{$^{*}$}" if (r, c) in table.ties else ""
    return side, cells


def _group_lines(table: Tabular, panel: list[int]) -> list[str]:
    runs = spans([table.groups[c] for c in panel]) if table.groups else []
    rules = [rf"\cmidrule(lr){{{at.start + 1}-{at.stop}}}" for group, at in runs if group]
    cells = (rf"\multicolumn{{{len(at)}}}{{c}}{{{escape(group)}}}" for group, at in runs)
    return [" & ".join(cells) + r" \\", "".join(rules)] if rules else []


class _Setting:
    """One table, laid out for a line."""

    def __init__(self, table: Tabular, style: Style, line: float) -> None:
        self.table, self.style, self.layout = table, style, fit(table, style, line)
        self.columns = [_column(table, c, style, self.layout) for c in range(len(table.columns))]
        has_fractions = any(r"\frac" in cell for _, cells in self.columns for cell in cells)
        # Small type has closer lines, but its fractions are hardly smaller.
        self.stretch = (1.8 if self.layout.small else 1.5) if has_fractions else 1.15
        # A fraction of roots or powers, or a wrapped cell, is taller than any stretch allows for.
        self.airy = has_fractions and (
            bool(self.layout.wrapped) or any(is_sympy(x) for row in table.rows for x in row)
        )

    def is_too_tall_to_float(self) -> bool:
        layout = self.layout
        if len(self.table.rows) > 2 * _PAGE:
            return True

        def wrapped_lines(row: tuple[Cell, ...]) -> int:
            ratios = (
                cell_width(row[c], self.style, True) / layout.widths[c] for c in layout.wrapped
            )
            return math.ceil(1.25 * max(ratios, default=0)) or 1

        rows = sum(
            self.stretch + 0.4 * self.airy + wrapped_lines(row) - 1 for row in self.table.rows
        )
        head = 2 + max(map(len, layout.headings)) + 2 * bool(self.table.groups)
        return (rows + head) * len(layout.panels) * (0.8 if layout.small else 1) > _PAGE

    def setup(self) -> list[str]:
        lines = [rf"\renewcommand{{\arraystretch}}{{{self.stretch}}}"]
        if self.layout.small:
            lines.append(rf"\footnotesize\setlength{{\tabcolsep}}{{{self.layout.padding}pt}}")
        return lines

    def _parts(self, panel: list[int]) -> tuple[str, list[str], list[str]]:
        """A panel's column specification, head and body."""
        edge = "@{}" if self.layout.small else ""
        sides = edge + "".join(self.columns[c][0] for c in panel) + edge
        heading, *body = (
            " & ".join(row) + r" \\" for row in zip(*(self.columns[c][1] for c in panel))
        )
        if self.airy:
            body[:-1] = [row + r" \addlinespace[4pt]" for row in body[:-1]]
        return sides, [r"\toprule", *_group_lines(self.table, panel), heading, r"\midrule"], body

    def tabulars(self) -> list[str]:
        lines = []
        for sides, head, body in map(self._parts, self.layout.panels):
            lines += [r"\medskip", rf"\begin{{tabular}}{{{sides}}}", *head, *body]
            lines += [r"\bottomrule", r"\end{tabular}\par"]
        return lines

    def longtables(self, title: str) -> list[str]:
        """Every longtable steps the table counter, but only a caption should."""
        lines = []
        for sides, head, body in map(self._parts, self.layout.panels):
            lines += [] if title else [r"\addtocounter{table}{-1}"]
            lines += [rf"\begin{{longtable}}{{{sides}}}", *([title + r" \\"] if title else [])]
            lines += [*head, r"\endfirsthead", *head, r"\endhead", r"\bottomrule", r"\endfoot"]
            lines += [*body, r"\end{longtable}"]
            title = ""
        return lines


def _notes(notes: list[str]) -> list[str]:
    return [rf"\smallskip{{\footnotesize {_text(note, True)}\par}}" for note in notes]


def to_latex(
    table: Tabular,
    style: Style,
    line: float,
    caption: str,
    label: str | None,
    longtable: bool | None,
) -> str:
    check_label(label)
    setting, notes = _Setting(table, style, line), _notes(footnotes(table))
    title = [rf"\caption{{{escape(caption)}}}"] if caption else []
    title += [rf"\label{{{label}}}"] if label else []
    if setting.is_too_tall_to_float() if longtable is None else longtable:
        packages = ["booktabs", "longtable"]
        lines = [r"\begingroup\centering", *setting.setup(), *setting.longtables("".join(title))]
        lines += [*notes, r"\endgroup"]
    else:
        packages = ["booktabs"]
        lines = [r"\begin{table}[htbp]", r"\centering", *title, *setting.setup()]
        lines += [*setting.tabulars(), *notes, r"\end{table}"]
    body = "\n".join(lines)
    return f"{needs(body, *packages)}\n{body}"


def for_nbconvert(table: Tabular, style: Style) -> str:
    """A table that stays below its cell, for the preamble that nbconvert writes."""
    rows = shown_rows(table, whole=False)
    notes = footnotes(table, shortened=None in rows)
    setting = _Setting(excerpt(table, rows, Latex(r"$\vdots$")), style, _NBCONVERT_LINE)
    # In the table's first row, where no page break can part it from the rest.
    caption = rf"\makebox[0pt]{{\parbox[b]{{\linewidth}}{{\centering {escape(table.caption)}}}}}"
    title = rf"\multicolumn{{{len(setting.layout.panels[0])}}}{{c}}{{{caption}}}"
    lines = [r"\begingroup\centering", *setting.setup(), r"\addtocounter{table}{-1}"]
    lines += [*setting.longtables(title), *_notes(notes), r"\endgroup"]
    return without_greek_fonts("\n".join(lines))
