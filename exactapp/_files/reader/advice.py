"""Words what the rules found: one message with every doubt, or else the notices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ..._errors import InputError, shown
from ..._input.scalars import read_int
from ..request import Request, several
from .cells import fold
from .items import Finding, Item, lines_of, places_of
from .layout import Layout
from .options import spelled, to_paste

_MOST_LISTED = 200  # doubts; the options at the end cover all of them
_MOST_NOTICES = 20


class Question(NamedTuple):
    """A doubt about the table as a whole, with the options that settle it, if any is safe."""

    text: str
    options: Mapping[str, object]


class Adviser:
    def __init__(
        self, layout: Layout, request: Request, lines_with: Callable[[str], Iterable[int]]
    ) -> None:
        """``lines_with`` gives the lines of the table that a text would name in ``skip=``."""
        self._layout, self._request, self._lines_with = layout, request, lines_with

    def _handles(self, items: Sequence[Item]) -> list[int | str]:
        """What names these items in an option: lines, or a name that stands for many lines."""
        lines = {row.line for item in items for row in item.rows}
        by_name: dict[str, list[int]] = {}
        texts: list[str] = []
        for item in sorted(items, key=lambda item: item.column or 0):
            by_name.setdefault(item.name, []).extend(row.line for row in item.rows)
            if item.column is not None:
                handle = self._layout.handle(item.column)
                is_safe = isinstance(handle, str) and lines.issuperset(
                    self._lines_with(fold(handle))
                )
                texts.append(str(handle) if is_safe else f"column {item.column}")
        numbers: set[int] = set()
        for name, its_lines in by_name.items():
            is_heading = fold(name) in self._layout.columns_by_heading
            is_common = len(its_lines) > 3 and name and not is_heading
            if is_common and lines.issuperset(self._lines_with(fold(name))):
                texts.append(name)
            else:
                numbers.update(its_lines)
        return [*sorted(numbers), *texts]

    def _extended(self, option: str, items: Sequence[Item]) -> dict[str, object]:
        """An option with all that the user gave, and these items too."""
        given = several(getattr(self._request, option))
        given = [x if isinstance(x, str) else read_int(x, option) for x in given]
        both = dict.fromkeys([*given, *self._handles(items)])
        numbers = sorted(x for x in both if isinstance(x, int))
        return {option: [*numbers, *(x for x in both if isinstance(x, str))]}

    def error(self, findings: Sequence[Finding], questions: Sequence[Question]) -> InputError:
        doubts = [finding for finding in findings if finding.stops]
        options: dict[str, object] = {}
        for question in questions:
            options |= question.options
        closing = []
        if empty := [x.item for x in doubts if x.verdict == "empty"]:
            is_zero = all(
                x.value is not None or (x.fault and x.fault[1] in ("-", "–", "—")) for x in empty
            )
            options["empty"] = "zero" if is_zero else "skip"
            closing.append(
                'With empty="zero" a missing figure counts as 0.'
                if is_zero
                else 'With empty="zero" such a row has 0 votes; empty="skip" leaves it out.'
            )
        if to_skip := [x.item for x in doubts if x.verdict == "skip"]:
            options |= self._extended("skip", to_skip)
        may_keep = [x.item for x in doubts if x.kind != "fault" and x.verdict == "skip"]
        if len(may_keep) == 1:
            keep = spelled(self._extended("keep", may_keep))
            closing.append(f"To count {may_keep[0].place} after all, give {keep} instead.")
        elif may_keep:
            closing.append("To count one of these after all, move it from skip= to keep=.")
        is_settled = all(x.verdict != "unsettled" for x in doubts) and all(
            x.options for x in questions
        )
        if options:
            closing.append(
                to_paste(options) if is_settled else f"For the rest, give: {spelled(options)}"
            )

        lines = [*(question.text for question in questions), *_sentences(doubts)]
        remarks = _sentences([x for x in findings if x.verdict == "note"])
        if len(lines) == 1:
            remarks = [f"Also, {remark}." for remark in remarks[:3]]
            return InputError(" ".join([f"{lines[0]}.", *remarks, *closing]).removesuffix("."))
        lines += remarks
        if len(lines) > _MOST_LISTED:
            lines[_MOST_LISTED:] = [f"and {len(lines) - _MOST_LISTED:,} more"]
        listing = "".join(f"  {line}\n" for line in lines)
        return InputError(f"the table leaves these doubts:\n{listing}{' '.join(closing)}".rstrip())

    def notices(self, findings: Sequence[Finding]) -> list[str]:
        notices = []
        for finding in findings[:_MOST_NOTICES]:
            text = f"{finding.item} {finding.why}"
            if finding.verdict == "drop":
                text += ", and was left out" + " as a total" * (finding.kind == "sum")
                if finding.kind != "fault":
                    keep = spelled(self._extended("keep", [finding.item]))
                    text += f"; to count it, give {keep}"
            elif finding.unless:
                condition, items = finding.unless
                text += f"; if {condition}, give {spelled(self._extended('skip', items))}"
            notices.append(text)
        if len(findings) > _MOST_NOTICES:
            notices.append(f"there are {len(findings) - _MOST_NOTICES:,} more such notices")
        return notices


def _sentences(findings: Sequence[Finding]) -> list[str]:
    """One for each finding, in the order of the file. Rows with one name and reason share one."""
    groups: dict[tuple[object, ...], list[Finding]] = {}
    for finding in findings:
        item = finding.item
        groups.setdefault((item.column, item.name, finding.why), []).append(finding)
    placed = []
    for first, *others in groups.values():
        lines = [row.line for x in (first, *others) for row in x.item.rows]
        place = lines_of(lines) if others else first.item.place
        name = f" ({shown(first.item.name)})" if first.item.name else ""
        text = f"{place}{name}{': each' * (len(lines) > 1)} {first.why}"
        if first.unless:
            text += f"; if {first.unless[0]}, add {places_of(first.unless[1])} to skip="
        placed.append((min(lines, default=0), first.item.column or 0, text))
    return [text for *_, text in sorted(placed)]
