"""Tells the encoding of a text from its bytes."""

import codecs
import re
from collections.abc import Iterable

from moex_marts.loading.problems import BadInput

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Two Russian letters in UTF-8. In cp1251 these bytes spell nothing.
_UTF8_LETTERS = re.compile(b"(?:[\xd0\xd1][\x80-\xbf]){2}")
# What cp866, KOI8-R, Mac Cyrillic and the East Asian code pages look like when read as cp1251.
_FOREIGN_CODE_PAGE = re.compile(r"[ЂЃѓ‚†‡€‰ЉЊЌЋЏђљњќћџЎўЈ¤Ґ¦§©¬®ЅѕЄєјЇїґµ±¶]\w|\b[а-я][А-Я]{3}")
# A Western accent, which cp1251 reads as a Russian letter inside a Latin word.
_ACCENT = re.compile(r"[A-Za-z][а-я][a-z]|[A-Za-z][a-z][а-я]\b")
_RUSSIAN_WORD = re.compile(r"\b[А-яЁё]?(?:[а-яё]{2,}|[А-ЯЁ]{2,})\b")


def marked_encoding(head: bytes) -> str | None:
    """The encoding that the first bytes show: by a byte-order mark, or by UTF-16's zeros."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[:2000:2], head[1:2000:2]
    for high_bytes, encoding in ((odd, "utf-16-le"), (even, "utf-16-be")):
        # The high byte is 0 for Latin letters and 4 for Russian ones.
        if high_bytes.count(0) and high_bytes.count(0) + high_bytes.count(4) > len(odd) * 0.9:
            return encoding
    return None


def unmarked_encoding(blocks: Iterable[bytes], code_page: str | None) -> str:
    """UTF-8 if the whole text is valid in it, else the given code page or cp1251."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    has_utf8_letters = False
    for block in blocks:
        has_utf8_letters = has_utf8_letters or (
            not block.isascii() and bool(_UTF8_LETTERS.search(block))
        )
        try:
            decoder.decode(block)
        except UnicodeDecodeError:
            # A damaged UTF-8 file stays UTF-8, so that reading it names the line.
            return "utf-8" if has_utf8_letters else code_page or _checked_cp1251(block)
    ends_inside_a_letter = decoder.getstate()[0] and not has_utf8_letters
    return (code_page or "cp1251") if ends_inside_a_letter else "utf-8"


def _checked_cp1251(block: bytes) -> str:
    text = block.decode("cp1251", errors="replace")
    foreign_signs = len(_FOREIGN_CODE_PAGE.findall(text)) + len(_ACCENT.findall(text))
    if 2 * foreign_signs > len(_RUSSIAN_WORD.findall(text)):
        raise BadInput(
            "the text is not in UTF-8, UTF-16 or cp1251; name its encoding with --encoding, "
            "such as cp866, koi8-r or cp1252"
        )
    return "cp1251"
