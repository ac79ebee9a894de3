"""Variates as a file. Each writer works in constant memory."""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, BinaryIO

import pyarrow
import pyarrow.csv

from variatelab.base.errors import ArgumentError
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.spreadsheet import csv_text, heading_cell, text_cell
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.kinds import AnyModel

_SHEET_ROWS, _SHEET_COLUMNS = 2**20 - 1, 2**14  # Excel's limits, less the row of headings
_FORMULA = re.compile(r"\s*([=@]|[+-](?![\d.]*\Z))")  # a bare sign or a signed number is none
_ONE_WORD = re.compile(r'[^\s",;]+')


@dataclass(frozen=True)
class Format:
    label: str
    extension: str
    mime: str
    write: Callable[[Drawing, BinaryIO], None]


def sample_bytes(drawing: Drawing, form: str) -> bytes:
    FORMATS[form].write(drawing, stream := io.BytesIO())
    return stream.getvalue()


def sample_note(model: AnyModel) -> str:
    """Say what a file of this model's variates can hold of the observations."""
    if model.contains_observations:
        return "The model holds observations, so its output can repeat them or come close."
    return "The model holds no copy of any observation."


def schedule_bytes(model: ArrivalModel, step: Any = None) -> bytes:
    """Return the model's rates as CSV."""
    return model.schedule(step).to_csv(float_format="%.6g", lineterminator="\n").encode()


def _csv(drawing: Drawing, stream: BinaryIO) -> None:
    stream.write(f"{','.join(map(csv_text, drawing.names))}\n".encode(errors="replace"))
    _lines(drawing, stream, ",", quoted=True)


def _text(drawing: Drawing, stream: BinaryIO) -> None:
    """The programs that read plain text know no quotes, so labels get them only if they must."""
    plain = all(_ONE_WORD.fullmatch(str(label)) for label in drawing.labels)
    _lines(drawing, stream, "\t", quoted=not plain)


def _lines(drawing: Drawing, stream: BinaryIO, separator: str, *, quoted: bool) -> None:
    """Every value is written with the digits needed to read it back exactly."""
    options = pyarrow.csv.WriteOptions(
        include_header=False, delimiter=separator, quoting_style="needed" if quoted else "none"
    )
    for columns in drawing.blocks(_inert):
        buffer = io.BytesIO()
        pyarrow.csv.write_csv(pyarrow.table(columns, [""] * len(columns)), buffer, options)
        stream.write(buffer.getvalue())


def _xlsx(drawing: Drawing, stream: BinaryIO) -> None:
    from openpyxl import Workbook  # slow to import

    if drawing.rows > _SHEET_ROWS or len(drawing.names) > _SHEET_COLUMNS:
        raise ArgumentError(
            f"A sheet holds {_SHEET_ROWS:,} rows and {_SHEET_COLUMNS:,} columns of variates. "
            "Ask for fewer, or use CSV or Parquet."
        )
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Variates")
    sheet.append([heading_cell(sheet, name) for name in drawing.names])
    for columns in drawing.blocks(cache(partial(text_cell, sheet))):
        for row in zip(*(column.tolist() for column in columns), strict=True):
            sheet.append(row)
    book.save(stream)


def _parquet(drawing: Drawing, stream: BinaryIO) -> None:
    from pyarrow import parquet

    first_row = next(replace(drawing, size=1).blocks(_encodable))
    schema = pyarrow.table(first_row, list(map(_encodable, drawing.names))).schema
    # A log's first block may be empty, and its labels then have no type.
    texts = [field.name for field in schema if field.type in (pyarrow.string(), pyarrow.null())]
    schema = pyarrow.schema((x.name, "string" if x.name in texts else x.type) for x in schema)
    with parquet.ParquetWriter(stream, schema, use_dictionary=texts) as writer:
        for columns in drawing.blocks(_encodable):
            writer.write_table(pyarrow.table(columns, schema=schema))


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _inert(label: str) -> str:
    """Put an apostrophe before a label that a spreadsheet would run.

    Examples
    --------
    >>> [_inert(label) for label in ("=1+1", "-1+1", "-1", "+", "007")]
    ["'=1+1", "'-1+1", '-1', '+', '007']
    """
    return _encodable(f"'{label}" if _FORMULA.match(label) else label)


XLSX_MIME = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
FORMATS = {
    "csv": Format("CSV", "csv", "text/csv", _csv),
    "xlsx": Format("Excel", "xlsx", XLSX_MIME, _xlsx),
    "parquet": Format("Parquet", "parquet", "application/vnd.apache.parquet", _parquet),
    "text": Format("Plain text", "txt", "text/plain", _text),
}
