"""The other names of methods, so that a table can name a method as the user did."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Mapping

SYNONYMS = {
    # The name for method=: the method's usual label, and the label that goes with this name.
    "jefferson": ("D'Hondt", "Jefferson"),
    "webster": ("Sainte-Laguë", "Webster"),
    "modified-sainte-lague": (
        "adjusted Sainte-Laguë (7/5, 3, 5, ...)",
        "modified Sainte-Laguë (7/5, 3, 5, ...)",
    ),
    "hill-huntington": ("Huntington-Hill", "Hill-Huntington"),
    "hare": ("Hamilton", "Hare"),
    "hare-niemeyer": ("Hamilton", "Hare-Niemeyer"),
    "largest-remainder": ("Hamilton", "largest remainder"),
    "vinton": ("Hamilton", "Vinton"),
}


def folded(name: str) -> str:
    """A name without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "".join(c for c in letters if c.isalnum() and unicodedata.category(c) != "Lm")


_BY_FOLDED = {folded(name): labels for name, labels in SYNONYMS.items()}


def labels_as_asked(inputs: Mapping[str, object]) -> dict[str, str]:
    """For the inputs of a call: the usual label of each method that was given by another name."""
    several = inputs.get("methods")
    given = several if isinstance(several, list | tuple) else [inputs.get("method")]
    keys = {folded(name) for name in given if isinstance(name, str)}
    pairs = [_BY_FOLDED[key] for key in keys if key in _BY_FOLDED]
    uses = Counter(usual for usual, _ in pairs)
    return {usual: own for usual, own in pairs if uses[usual] + (folded(usual) in keys) == 1}


def caption_as_asked(caption: str, labels: Mapping[str, str]) -> str:
    """A caption names its method last, after any measure that is called after the same person."""
    for usual, own in labels.items():
        before, found, after = caption.rpartition(usual)
        caption = before + own + after if found else caption
    return caption
