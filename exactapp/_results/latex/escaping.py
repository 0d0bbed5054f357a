"""Text that LaTeX prints as it stands."""

from __future__ import annotations

import re
import unicodedata

from ..markup import Latex

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "  # noqa: SIM905
        "tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
    )
)
_SIGNS = {"≈": "approx", "±": "pm", "≤": "le", "≥": "ge", "∞": "infty", "→": "to"}
_ESCAPES = {
    **{c: "\\" + c for c in "&%#${}_"},
    **{c: f"{{{c}}}" for c in "[]*"},  # these would extend a \\ or a rule that comes before
    **{c: rf"\ensuremath{{\{name}}}" for c, name in (_GREEK | _SIGNS).items()},
    **{c: rf"{{\fontencoding{{T1}}\selectfont {c}}}" for c in '"«»‹›„‚ĄąĘęĮįŲųǪǫÐðÞþĐđŊŋ'},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "−": r"\ensuremath{-}",
    "ʻ": "`",
    "ʼ": "'",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0331",
        "`'^~=u.\"rHvdcb")
)  # fmt: skip


def _character(c: str) -> str:
    if c in _ESCAPES:
        return _ESCAPES[c]
    if unicodedata.category(c) in {"Cc", "Cf"}:
        return ""
    base, *marks = list(unicodedata.normalize("NFD", c))
    if c < "\u0180" or not base.isascii() or not all(mark in _ACCENTS for mark in marks):
        return c
    base = _ESCAPES.get(base, base)
    # pdfLaTeX knows few accented letters past Latin Extended-A, and puts one accent on top.
    below = [mark for mark in marks if _ACCENTS[mark] in "dcb"]
    above = [mark for mark in marks if mark not in below]
    for mark in above[:1] + below:
        base = rf"\{_ACCENTS[mark]}{{{base}}}"
    for mark in above[1:]:
        base = rf"{{\shortstack{{\{_ACCENTS[mark]}{{}}\\[-1.85ex]{base}}}}}"
    return base


def escape(text: str) -> str:
    """Text that LaTeX prints as it stands. ``Latex`` passes through."""
    if isinstance(text, Latex):
        return str(text)
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    return re.sub(r"([-',])(?=\1)", r"\1{}", "".join(map(_character, text)))
