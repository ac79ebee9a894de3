"""Read .xls, .xlsb and .ods in a process of their own, with limits on memory and time.

One far cell in a file of 8 kB can cost calamine gigabytes, and it ends the process if they are not
there. A damaged file can send xlrd round a loop. Neither may stop a shared server.
"""

import pickle
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from variatelab.base.errors import DataError
from variatelab.data.reading import limits
from variatelab.data.reading.report import Report
from variatelab.data.reading.workbooks.book import DAMAGED, EAST_ASIAN_FORMATS, Row, Workbook

_SCRIPT = Path(__file__).with_name("isolated_script.py")
_UNCAUGHT_ERROR = 1  # Python's exit status after a traceback.


class Isolated(Workbook):
    """A workbook in the format `suffix`, whose sheets are all parsed at once."""

    def __init__(self, data: bytes, suffix: str) -> None:
        self._suffix = suffix
        self.is_visible, self._rows, counts_from_1904 = _parse(data, suffix)
        self.epoch = MAC_EPOCH if counts_from_1904 else WINDOWS_EPOCH

    def rows(self, sheet: str, report: Report) -> Iterator[Row]:
        """Yield the rows. A built-in number format may have come as its number."""
        has_gaps = False
        for row in self._rows[sheet]:
            has_gaps |= not row or ("", "") in row
            yield [(value, EAST_ASIAN_FORMATS.get(form, str(form))) for value, form in row]
        if has_gaps and self._suffix != ".xls":
            report.note(
                "errors", f"In {self._suffix} files, a cell with an error is read as empty."
            )


def _parse(data: bytes, suffix: str) -> Any:
    command = [sys.executable, "-P", str(_SCRIPT), suffix, str(limits.MAX_OPENING_BYTES)]
    too_much = DataError(
        f"The workbook cannot be opened within {limits.MAX_OPENING_BYTES // limits.MEGABYTE:,} MB "
        f"of memory and {limits.MAX_OPENING_SECONDS} seconds. It may be damaged, or have cells "
        "far from the table. Save the sheet as .xlsx or CSV."
    )
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=limits.MAX_OPENING_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise too_much from None
    if done.returncode == _UNCAUGHT_ERROR:
        raise RuntimeError(done.stderr.decode(errors="replace"))
    if done.returncode:
        raise too_much
    if not done.stdout:
        raise DataError(f"{DAMAGED} A cell far from the table can also cause this.")
    return pickle.loads(done.stdout)
