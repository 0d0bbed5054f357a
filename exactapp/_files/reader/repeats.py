"""Rows that have the same name: what tells them apart, and whether they belong together."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ..._errors import listed, shown
from .cells import Row
from .columns import Chosen, Survey, described
from .figures import is_figure, is_year
from .vocabulary import meaning

_MOST_COLUMNS = 50  # that are searched for what tells repeated names apart
_CODE = re.compile(r"[A-Z\d-]+\d[A-Z]?")


class Repeats:
    def __init__(
        self,
        survey: Survey,
        chosen: Chosen,
        rows: list[Row],
        districts: Mapping[Row, str],
        unnamed: str | None,
    ) -> None:
        self._survey, self._layout, self._chosen = survey, survey.layout, chosen
        self._rows, self._districts = rows, districts
        by_name: dict[tuple[str, str], list[Row]] = {}
        for row in rows:
            by_name.setdefault((districts.get(row, ""), row.text(chosen.name)), []).append(row)
        repeated = {key: group for key, group in by_name.items() if key[1] and len(group) > 1}
        self.merged = sum(map(len, repeated.values()))
        self.groups = [group for (_, name), group in repeated.items() if name != unnamed]
        used = {chosen.name, chosen.district, *chosen.figures, *chosen.filters}
        self._others = [c for c in range(min(self._layout.width, _MOST_COLUMNS)) if c not in used]
        self.columns = [c for c in self._others if self._differing(c)]  # that tell them apart
        self.contests = [c for c in self.columns if self._is_contest(c)]
        self.districts = [
            c for c in self.columns if c not in self.contests and "district" in self._kinds(c)
        ]

    def _differing(self, column: int) -> list[Row]:
        """The first two rows that have one name and differ in a column."""
        pairs = ([group[0], row] for group in self.groups for row in group)
        return next(([a, b] for a, b in pairs if a.get(column) != b.get(column)), [])

    def _kinds(self, column: int) -> frozenset[str]:
        return meaning(self._layout.heading(column)).kinds

    def _values(self, column: int) -> list[str]:
        return [text for text in dict.fromkeys(row.text(column) for row in self._rows) if text]

    def _holds_years(self, column: int) -> bool:
        values = self._values(column)
        return 2 < 2 * len(values) <= len(self._rows) and all(map(is_year, values))

    def _is_contest(self, column: int) -> bool:
        """Whether a column names years, offices or the like, whose votes are not to be added."""
        values, kinds = self._values(column), self._kinds(column)
        is_measure = any(is_figure(x) and len(x) > 4 for x in values[:20]) or "district" in kinds
        is_named = len(values) > 1 and bool(kinds & {"contest", "year"}) and not is_measure
        return is_named or self._holds_years(column)

    def contests_among_all(self) -> list[int]:
        """The same where all rows are added up. Rows that each have a label of their own are
        different districts, whatever else describes them."""
        labels = [c for c in (self._chosen.name, *self._survey.text) if c is not None]
        if any(len(self._values(c)) == len(self._rows) for c in labels[:_MOST_COLUMNS]):
            return [c for c in self._others if self._holds_years(c)]
        return [c for c in self._others if self._is_contest(c)]

    def ask_for_contest(self, column: int) -> str:
        return (
            f"column {self._layout.describe(column)} has "
            f"{listed(map(shown, self._values(column)))}, so there may be several counts. "
            'Choose one with where={column: value}; if they are parts of one, give repeated="sum"'
        )

    def question(self) -> str:
        first, second = self.groups[0][:2]
        where = f" in {shown(self._districts[first])}" if self._districts else ""
        columns = described(self._layout, self.columns)
        differ = f". Such rows differ in column {columns}" if columns else ""
        return (
            f"the name {shown(first.text(self._chosen.name))} is repeated{where}, on lines "
            f"{first.line} and {second.line}{differ}"
            ". Choose rows with where={column: value}, take the names from another column with "
            'name=, or add the rows up with repeated="sum"'
        )

    def _is_code(self, column: int) -> bool:
        """Whether a column looks like codes, each of which belongs to one name or one district."""
        values, name = self._values(column), self._chosen.name or 0
        is_uniform = len(set(map(len, values))) == 1 and all(map(_CODE.fullmatch, values))
        is_no_count = column < name or not all(x.isdigit() and x[0] != "0" for x in values)
        if not ("other figures" in self._kinds(column) or (is_uniform and is_no_count)):
            return False
        owners = [{row: row.text(name) for row in self._rows}, *filter(None, [self._districts])]
        codes = len({row.get(column) for row in self._rows})
        return any(len({(row.get(column), x[row]) for row in self._rows}) == codes for x in owners)

    def _across_tables(self, table_of: Mapping[Row, int]) -> list[Row]:
        """Two rows with the same labels, which a title, a header or an empty line keeps apart."""
        labels = [c for c in self._survey.text if c in self._others]
        for group in self.groups:
            first: dict[tuple[str, ...], Row] = {}
            for row in group:
                other = first.setdefault(tuple(map(row.text, labels)), row)
                if table_of[other] != table_of[row]:
                    return [other, row]
        return []

    def warnings(self, table_of: Mapping[Row, int], are_names: bool) -> Iterator[str]:
        """Signs that rows which were added up do not belong together."""
        telling = [c for c in self.columns if c in self.contests or self._is_code(c)]
        for column in telling[:3] if are_names else ():
            first, second = self._differing(column)
            yield (
                f"lines {first.line} and {second.line} ({shown(first.text(self._chosen.name))}) "
                f"were added up, but differ in column {self._layout.describe(column)}: "
                f"{shown(first.text(column))} and {shown(second.text(column))}"
            )
        if pair := self._across_tables(table_of):
            yield (
                f"lines {pair[0].line} and {pair[1].line} were added up, but the later one may "
                "belong to a second table; if so, name that table's lines in skip="
            )
