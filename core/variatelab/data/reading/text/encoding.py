"""Turn text in any usual encoding into tidy UTF-8 ."""

import codecs
import re
import unicodedata

import numpy as np
import pyarrow as pa

from variatelab.errors import DataError
from variatelab.reading.cells import strings
from variatelab.reading.content import SAVE_AS
from variatelab.reading.limits import CHUNK
from variatelab.reading.report import Report

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "[àáâãäåæçèéêëìíîïñòóôõöøùúûüßÀÁÂÃÄÅÇÉÊÍÑÓÔÕÖØÚÜ°ºªµ²³£€¥§±×½œ¿¡–—‘’“”…«»\xa0]"
# Each older encoding, with the characters beyond ASCII that are common in its languages.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": "[áäčćďéěęíłńňóöőřśšťúůüűýźżžąČŁŘŚŠŻŽ°]",
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
_OTHER_SCRIPTS = {
    "euc-kr": "[가-힣]",
    "gb2312": "[\u3000-\u30ff一-鿿！-～℃]",
    "cp932": "[\u3000-\u30ff一-鿿！-～℃]",
    "cp1251": "[А-яЁёІіЇїЄє№°]",
}
_INVISIBLE = "\0\x1a\xad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"
_FULL_WIDTH_NUMBER = re.compile("[＋－．]?[０-９][０-９．：／－％]*")
_COLOUR_CODE = re.compile("\x1b\\[[0-9;]*m")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1e\ufffd]")


def to_utf8(content: bytes | str, encoding: str | None, report: Report) -> bytes:
    """Decode `content`, noting the encoding unless it is UTF-8."""
    if isinstance(content, bytes) and encoding is None:
        data = content.removeprefix(codecs.BOM_UTF8)
        if _is_tidy_utf8(data):
            _refuse_binary(data[:10_000].decode(errors="ignore"))
            return data
    text = content if isinstance(content, str) else _decode(content, encoding, report)
    _refuse_binary(text[:10_000])
    return tidy(text).encode(errors="replace")


def tidy(text: str) -> str:
    r"""Drop invisible characters, and spell accents and digits in one way.

    Examples
    --------
    >>> tidy("\ufeffdure\u0301e １２．５")
    'durée 12.5'
    """
    for character in _INVISIBLE:
        text = text.replace(character, "")
    if "\x1b" in text:
        text = _COLOUR_CODE.sub("", text)
    if text.isascii():
        return text
    if any(digit in text for digit in "０１２３４５６７８９"):
        text = _FULL_WIDTH_NUMBER.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return unicodedata.normalize("NFC", text.replace("\u2028", "\n"))


def _is_tidy_utf8(data: bytes) -> bool:
    """Say whether `tidy` would change nothing, at a fraction of its cost."""
    if any(byte in data for byte in b"\0\x1a\x1b"):
        return False
    if data.isascii():
        return True
    try:
        strings(data, np.array([0, len(data)])).validate(full=True)
    except pa.ArrowInvalid:
        return False
    blocks = np.array_split(np.frombuffer(data, np.uint8), len(data) // CHUNK + 1)
    if max(block.max() for block in blocks) < 0xCC and b"\xad" not in data:
        return True  # Latin letters only, each in one piece.
    beyond_ascii = b"".join(block[block > 127].tobytes() for block in blocks).decode()
    return tidy(beyond_ascii) == beyond_ascii and not re.search("[\u0300-\u036f]", beyond_ascii)


def _refuse_binary(start: str) -> None:
    if len(_CONTROL.findall(start)) > 0.02 * len(start) + 1 or start.count("\0") > 0.9 * len(start):
        raise DataError(f"The file holds binary data, not text or an .xlsx workbook. {SAVE_AS}")


def _decode(data: bytes, encoding: str | None, report: Report) -> str:
    if encoding is not None:
        try:
            return data.decode(encoding)
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise DataError(
                f"Line {line:,} is not valid {encoding} text. "
                "Give another encoding, or leave it to be detected."
            ) from None
    if wide := _wide_encoding(data):
        report.note(f"The encoding is {wide.upper()}.")
        return data.decode(wide, errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return _decode_older(data, report)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows as a zero in every second byte.
    start = data[:2_000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > 0.3 * len(start) and min(even, odd) < 0.05 * len(start):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_older(data: bytes, report: Report) -> str:
    lines = [line for line in data[:2_000_000].splitlines() if not line.isascii()][:200]
    start = b"\n".join(lines)[:20_000]
    as_utf8 = start.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    if sum(not character.isascii() for character in as_utf8) > 2 * broken:
        report.note("The encoding is UTF-8, with some damaged characters, shown as \ufffd.")
        return data.decode(errors="replace")
    # Accents stand alone among plain letters, whereas other scripts fill whole words.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][@-\xfc]){2,}", start)))
    whole_words = 2 * in_runs > len(re.findall(rb"[\x80-\xff]", start))
    candidates = _OTHER_SCRIPTS | _ALPHABETS if whole_words else _ALPHABETS
    encoding = max(candidates, key=lambda name: _plausibility(start, name, candidates[name]))
    name = f"Windows-{encoding[2:]} ({encoding})" if encoding.startswith("cp125") else encoding
    report.note(f"The encoding seems to be {name}. If names look wrong, give the encoding.")
    return data.decode(encoding, errors="replace")


def _plausibility(data: bytes, encoding: str, common: str) -> float:
    text = data.decode(encoding, errors="replace")
    unusual = sum(not character.isascii() for character in text)
    # Punctuation or a capital in the middle of a word betrays the wrong encoding.
    misplaced = len(re.findall("[a-z][À-Þ“”…–—«»£¥§±³¿][a-z]", text))
    share = (len(re.findall(common, text)) - misplaced) / max(unusual, 1)
    # Windows-1252 is by far the most common, so it has the benefit of the doubt.
    return min(share + 0.2 * (encoding == "cp1252"), 1.0)
