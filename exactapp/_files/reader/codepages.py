"""Bytes as text. A code page that the file does not settle is asked for, never guessed."""

from __future__ import annotations

import codecs
import re
import unicodedata

from ..._errors import InputError, shown
from .cells import clean
from .vocabulary import meaning

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PAGES = {  # each with the scripts that it serves, as Unicode names their letters
    "cp1252": ("LATIN",),
    "cp1250": ("LATIN",),
    "mac_roman": ("LATIN",),
    "cp850": ("LATIN",),
    "cp1254": ("LATIN",),
    "cp1257": ("LATIN",),
    "cp1255": ("HEBREW",),
    "cp1251": ("CYRILLIC",),
    "koi8-r": ("CYRILLIC",),
    "cp866": ("CYRILLIC",),
    "cp1253": ("GREEK",),
    "cp949": ("HANGUL",),
    "cp932": ("CJK", "HIRAGANA", "KATAKANA", "FULLWIDTH", "IDEOGRAPHIC"),
    "gbk": ("CJK", "FULLWIDTH"),
    "cp950": ("CJK", "FULLWIDTH"),
    "euc-jp": ("CJK", "HIRAGANA", "KATAKANA", "FULLWIDTH", "IDEOGRAPHIC"),
    "cp1256": ("ARABIC",),
}
# Other code pages keep letters where Windows-1252 has punctuation, or use no ASCII letters.
_NOT_WESTERN = re.compile(
    r"\ufffd|[šŠžŽ]|[^\x00-\x7f\xa0]{3}|[^\W\d][€‚„…†‡‰‹“”•™›\x80-\x9f]|[€‚…†‡‰•™][^\W\d]"
)
_FOREIGN_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*[^\x00-\x7f\xa0][^\x00-@\[-`{-\x7f\xa0]*")
_BINARY = re.compile(r"\0|[\x01-\x08].{0,200}[\x01-\x08]")
_SAMPLE = 4000  # bytes
_MOST_OFFERED = 8


def _is_word_in(word: str, scripts: tuple[str, ...]) -> bool:
    """Whether letters could be a word in one of these scripts."""
    letters = [letter for letter in word if unicodedata.category(letter)[0] not in "PZ"]
    names = [unicodedata.name(letter, "") for letter in letters]
    if not word[0].isalpha() or not all(name.startswith(scripts) for name in names):
        return False
    if scripts == ("LATIN",):
        return len(word) < 3 or any(map(str.isascii, word))
    return word[1:] in (word[1:].lower(), word[1:].upper()) and not (
        word[0].islower() and word[1:].isupper()
    )


def _fit(text: str, scripts: tuple[str, ...]) -> float:
    """The share of the words that are possible, and more if some of them are known."""
    words = _FOREIGN_WORD.findall(text)
    if "CJK" in scripts:  # these code pages have some accented Latin letters too
        words = [word for word in words if not _is_word_in(word, ("LATIN",))]
    possible = [word for word in words if "\ufffd" not in word and _is_word_in(word, scripts)]
    known = any(meaning(word).kinds for word in possible if len(word) > 1)
    return len(possible) / max(len(words), 1) + known


def _offers(data: bytes, at: int) -> str:
    """The code pages that fit the text around a place, best first, each with what it shows."""
    start = max(data.rfind(b"\n", 0, at) + 1, at - 100)
    part = data[start : start + _SAMPLE]
    readings = {page: part.decode(page, "replace") for page in _PAGES}
    fits = {page: _fit(text, _PAGES[page]) for page, text in readings.items()}
    ranked = sorted(_PAGES, key=lambda page: -fits[page])
    fitting = [page for page in ranked if fits[page] >= 0.7] or ranked
    samples: dict[str, str] = {}
    for page in fitting:
        words = list(dict.fromkeys(_FOREIGN_WORD.findall(readings[page])))
        samples.setdefault(" ".join(words), f'encoding="{page}" gives {_sample(words)!r}')
    return "; ".join(list(samples.values())[:_MOST_OFFERED])


def _sample(words: list[str]) -> str:
    """Words that show the most different letters, as code pages may differ in only one."""
    chosen, seen = [], set[str]()
    for word in words:
        if fresh := {letter for letter in word if not letter.isascii()} - seen:
            chosen.append(word[:20])
            seen |= fresh
    return clean(", ".join(chosen[:5]))


def _refuse_damaged_utf8(data: bytes) -> None:
    """Any code page would garble a file that is UTF-8 but for a few bytes."""
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) >= 3 * damaged:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            f"the file is UTF-8, but line {line} has a byte that is not; retype that line"
        )


def _western(data: bytes, notices: list[str]) -> str:
    """Text that is not UTF-8, if the Western and Central European code pages read it alike."""
    _refuse_damaged_utf8(data)
    western, central = data.decode("cp1252", "replace"), data.decode("cp1250", "replace")
    odd = _NOT_WESTERN.search(western)
    if odd is None and western == central:
        notices.append(
            "the file is not UTF-8, and was read as Windows-1252; encoding= changes that"
        )
        return western
    at = odd.start() if odd else len(data)
    at = next((k for k, (a, b) in enumerate(zip(western[:at], central)) if a != b), at)
    line = data.count(b"\n", 0, at) + 1
    raise InputError(
        f"line {line} is not UTF-8, so name the code page that shows it rightly: "
        f"{_offers(data, at)}"
    )


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None
    except (LookupError, TypeError, ValueError):
        raise InputError(f'unknown encoding {shown(encoding)}; try "cp1252" or "utf-8"') from None


def decode(data: bytes, encoding: str | None, notices: list[str]) -> str:
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and 8 * data.count(0) > len(data):
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    text = _decoded(data, encoding or "utf-8")
    if text is None and encoding:
        raise InputError(
            f"the file is not {encoding} text; give the right encoding=, or save it as UTF-8"
        )
    if _BINARY.search(data.decode("latin-1")) if text is None else "\0" in text:
        raise InputError(
            "the file holds NUL or control bytes, so it is not text; save the table as CSV or xlsx"
        )
    return _western(data, notices) if text is None else text
