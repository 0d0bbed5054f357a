"""Words what the rules found: one message with every doubt, or else the notices."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from itertools import accumulate

from ..._errors import shown
from ..._input.scalars import read_int
from ..request import Request, several
from .items import Axis, Finding, lines_of
from .sums import SURE
from .totals import parties_of, sum_of

_MOST_NOTICES = 20
_REMEDIES = {
    "empty": 'With empty="zero" a missing figure counts as 0, and empty="skip" leaves it out.',
    "skip": "Name each, by its line or its text, in skip= to leave it out or in keep= to count it.",
}


def is_proved(axis: Axis) -> bool:
    """Whether the table's own sums show that the doubtful items are to be skipped: the rest add up
    to a stated total, or each is exactly the sum of others, beyond what chance would give."""
    doubts = [finding for finding in axis.found.values() if finding.stops]
    if any(x.verdict != "skip" or x.kind == "fault" for x in doubts):
        return False
    parties = parties_of(axis)
    total, taken = sum_of(parties), set(parties)
    for item in axis.items:
        is_equal = item.value == total and item not in taken
        if is_equal and (item.says.total or axis.amount(item).bits(len(parties) or 1) >= SURE):
            return True
    sums = axis.hierarchy.sums
    is_exact = not any(found.rounded or found.extra is not None for found in sums)
    is_sure = is_exact and axis.hierarchy.is_sure and sum(found.bits for found in sums) >= SURE
    subtotals = {axis.in_hierarchy[at] for at in axis.hierarchy.rows if is_sure}
    return subtotals.issuperset(finding.item for finding in doubts)


def proved_skip(findings: Sequence[Finding], request: Request) -> dict[str, object]:
    """``skip=`` with all that the user gave, and the doubtful items too."""
    given = [x if isinstance(x, str) else read_int(x, "skip") for x in several(request.skip)]
    items = [finding.item for finding in findings if finding.stops]
    lines = {row.line for x in items for row in x.rows}.union(x for x in given if type(x) is int)
    columns = [f"column {x.column}" for x in items if x.column is not None]
    return {"skip": [*sorted(lines), *(x for x in given if isinstance(x, str)), *columns]}


def doubts_in_words(findings: Sequence[Finding], questions: Sequence[str], room: int) -> str:
    """One message of at most ``room`` characters."""
    verdicts = {finding.verdict for finding in findings}
    closing = " ".join(text for verdict, text in _REMEDIES.items() if verdict in verdicts)
    lines = [*questions, *_sentences([x for x in findings if x.stops])]
    lines += _sentences([x for x in findings if x.verdict == "note"])
    if len(lines) == 1:
        return f"{lines[0]}. {closing}".rstrip(". ")
    fit = max(bisect(list(accumulate(len(x) + 3 for x in lines)), room - len(closing) - 60), 1)
    lines[fit:] = [f"and {len(lines) - fit:,} more"] * (fit < len(lines))
    return "\n  ".join(["the table leaves these doubts:", *lines]) + f"\n{closing}".rstrip()


def notices_of(findings: Sequence[Finding]) -> list[str]:
    notices = []
    for finding in findings[:_MOST_NOTICES]:
        text = f"{finding.item} {finding.why}"
        if finding.verdict == "drop":
            text += ", and was left out" + " as a total" * (finding.kind == "sum")
            text += "; to count it, name it in keep=" * (finding.kind != "fault")
        notices.append(text + _unless(finding))
    if len(findings) > _MOST_NOTICES:
        notices.append(f"there are {len(findings) - _MOST_NOTICES:,} more such notices")
    return notices


def _unless(finding: Finding) -> str:
    return f"; if {finding.unless}, name it in skip=" if finding.unless else ""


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
        text = f"{place}{name}{': each' * (len(lines) > 1)} {first.why}{_unless(first)}"
        placed.append((min(lines, default=0), first.item.column or 0, text))
    return [text for *_, text in sorted(placed)]
