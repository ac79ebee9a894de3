"""Turn text in any usual encoding into tidy UTF-8."""

import re
import unicodedata
from itertools import islice

import chardet
import numpy as np
import pyarrow as pa

from variatelab.base.errors import DataError
from variatelab.data.reading.cells import strings
from variatelab.data.reading.content import SAVE_AS
from variatelab.data.reading.limits import CHUNK
from variatelab.data.reading.report import Report

# What Windows, Excel and older Macs write. Each further candidate costs the usual ones accuracy.
_CANDIDATES = (
    *("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *("cp1252", "cp1250", "cp1251", "mac-roman", "cp850", "cp932", "gb18030", "cp949"),
)
# A few names fit several code pages about as well, and the Western one is much the commonest.
# With odds of 2.5, it starts to take files that are in the others.
_WESTERN_ODDS = 2
_SAMPLED_LINES = 200
# A lone byte beside a number, as in £5 or 20 °C, is no part of a word.
_SIGN = re.compile(rb"\d ?m?[\x80-\xff](?![\x80-\xff])|(?<![\x80-\xff])[\x80-\xff] ?\d")
# Loggers leave zero bytes, in long runs or one at a time.
_STRAY_ZEROS = re.compile(rb"\0(?:\0{7,}|(?<!\0\0)(?<!\0.\0)(?!.?\0))", re.DOTALL)
_DIGITS_TO_LETTERS = bytes.maketrans(b"0123456789", b"x" * 10)

_INVISIBLE = "\0\x1a\xad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"
_FULL_WIDTH_NUMBER = re.compile("[＋－．]?[０-９][０-９．：／－％]*")
_COLOUR_CODE = re.compile("\x1b\\[[0-9;]*m")
_FIRST_ACCENT_BYTE = 0xCC  # In UTF-8, lower bytes spell only Latin letters, each in one piece.

_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1e\ufffd]")
_JUDGED_CHARACTERS = 10_000
_MOST_CONTROLS = 0.02  # Random bytes have five times this share.
_MOST_ZEROS = 0.9  # A logger may pad its file with a great many.
_NOT_TEXT = f"The file seems to hold binary data. {SAVE_AS} If it is text, give its encoding."


def to_utf8(content: bytes | str, encoding: str | None, report: Report) -> bytes:
    """Decode `content`, noting the encoding if it was guessed and is not UTF-8."""
    if isinstance(content, str):
        text = content
    elif encoding is not None:
        text = _decode_as_given(content, encoding)
    else:
        encoding = _guess(content)
        is_utf8 = encoding.startswith("utf-8") or (encoding == "cp1252" and content.isascii())
        if is_utf8 and _needs_no_tidying(data := content.removeprefix("\ufeff".encode())):
            _refuse_binary(data[:_JUDGED_CHARACTERS].decode(errors="ignore"))
            return data
        text = content.decode(encoding, errors="replace")
        if not is_utf8:
            name = f"Windows-{encoding[2:]} ({encoding})" if "cp125" in encoding else encoding
            advice = "If names look wrong, give the encoding."
            report.note("encoding", f"The encoding seems to be {name}. {advice}")
        if "\ufffd" in text:
            report.note("encoding", "Some characters are damaged, and are shown as \ufffd.")
    _refuse_binary(text[:_JUDGED_CHARACTERS])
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


def _guess(data: bytes) -> str:
    guesses = chardet.detect_all(
        _sample_of_words(data),
        ignore_threshold=True,
        include_encodings=_CANDIDATES,
        empty_input_encoding="cp1252",
        compat_names=False,
    )
    found = max(
        guesses, key=lambda x: x["confidence"] * (_WESTERN_ODDS if x["encoding"] == "cp1252" else 1)
    )
    if found["encoding"] is None:
        raise DataError(_NOT_TEXT)
    return found["encoding"]


def _sample_of_words(data: bytes) -> bytes:
    """Return the first lines with words that are not plain ASCII.

    chardet expects prose, so a file's many numbers would drown its few words.
    """
    starts = (at for at in range(0, len(data), CHUNK) if _is_unusual(data[at : at + CHUNK]))
    start = next(starts, len(data))
    lines = data[start : start + 2 * CHUNK].splitlines(keepends=True)
    first = (_STRAY_ZEROS.sub(b" ", x) for x in islice(filter(_is_unusual, lines), _SAMPLED_LINES))
    sample = b"".join(line for line in first if _is_unusual(_SIGN.sub(b"", line)))
    if re.match(rb"[ -~]", sample):
        # Or a first name such as BMI would pass for a picture, and bare returns for Mac Roman.
        sample = b"\r\n" + sample
    return sample.translate(_DIGITS_TO_LETTERS)


def _is_unusual(text: bytes) -> bool:
    return not text.isascii() or b"\0" in text


def _decode_as_given(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise DataError(
            f"Line {line:,} is not valid {encoding} text. "
            "Give another encoding, or leave it to be detected."
        ) from None


def _needs_no_tidying(data: bytes) -> bool:
    """Say whether decoding UTF-8 and `tidy` would change nothing, at a fraction of their cost."""
    if any(byte in data for byte in b"\0\x1a\x1b"):
        return False
    if data.isascii():
        return True
    try:
        strings(data, np.array([0, len(data)])).validate(full=True)
    except pa.ArrowInvalid:
        return False
    blocks = np.array_split(np.frombuffer(data, np.uint8), len(data) // CHUNK + 1)
    if max(block.max() for block in blocks) < _FIRST_ACCENT_BYTE and b"\xad" not in data:
        return True
    beyond_ascii = b"".join(block[block > 127].tobytes() for block in blocks).decode()
    return tidy(beyond_ascii) == beyond_ascii and not re.search("[\u0300-\u036f]", beyond_ascii)


def _refuse_binary(start: str) -> None:
    controls, zeros = len(_CONTROL.findall(start)), start.count("\0")
    if controls > _MOST_CONTROLS * len(start) + 1 or zeros > _MOST_ZEROS * len(start):
        raise DataError(_NOT_TEXT)
