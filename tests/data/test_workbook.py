"""Workbooks: sheets, stored values, and archives that are something else."""

import datetime as dt
import io
import random
import zipfile

import openpyxl
import pytest

from variatelab.base.errors import DataError
from variatelab.data.reading import limits
from variatelab.data.reading.reader import read_table
from variatelab.data.table import SkippedCell

WAITS = [1.234, 2.345, 13.125, 4.567, 8.125, 3.333]


def workbook(number_format: str | None = None, **sheets: list[list[object]]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Hidden" else "visible"
        for row in rows:
            sheet.append(row)
        for cell in sheet["A"] if number_format else ():
            cell.number_format = number_format
    book.save(file := io.BytesIO())
    return file.getvalue()


def archive(parts: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w") as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return file.getvalue()


def one_column(*cells: object) -> list[list[object]]:
    return [["x"], *([cell] for cell in cells)]


def test_the_first_visible_sheet_with_data_is_read_unless_another_is_named() -> None:
    data = workbook(
        Blank=[],
        Cover=[["Desk study"], ["Version", 3]],
        Hidden=one_column(*range(9)),
        Data=one_column(*WAITS),
    )
    table = read_table(data)

    assert (table.sheet, table.sheets) == ("Data", ("Blank", "Cover", "Hidden", "Data"))
    assert (table.values().tolist(), table.ambiguities) == (WAITS, ())
    assert len(read_table(data, sheet="Hidden").frame) == 9
    with pytest.raises(DataError, match='no sheet "data". The sheets are "Blank", "Cover"'):
        read_table(data, sheet="data")
    with pytest.raises(DataError, match='"Blank" is empty'):
        read_table(data, sheet="Blank")


def test_text_has_no_sheets() -> None:
    assert read_table(b"x\n1").sheets == ()
    with pytest.raises(DataError, match="not a workbook"):
        read_table(b"x\n1", sheet="Data")


@pytest.mark.parametrize("header", [[], [["wait"]], [["wait", None, "mean", 5.4]]])
def test_scratch_cells_beside_the_data_cost_no_rows(header: list[list[object]]) -> None:
    rows: list[list[object]] = [[wait] for wait in WAITS * 3]
    rows[0] += [None, "alpha=", 3.5]
    rows[2] += [None, "bin", "count", "share"]
    rows[3] += [None, 1, 12, 0.4]
    rows[-1] += [None, "Total", 98.2]

    assert read_table(workbook(Data=header + rows)).values().tolist() == WAITS * 3


def test_a_table_away_from_the_corner_with_a_title_a_fault_and_a_total() -> None:
    body = [[None, "Ann", wait] for wait in [*WAITS, "#DIV/0!"]]
    rows = [[], [None, "Desk study"], [], [None, "agent", "wait"], *body, [None, "Total", 32.729]]
    table = read_table(workbook(Data=rows))

    assert (list(table.frame), table.values().dropna().tolist()) == (["agent", "wait"], WAITS)
    assert table.skipped == (SkippedCell(11, "wait", "#DIV/0!"),)


def test_stored_numbers_are_untouched_by_the_decimal_mark_of_text_beside_them() -> None:
    data = workbook(Data=one_column(1.234, "2,5", "1.000,5", 0.1 + 0.25))

    assert read_table(data).values().tolist() == [1.234, 2.5, 1000.5, 0.35]


def test_stored_timestamps_and_durations() -> None:
    stamps = [dt.datetime(2024, 2, 1), dt.datetime(2024, 2, 1, 0, 1, 30, 500_000)]
    lengths = [dt.time(1, 14, 22), dt.timedelta(hours=30, seconds=1)]

    assert read_table(workbook(Data=one_column(*stamps))).values().tolist() == [90.5]
    assert read_table(workbook(Data=one_column(*lengths))).values().tolist() == [4462, 108_001]
    assert read_table(workbook("h:mm:ss", Data=one_column(0.5, 1.25))).values().tolist() == [
        43_200,
        108_000,
    ]


def test_a_time_typed_as_12_30_can_be_switched_to_minutes() -> None:
    data = workbook("h:mm", Data=one_column(dt.time(12, 30), dt.time(4, 10)))

    assert read_table(data).values().tolist() == [45_000, 15_000]
    assert read_table(data, clock="m:ss").values().tolist() == [750, 250]


def test_percentages_and_formulas_with_no_result_are_pointed_out() -> None:
    table = read_table(workbook("0%", Data=one_column(0.42, "=A2*2", 0.5, 0.25)))

    assert table.skipped == (SkippedCell(3, "x", "=A2*2"),)
    said = {note.kind: note for note in table.notes}
    assert "42% is 0.42" in said["percentages"] and "no stored result" in said["formulas"]


def test_a_sheet_that_declares_too_small_a_size_is_read_whole() -> None:
    with zipfile.ZipFile(io.BytesIO(workbook(Data=one_column(*WAITS)))) as packed:
        parts = {name: packed.read(name).replace(b"A1:A7", b"A1:A2") for name in packed.namelist()}

    assert read_table(archive(parts)).values().tolist() == WAITS


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ("waits.csv", 'zip archive that holds "waits.csv"'),
        ("content.xml", r"\.ods"),
        ("word/document.xml", "Word document"),
        ("xl/workbook.bin", "damaged"),
        ("[Content_Types].xml", "damaged"),
    ],
)
def test_other_archives_are_refused_by_name(part: str, cause: str) -> None:
    with pytest.raises(DataError, match=cause):
        read_table(archive({part: b"1"}))


def test_the_limit_on_the_unpacked_size(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)

    with pytest.raises(DataError, match="unpacks to 2 MB or more, and the limit is 1 MB"):
        read_table(archive({"[Content_Types].xml": bytes(2 * limits.MEGABYTE)}))


def test_a_damaged_workbook_gives_a_table_or_a_data_error() -> None:
    rng, whole = random.Random(5), workbook(Data=one_column(*WAITS))
    with zipfile.ZipFile(io.BytesIO(whole)) as packed:
        parts = {name: packed.read(name) for name in packed.namelist()}
    damaged = [whole[: rng.randrange(4, len(whole))] for _ in range(10)]
    for name in [*parts] * 4:
        start = rng.randrange(len(parts[name]))
        damaged.append(archive(parts | {name: parts[name][:start] + parts[name][start + 2 :]}))

    for data in damaged:
        try:
            assert len(read_table(data).frame)
        except DataError as error:
            assert "damaged" in str(error) or "empty" in str(error)
