"""How much the reader takes on, so that no file can exhaust the memory of a shared server."""

from variatelab.base.errors import DataError

MEGABYTE = 2**20
MAX_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_OPENING_BYTES = 1_000 * MEGABYTE  # Memory, and then time, for .xls, .xlsb and .ods.
MAX_OPENING_SECONDS = 120
MAX_COLUMNS = 2_000
MAX_CELLS = 30_000_000
MAX_SKIPPED = 10_000
CHUNK = 2**18  # bytes that are scanned at once, so that a scan needs no copy of the file


def check_bytes(size: int) -> None:
    """Refuse a file that is too large."""
    if size > MAX_BYTES:
        raise DataError(
            f"The file is larger than the limit of {MAX_BYTES // MEGABYTE} MB. "
            "Save only the columns and rows that you need."
        )


def check_unpacked(size: int) -> None:
    """Refuse a workbook or a Parquet file that is too large once unpacked."""
    if size > MAX_UNPACKED_BYTES:
        raise DataError(
            f"The file unpacks to {size // MEGABYTE:,} MB or more, and the limit is "
            f"{MAX_UNPACKED_BYTES // MEGABYTE} MB. Save only the columns and rows that you need."
        )


def check_columns(columns: int) -> None:
    """Refuse a table that is too wide."""
    if columns > MAX_COLUMNS:
        raise DataError(
            f"The table has {columns:,} columns, and the limit is {MAX_COLUMNS:,}. "
            "Save only the columns that you need, with one observation a row."
        )


def check_cells(cells: int) -> None:
    """Refuse a table with too many cells, empty ones included."""
    if cells > MAX_CELLS:
        raise DataError(
            f"The table has more than the limit of {MAX_CELLS:,} cells, counting empty ones. "
            "Save only the columns and rows that you need."
        )
