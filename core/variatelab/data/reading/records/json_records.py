"""Read JSON records: a list of them, an object that holds such a list, or one to a line."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from variatelab.base.errors import DataError
from variatelab.base.wording import quoted, quoted_names
from variatelab.data.reading import limits
from variatelab.data.reading.layout.header import Layout
from variatelab.data.reading.records.columns import Field, lay_out
from variatelab.data.reading.report import Report

# Numbers are kept as the bytes that spell them, which tells them from text and loses no digit.
_DECODER = json.JSONDecoder(parse_float=str.encode, parse_int=str.encode, parse_constant=str.encode)
_FILLED = re.compile(r"\S")
_NOT_RECORDS = (
    'The file is JSON, but not a list of records such as [{"wait": 1.5}, {"wait": 2}]. '
    "Save the data as records, or as CSV."
)


def read_json(text: bytes, report: Report) -> Layout:
    """Return the records as rows. The entries of a nested object are named like "job.size"."""
    try:
        records = _records(list(_documents(text.decode())), report)
        columns, left_out = _columns(records)
        fields = [_field(name, cells) for name, cells in columns.items()]
    except json.JSONDecodeError as error:
        raise DataError(
            f"The file is damaged or incomplete JSON: see line {error.lineno:,}, "
            f"character {error.colno:,}."
        ) from None
    except RecursionError:
        raise DataError(_NOT_RECORDS) from None
    return lay_out(fields, left_out, report)


def _documents(text: str) -> Iterator[Any]:
    end = 0
    while start := _FILLED.search(text, end):
        document, end = _DECODER.raw_decode(text, start.start())
        yield document


def _records(documents: list[Any], report: Report) -> list[dict[str, Any]]:
    found = documents if len(documents) > 1 else documents[0]
    if isinstance(found, dict):
        entries = dict(_entries(found))
        lists = [name for name, value in entries.items() if _are_records(value)]
        if not lists:
            raise DataError(_NOT_RECORDS)
        name = max(lists, key=lambda name: len(entries[name]))
        found = entries.pop(name)
        others = f", and left out {quoted_names(list(entries))}" if entries else ""
        report.note("left_out", f"Read the records in {quoted(name)}{others}.")
    if not _are_records(found):
        raise DataError(_NOT_RECORDS)
    return list(found)


def _are_records(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(x, dict) for x in value)


def _entries(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _entries(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _columns(records: list[dict[str, Any]]) -> tuple[dict[str, list[Any]], list[str]]:
    """Return each entry's value in every record, and the names of the entries that hold lists."""
    columns: dict[str, list[Any]] = {}
    lists: dict[str, None] = {}
    for row, record in enumerate(records):
        for name, value in _entries(record):
            if isinstance(value, list):
                lists[name] = None
                continue
            if name not in columns:
                limits.check_columns(len(columns) + 1)
                limits.check_cells((len(columns) + 1) * len(records))
                columns[name] = [None] * len(records)
            columns[name][row] = json.dumps(value) if isinstance(value, bool) else value
    return columns, list(lists)


def _field(name: str, cells: list[Any]) -> Field:
    is_number = np.array([isinstance(cell, bytes) for cell in cells])
    # JSON can spell half of a character, which UTF-8 cannot.
    spelled = [x.encode(errors="replace") if isinstance(x, str) else x for x in cells]
    return Field(name.encode(errors="replace").decode(), pa.array(spelled, pa.string()), is_number)
