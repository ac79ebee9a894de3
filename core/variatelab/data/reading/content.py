"""Take the content of a source, and refuse the formats that are not tables of text."""

import os
import re
from typing import IO, TypeAlias

from variatelab.base.errors import ArgumentError, DataError
from variatelab.data.reading import limits

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]

MODEL_FORMAT = "variatelab-model"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"  # Of .xls, and of any Office file with a password.
WORKBOOK_SIGNATURES = (OLE_SIGNATURE, b"PK\x03\x04", b"PK\x05\x06")
SAVE_AS = "Save the data as CSV or .xlsx."
_START = 1_000  # Bytes, which is enough for any signature.
_UNPACK = "Unpack it, and give the file inside."
_BINARY_FORMATS = {
    rb"\s*%PDF-": "a PDF document. Copy its table and paste it, or save the data as CSV.",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": f"a compressed file. {_UNPACK}",
    rb"7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]": f"an archive. {_UNPACK}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP": f"a picture. {SAVE_AS}",
    rb"ARROW1\0": "an Arrow or Feather file. Save the data as Parquet or CSV.",
    rb"PARE[^ -~]": "a Parquet file with a password. Save it without one.",
    rb"SQLite format 3\0": f"an SQLite database. {SAVE_AS}",
    rb"\x89HDF|CDF[\x01\x02]|MATLAB \d\.\d MAT": f"an HDF5, NetCDF or MATLAB file. {SAVE_AS}",
    rb"\x93NUMPY|\x80[\x04\x05]\x95": f"a NumPy or pickle file. {SAVE_AS}",
    rb"\$FL[23]@|<stata_dta>|RD[XA][23]\n": f"an SPSS, Stata or R data file. {SAVE_AS}",
}
_TEXT_FORMATS = {
    rb"<(!doctype|html|head|body|table|meta|div)\b|MIME-Version:": "a web page (HTML). "
    "Copy its table and paste it, or open it in a spreadsheet and save it as CSV.",
    rb"<\?xml|<(\w+)[^>\n]*>\s*<\w": f"XML, not a table. {SAVE_AS}",
    rb"\{\\rtf": "rich text (RTF). Save it as plain text.",
    rb"version https://git-lfs": "a Git LFS pointer, not the data. Fetch it with git lfs pull.",
}


def take(source: Source) -> bytes | str:
    """Return all that `source` holds, even if it has been read before."""
    content: bytes | str
    if isinstance(source, bytes | bytearray | memoryview):
        content = bytes(source)
    elif isinstance(source, str | os.PathLike):
        if isinstance(source, str) and "\n" in source:
            raise ArgumentError("A string is taken as a path. Give text as io.StringIO(text).")
        limits.check_bytes(os.stat(source).st_size)
        with open(source, "rb") as file:
            # A pipe or a device has no size to check beforehand.
            content = file.read(-1 if os.path.isfile(source) else limits.MAX_BYTES + 1)
    elif hasattr(source, "read"):
        content = _read_from_start(source)
    else:
        raise ArgumentError(f"source must be a path, bytes or a file, not {type(source).__name__}.")
    limits.check_bytes(len(content))
    return content


def is_model_file(content: bytes) -> bool:
    """Tell whether some bytes are, or begin, a model file, however an editor saved it."""
    opens = re.match(rb"[^!-~]*+\{", content)  # A brace is the first thing in ASCII.
    return bool(opens) and f'"{MODEL_FORMAT}"'.encode() in content.replace(b"\0", b"")


def is_parquet(data: bytes) -> bool:
    """Tell Parquet, even if it is cut short, from text whose first name starts with PAR1."""
    return bool(re.match(rb"PAR1[\x15\x19]", data)) or (data[:4] == data[-4:] == b"PAR1")


def is_json(text: bytes) -> bool:
    """Tell whether text opens as JSON does with an object, or with a list of objects or lists."""
    return bool(re.match(rb'\s*+((\[\s*+)?\{\s*+"[^"\n]*+"\s*+:|\[\s*+\[)', text))


def refuse_binary_formats(data: bytes) -> None:
    """Say what the file is, if it starts as a known binary format does."""
    _refuse(data[:_START], _BINARY_FORMATS, re.DOTALL)


def refuse_text_formats(text: bytes) -> None:
    """Say what the file is, if it is text but not in rows and columns."""
    if is_model_file(text):
        raise DataError(
            "The file is a saved model, not a table of observations. Open it with "
            "`variatelab sample`, `variatelab export` or `load`."
        )
    _refuse(text[:_START].lstrip(), _TEXT_FORMATS, re.IGNORECASE)


def _refuse(start: bytes, formats: dict[bytes, str], flags: int) -> None:
    for signature, description in formats.items():
        if re.match(signature, start, flags):
            raise DataError(f"The file is {description}")


def _read_from_start(file: IO[bytes] | IO[str]) -> bytes | str:
    if hasattr(file, "seekable") and file.seekable():
        file.seek(0)
    try:
        return file.read(limits.MAX_BYTES + 1)
    except UnicodeDecodeError as error:
        raise DataError(
            f"The file was opened as {error.encoding} text, which it is not. "
            "Give its path, or open it in binary mode."
        ) from None
