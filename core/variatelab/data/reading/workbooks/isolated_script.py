"""Parse the workbook on standard input, and pickle its sheets to standard output.

The arguments are the file's suffix and the most memory to use. A damaged file gives no output.
Nothing of Variate Lab is imported, so that the script starts quickly.
"""

import datetime as dt
import io
import os
import pickle
import sys

import python_calamine as calamine
import xlrd

# Whether each sheet is visible, its rows of (value, number format), and whether day 0 is in 1904.
Parsed = tuple[dict[str, bool], dict[str, list[list[tuple[object, object]]]], bool]

# calamine gives no number formats, so the first 60 days of Excel's calendar count as durations.
_FIRST_EXCEL_DATE = dt.date(1900, 3, 1).toordinal()


def _with_xlrd(data: bytes) -> Parsed:
    """Parse .xls. calamine would drop its errors, and read minus six hours as 18:00."""
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )

    def stored(cell: xlrd.sheet.Cell) -> tuple[object, object]:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[int(cell.value)], ""
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value), ""
        if isinstance(cell.value, str):
            return cell.value, ""
        key = book.xf_list[cell.xf_index or 0].format_key
        return _whole_if_possible(cell.value), book.format_map[key].format_str or key

    is_visible = {sheet.name: not sheet.visibility for sheet in book}
    rows = {sheet.name: [[*map(stored, row)] for row in sheet.get_rows()] for sheet in book}
    return is_visible, rows, bool(book.datemode)


def _with_calamine(data: bytes, *, is_excel: bool) -> Parsed:
    def stored(value: object) -> tuple[object, object]:
        if isinstance(value, dt.date) and (not is_excel or value.toordinal() >= _FIRST_EXCEL_DATE):
            return value, "yyyy-mm-dd"
        if isinstance(value, dt.date | dt.time | dt.timedelta):
            return value, "h:mm:ss"
        return _whole_if_possible(value), ""

    book = calamine.load_workbook(io.BytesIO(data))
    is_visible, rows = {}, {}
    for sheet in book.sheets_metadata:
        if sheet.typ == calamine.SheetTypeEnum.WorkSheet:
            is_visible[sheet.name] = sheet.visible == calamine.SheetVisibleEnum.Visible
            cells = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows[sheet.name] = [[*map(stored, r)] if r.count("") < len(r) else [] for r in cells]
    return is_visible, rows, False


def _whole_if_possible(value: object) -> object:
    """Keep a heading such as 2024 from becoming 2024.0."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _limit_memory(size: int) -> None:
    if sys.platform == "linux":
        import resource

        for kind, most in {resource.RLIMIT_DATA: size, resource.RLIMIT_CORE: 0}.items():
            if not 0 <= resource.getrlimit(kind)[0] <= most:
                resource.setrlimit(kind, (most, most))


if __name__ == "__main__":
    suffix, memory = sys.argv[1:]
    _limit_memory(int(memory))
    data = sys.stdin.buffer.read()
    try:
        parsed = (
            _with_xlrd(data)
            if suffix == ".xls"
            else _with_calamine(data, is_excel=suffix != ".ods")
        )
        sys.stdout.buffer.write(pickle.dumps(parsed))
    except MemoryError:
        os.abort()  # As calamine does.
    except BaseException:  # Damage raises a dozen types, and a panic of Rust's too.
        sys.exit()
