"""Recognises the formats that are left to pandas, by their first bytes."""

from __future__ import annotations

import re
import zlib
from contextlib import suppress

from ..._errors import InputError

_LOADERS = (
    (rb"PAR1[\x15P]", "a Parquet file", "pandas.read_parquet(path)"),
    (rb"ARROW1|FEA1", "a Feather file", "pandas.read_feather(path)"),
    (rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", "a Stata file", "pandas.read_stata(path)"),
    (rb"\$FL[23]", "an SPSS file", "pandas.read_spss(path)"),
    (rb"RD[XAB][23]\n", "an R data file", "pyreadr.read_r(path)[name]"),
    (rb"X\n[\x02\x03][\x02-\x09]", "an R data file", "pyreadr.read_r(path)[None]"),
    (rb'\s*\{\s*"[^\n]*\}\s*\n\s*\{', "a JSON Lines file", "pandas.read_json(path, lines=True)"),
    (rb'\s*(?:\[\s*)*(?:\{\s*"[^"]*"\s*:|\[\s*\[)', "a JSON file", "pandas.read_json(path)"),
    (rb"(?i)\s*<(?:!doctype html|html|table)\b", "an HTML file", "pandas.read_html(path)[0]"),
    (rb"\s*<(?:\?xml|\w[^<>]*>\s*<)", "an XML file", "pandas.read_xml(path)"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ", "a compressed file, perhaps CSV", "pandas.read_csv(path)"),
)


def refuse_other_formats(data: bytes | str) -> None:
    head = data[:4000].encode(errors="replace") if isinstance(data, str) else data[:4000]
    if head.startswith(b"%PDF"):
        raise InputError("this is a PDF file; copy its table into a CSV file or a spreadsheet")
    heads = [head]
    with suppress(zlib.error):  # R packs its files with gzip
        heads.insert(0, zlib.decompressobj(wbits=31).decompress(head, 100))
    heads = [x.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe") for x in heads]  # as if ASCII
    for mark, kind, loader in _LOADERS:
        if any(re.match(mark, x) for x in heads):
            raise InputError(
                f"this is {kind}; load it with {loader}, and give that DataFrame instead"
            )
