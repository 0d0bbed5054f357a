"""Bytes as text. A code page that the file does not settle is asked for, never guessed."""

from __future__ import annotations

import codecs
import re

from ..._errors import InputError, shown
from .cells import clean

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PAGES = (
    *("cp1252", "cp1250", "mac_roman", "cp850", "cp1254", "cp1257"),  # Latin
    *("cp1251", "koi8-r", "cp866", "cp1253", "cp1255", "cp1256"),  # other alphabets
    *("cp932", "euc-jp", "gbk", "cp950", "cp949"),  # East Asian
)
# Other code pages keep letters where Windows-1252 has punctuation, or use no ASCII letters.
_NOT_WESTERN = re.compile(
    r"\ufffd|[šŠžŽ]|[^\x00-\x7f\xa0]{3}|[^\W\d][€‚„…†‡‰‹“”•™›\x80-\x9f]|[€‚…†‡‰•™][^\W\d]"
)
_FOREIGN_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*[^\x00-\x7f\xa0][^\x00-@\[-`{-\x7f\xa0]*")
_BINARY = re.compile(r"\0|[\x01-\x08].{0,200}[\x01-\x08]")
_SAMPLE = 4000  # bytes


def _offers(data: bytes, at: int) -> str:
    """What each code page that can decode the text around a place makes of it."""
    start = max(data.rfind(b"\n", 0, at) + 1, at - 100)
    samples: dict[str, str] = {}
    for page in _PAGES:
        text = data[start : start + _SAMPLE].decode(page, "replace")
        words = list(dict.fromkeys(_FOREIGN_WORD.findall(text)))
        if "\ufffd" not in text[:-1]:
            samples.setdefault(" ".join(words), f'\n  encoding="{page}" gives {_sample(words)!r}')
    return "".join(samples.values())


def _sample(words: list[str]) -> str:
    """Words that show the most different letters, as code pages may differ in only one."""
    chosen, seen = [], set[str]()
    for word in words:
        if fresh := {letter for letter in word if not letter.isascii()} - seen:
            chosen.append(word[:20])
            seen |= fresh
    return clean(", ".join(chosen[:4]))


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
        f"line {line} is not UTF-8, so name the code page that shows it rightly:{_offers(data, at)}"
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
