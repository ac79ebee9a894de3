"""Variates as a file. Each writer works in constant memory."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import BinaryIO

import pyarrow
import pyarrow.csv

from variatelab.base.errors import ArgumentError
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.spreadsheet import csv_text, heading_cell

_SHEET_ROWS, _SHEET_COLUMNS = 2**20 - 1, 2**14  # Excel's limits, less the row of headings


@dataclass(frozen=True)
class Format:
    label: str
    extension: str
    mime: str
    write: Callable[[Drawing, BinaryIO], None]


def sample_bytes(drawing: Drawing, form: str) -> bytes:
    FORMATS[form].write(drawing, stream := io.BytesIO())
    return stream.getvalue()


def _csv(drawing: Drawing, stream: BinaryIO) -> None:
    stream.write(f"{','.join(map(csv_text, drawing.names))}\n".encode(errors="replace"))
    _lines(drawing, stream, ",")


def _lines(drawing: Drawing, stream: BinaryIO, separator: str = "\t") -> None:
    """Every value is written with the digits needed to read it back exactly."""
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter=separator)
    for columns in drawing.blocks():
        buffer = io.BytesIO()
        pyarrow.csv.write_csv(pyarrow.table(columns, [""] * len(columns)), buffer, options)
        stream.write(buffer.getvalue())


def _xlsx(drawing: Drawing, stream: BinaryIO) -> None:
    from openpyxl import Workbook  # slow to import

    if drawing.size > _SHEET_ROWS or len(drawing.names) > _SHEET_COLUMNS:
        raise ArgumentError(
            f"A sheet holds {_SHEET_ROWS:,} rows and {_SHEET_COLUMNS:,} columns of variates. "
            "Ask for fewer, or use CSV or Parquet."
        )
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Variates")
    sheet.append([heading_cell(sheet, name) for name in drawing.names])
    for columns in drawing.blocks():
        for row in zip(*(column.tolist() for column in columns), strict=True):
            sheet.append(row)
    book.save(stream)


def _parquet(drawing: Drawing, stream: BinaryIO) -> None:
    from pyarrow import parquet

    names = (name.encode(errors="replace").decode() for name in drawing.names)
    kinds = ("int64" if whole else "float64" for whole in drawing.whole)
    schema = pyarrow.schema(zip(names, kinds, strict=True))
    with parquet.ParquetWriter(stream, schema, use_dictionary=False) as writer:
        for columns in drawing.blocks():
            writer.write_table(pyarrow.table(columns, schema=schema))


XLSX_MIME = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
FORMATS = {
    "csv": Format("CSV", "csv", "text/csv", _csv),
    "xlsx": Format("Excel", "xlsx", XLSX_MIME, _xlsx),
    "parquet": Format("Parquet", "parquet", "application/vnd.apache.parquet", _parquet),
    "text": Format("Plain text", "txt", "text/plain", _lines),
}
