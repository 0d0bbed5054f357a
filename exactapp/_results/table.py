"""The table that every result can become, and the exports that all results share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from .._errors import InputError, UnknownKeyError, listed, optional, shown
from .._input.scalars import is_sympy, read_number
from . import formats, latex
from .approximation import Approximation
from .cells import Style, is_text


class Result:
    """What every result can do: show itself, and export itself."""

    __slots__ = ()

    def to_table(self) -> Table:
        """The rows and columns that every export uses.

        >>> ea.period_bias((2, 2, 1), gamma=1).to_table().columns
        ('party', 'period bias')
        """
        raise NotImplementedError

    def to_latex(
        self,
        *,
        caption: str | None = None,
        label: str | None = None,
        style: str = "auto",
        digits: int = 4,
        longtable: bool | None = None,
    ) -> str:
        r"""A booktabs table.

        ``style`` is ``"fraction"``, ``"decimal"`` (``digits`` places, correctly rounded),
        ``"both"``, or ``"auto"``: fractions, but a marked decimal for one too long to read.
        The caption is text, not LaTeX. A table too long for a page becomes a longtable.

        >>> print(ea.period_bias((2, 2, 1), gamma=1).to_latex(label="tab:bias", style="both"))
        % needs \usepackage{booktabs}
        ...
        party 2 & $-\frac{1}{15} \approx -0.0667$ \\
        ...
        """
        table = self.to_table()
        caption = table.caption if caption is None else str(caption)
        return latex.render(table, Style.read(style, digits), caption, label, longtable)

    def to_text(self, *, style: str = "fraction", digits: int = 4) -> str:
        """Aligned plain text, with every row. The styles are those of ``to_latex``.

        >>> print(ea.period_bias({"A": 2, "B": 1}, beta=1).to_text(style="decimal", digits=2))
        Period bias, β = 1
        party  period bias
        A             0.17
        B            -0.17
        """
        return formats.text(self.to_table(), Style.read(style, digits))

    def to_markdown(self, *, style: str = "fraction", digits: int = 4) -> str:
        """A Markdown table. The styles are those of ``to_latex``.

        >>> ea.period_bias({"A": 2, "B": 1}, beta=1).to_markdown().splitlines()[-1]
        '| B | -1/6 |'
        """
        return formats.markdown(self.to_table(), Style.read(style, digits))

    def to_csv(self) -> str:
        """CSV text with exact values. Text that would start a formula gets a leading ``'``.

        >>> ea.period_bias({"=A": 2, "B": 1}, beta=1).to_csv().splitlines()
        ['party,period bias', "'=A,1/6", 'B,-1/6']
        """
        return formats.to_csv(self.to_table())

    def to_json(self) -> str:
        """JSON text, with fractions as strings.

        >>> import json
        >>> json.loads(ea.period_bias({"A": 2, "B": 1}, beta=1).to_json())["rows"]
        [['A', '1/6'], ['B', '-1/6']]
        """
        return formats.to_json(self.to_table())

    def to_pandas(self) -> Any:
        """A DataFrame indexed by the first column, with fractions as ``Fraction`` objects.

        >>> ea.period_bias({"A": 2, "B": 1}, beta=1).to_pandas().loc["A", "period bias"]
        Fraction(1, 6)
        """
        pandas = optional("pandas", "pandas")

        def cell(x: Any) -> Any:
            if isinstance(x, tuple):
                return tuple(map(cell, x))
            return Fraction(int(x.numerator), int(x.denominator)) if isinstance(x, mpq) else x

        (first, *columns), rows = formats.with_tie_column(self.to_table())
        index = pandas.Index([cell(row[0]) for row in rows], name=first, tupleize_cols=False)
        data = [[cell(x) for x in row[1:]] for row in rows]
        return pandas.DataFrame(data, index=index, columns=columns, dtype=object)

    def _repr_html_(self) -> str | None:
        return formats.to_html(self.to_table())

    def __repr__(self) -> str:
        return formats.text(self.to_table(), Style(), whole=False)


def as_cell(x: Any) -> Any:
    """A value that a table can hold."""
    if is_text(x) or type(x) is int or isinstance(x, mpq | Approximation) or is_sympy(x):
        return x
    if isinstance(x, tuple | list):
        return tuple(map(as_cell, x))
    return read_number(x, "a table cell", evident=True)


@dataclass(frozen=True, repr=False, init=False)
class Table(Result):
    """Rows of exact values and text. It iterates by rows; ``column`` gives one column.

    Comparisons and searches return one, and you can make your own to get the same exports.
    ``ties`` holds the (row, column) of each cell that is a mean over tied outcomes.

    >>> table = ea.Table(["m", "bias"], [(m, ea.ranked_bias(m, beta=1)[0]) for m in (2, 3)])
    >>> table
    m  bias
    2   1/4
    3  5/12
    >>> table.column("m"), len(table)
    ((2, 3), 2)
    """

    columns: tuple[str, ...]
    rows: tuple[tuple[Any, ...], ...]
    caption: str
    notes: tuple[str, ...]
    ties: frozenset[tuple[int, int]]

    def __init__(
        self,
        columns: Sequence[str],
        rows: Iterable[Iterable[Any]],
        caption: str = "",
        notes: Iterable[str] = (),
        ties: Iterable[tuple[int, int]] = (),
    ) -> None:
        self.__dict__.update(
            columns=tuple(map(str, columns)),
            rows=tuple(tuple(map(as_cell, row)) for row in rows),
            caption=str(caption),
            notes=(notes,) if isinstance(notes, str) else tuple(map(str, notes)),
            ties=frozenset(ties),
        )
        if not self.columns or any(len(row) != len(self.columns) for row in self.rows):
            raise InputError("a table needs at least one column, and one cell per column in a row")

    def to_table(self) -> Table:
        return self

    def column(self, name: str) -> tuple[Any, ...]:
        """The cells under a heading.

        >>> ea.compare([5, 3, 2], ["dhondt", "adams"], seats=4).column("Adams")
        (2, 1, 1)
        """
        if name not in self.columns:
            known = listed(map(shown, self.columns))
            raise UnknownKeyError(f"there is no column {shown(name)}; the columns are {known}")
        c = self.columns.index(name)
        return tuple(row[c] for row in self.rows)

    def _notes(self) -> list[str]:
        notes = ["* Tied: the mean over the lottery."] if self.ties else []
        kinds = {x.kind for row in self.rows for x in row if isinstance(x, Approximation)}
        notes += [f"Approximate: ± gives the {kind}." for kind in sorted(kinds)]
        return [*notes, *self.notes]

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, row: int) -> tuple[Any, ...]:
        return self.rows[row]
