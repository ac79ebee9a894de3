"""Number formats in workbooks, and the formats other than the usual .xlsx.

files/desk.xls and files/desk.ods are what LibreOffice saves from `desk()`. The .xlsb and the
Strict Open XML workbook are built here, record by record.
"""

import contextlib
import io
import random
import re
import struct
import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import variatelab as vl

FILES = Path(__file__).parent / "files"
SIGNED = "h:mm:ss;[Red]-h:mm:ss"
DESK = {
    "wait": ("General", [1.5, 2.25, "=1/0", 4, 8.125, 3]),
    "share": ("0%", [0.42, 0.5, 0.25, 0.1, 0.75, 0.3]),
    "opened": ("yyyy-mm-dd h:mm", [45_323 + hours / 24 for hours in (0, 1, 3, 6, 12, 30)]),
    "elapsed": ("[h]:mm:ss", [hours / 24 for hours in (-1.5, 30, 2, 0.25, 24, 5)]),
    "length": (SIGNED, [hours / 24 for hours in (30, -6, 2, 0.25, 24, 5)]),
}


def saved(book: openpyxl.Workbook) -> bytes:
    book.save(file := io.BytesIO())
    return file.getvalue()


def desk() -> bytes:
    book = openpyxl.Workbook()
    book.active.title = "Hidden"
    book.active.append([1, 2, 3, 4, 5, 6])
    sheet = book.create_sheet("Desk")
    book.active, book["Hidden"].sheet_state = sheet, "hidden"
    for column, (name, (number_format, values)) in enumerate(DESK.items(), 1):
        for row, value in enumerate([name, *values], 1):
            sheet.cell(row, column, value).number_format = number_format
    return saved(book)


def column_of(number_format: str, *values: object, from_1904: bool = False) -> bytes:
    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = openpyxl.utils.datetime.MAC_EPOCH
    for row, value in enumerate(["x", *values], 1):
        book.active.cell(row, 1, value).number_format = number_format
    return saved(book)


def packed(parts: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unpacked(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(data: bytes, *changes: tuple[bytes, bytes]) -> bytes:
    parts = unpacked(data)
    for pattern, replacement in changes:
        assert any(re.search(pattern, part) for part in parts.values())
        parts = {name: re.sub(pattern, replacement, part) for name, part in parts.items()}
    return packed(parts)


def xlsb(cells: dict[tuple[int, int], object], built_in_format: int = 0) -> bytes:
    """Write one sheet of text and numbers, with the record numbers of [MS-XLSB]."""

    def record(kind: int, body: bytes = b"") -> bytes:
        head = [kind] if kind < 128 else [kind % 128 + 128, kind // 128]
        return bytes([*head, len(body)]) + body

    def text(value: str) -> bytes:
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def relation(kind: str, target: str) -> str:
        kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        return f'<Relationship Id="{kind}" Type="{kinds}/{kind}" Target="{target}"/>'

    def relations(*each: str) -> bytes:
        namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
        return f'<Relationships xmlns="{namespace}">{"".join(each)}</Relationships>'.encode()

    sheet = record(129) + record(148, bytes(16)) + record(145)
    for (row, column), value in cells.items():
        sheet += record(0, struct.pack("<IIH", row, 0, 300) + bytes(7))
        if isinstance(value, str):
            sheet += record(6, struct.pack("<II", column, 0) + text(value))
        else:
            sheet += record(5, struct.pack("<IId", column, 1, value))
    styles = [record(47, struct.pack("<HH", 0, n) + bytes(12)) for n in (0, built_in_format)]
    entry = record(156, struct.pack("<II", 0, 1) + text("worksheet") + text("Desk"))
    return packed(
        {
            "_rels/.rels": relations(relation("officeDocument", "xl/workbook.bin")),
            "xl/_rels/workbook.bin.rels": relations(
                relation("worksheet", "worksheets/sheet1.bin"), relation("styles", "styles.bin")
            ),
            "xl/workbook.bin": record(131) + record(143) + entry + record(144) + record(132),
            "xl/styles.bin": b"".join([record(617, struct.pack("<I", 2)), *styles, record(618)]),
            "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
        }
    )


def xlsb_column(built_in_format: int, *values: object) -> bytes:
    return xlsb({(row, 0): value for row, value in enumerate(["x", *values])}, built_in_format)


def in_seconds(*hours: float) -> list[float]:
    return [3_600 * each for each in hours]


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize(
    "number_format", ["[h]:mm:ss", SIGNED, "h:mm:ss", '[$-x-systime]h:mm:ss" a day"']
)
def test_durations_that_are_negative_or_over_a_day(number_format: str, from_1904: bool) -> None:
    hours = [-1.5, 30, 2, 24, -50.25, 1_700]
    data = column_of(number_format, *(each / 24 for each in hours), from_1904=from_1904)

    assert vl.read_table(data).values().tolist() == in_seconds(*hours)


def with_built_in_format(number: int, *values: float) -> bytes:
    return edited(column_of("0.00", *values), (b'numFmtId="2"', b'numFmtId="%d"' % number))


@pytest.mark.parametrize("number", [*range(27, 37), *range(50, 59)])
def test_the_east_asian_built_in_formats_hold_dates(number: int) -> None:
    for data in (with_built_in_format(number, 45_323, 45_325), xlsb_column(number, 45_323, 45_325)):
        dates = vl.read_table(data).frame["x"].tolist()

        assert dates == [pd.Timestamp("2024-02-01"), pd.Timestamp("2024-02-03")]


@pytest.mark.parametrize("number", [32, 33, 34, 35, 55, 56])
def test_some_east_asian_built_in_formats_hold_times(number: int) -> None:
    table = vl.read_table(with_built_in_format(number, 0.25, 0.0625, 1.25))

    assert table.values().tolist() == in_seconds(6, 1.5, 30)


def test_an_east_asian_built_in_format_in_xls() -> None:
    whole = (FILES / "desk.xls").read_bytes()
    # A style's record is numbered 224, is 20 bytes long, and names its font and then its format.
    data = re.sub(rb"(?s)(\xe0\0\x14\0..)\xa6\0", lambda m: m[1] + bytes([31, 0]), whole)

    assert data != whole
    assert vl.read_table(data).frame["opened"].equals(vl.read_table(whole).frame["opened"])


def strict(data: bytes, *changes: tuple[bytes, bytes]) -> bytes:
    namespaces = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
    return edited(data, (namespaces, rb"http://purl.oclc.org/ooxml/\1/"), *changes)


def test_strict_open_xml() -> None:
    assert vl.read_table(strict(desk())).frame.equals(vl.read_table(desk()).frame)


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize(
    ("number_format", "spelled", "seconds"),
    [
        ("yyyy-mm-dd h:mm", ["2024-02-01", "2024-02-01T00:01:29.99999996647"], [90]),
        ("h:mm:ss", ["01:14:21.99999999999968", "00:00:07.5"], [4_462, 7.5]),
        ("[h]:mm:ss", ["PT30H0M0.99999999S", "-PT1H30M"], [108_001, -5_400]),
    ],
)
def test_strict_open_xml_spells_out_its_times(
    number_format: str, spelled: list[str], seconds: list[float], from_1904: bool
) -> None:
    changes = [
        (b't="n"><v>%d<' % row, b't="d"><v>%b<' % text.encode()) for row, text in enumerate(spelled)
    ]
    data = strict(column_of(number_format, 0, 1, from_1904=from_1904), *changes)

    assert vl.read_table(data).values().tolist() == seconds


@pytest.mark.parametrize("name", ["desk.xls", "desk.ods"])
def test_xls_and_ods(name: str) -> None:
    table = vl.read_table(FILES / name)

    assert (table.sheet, table.sheets) == ("Desk", ("Hidden", "Desk"))
    assert table.values("wait").dropna().tolist() == [1.5, 2.25, 4, 8.125, 3]
    assert table.values("share").tolist() == DESK["share"][1]
    assert table.frame["opened"][0] == pd.Timestamp("2024-02-01")
    assert table.values("opened", unit="hours").tolist() == [1, 2, 3, 6, 18]
    assert table.values("elapsed").tolist() == in_seconds(-1.5, 30, 2, 0.25, 24, 5)
    assert table.values("length").tolist() == in_seconds(30, -6, 2, 0.25, 24, 5)


def test_an_error_is_skipped_in_xls_and_pointed_out_in_ods() -> None:
    xls, ods = vl.read_table(FILES / "desk.xls"), vl.read_table(FILES / "desk.ods")

    assert [(cell.line, cell.text) for cell in xls.skipped] == [(4, "#DIV/0!")]
    assert "percentages" in [note.kind for note in xls.notes]
    assert "errors" in [note.kind for note in ods.notes]


@pytest.mark.parametrize(
    ("built_in_format", "values", "expected"),
    [
        (0, [1.5, 7, 2.25], [1.5, 7, 2.25]),
        (22, [45_323, 45_323.25, 45_324], in_seconds(6, 18)),
        (21, [0.25, 1.25, 1], in_seconds(6, 30, 24)),
        (46, [-0.0625, 1.25, 70], in_seconds(-1.5, 30, 1_680)),
    ],
)
def test_xlsb(built_in_format: int, values: list[float], expected: list[float]) -> None:
    assert vl.read_table(xlsb_column(built_in_format, *values)).values().tolist() == expected


@pytest.mark.skipif(sys.platform != "linux", reason="Memory is limited on Linux only.")
@pytest.mark.parametrize("far", [(1_048_575, 16_383), (1_048_575, 80)])
def test_one_far_cell_is_refused_before_it_fills_the_memory(far: tuple[int, int]) -> None:
    cell = b'<table:table-cell office:value-type="float" office:value="2"/>'
    rows = (
        b'<table:table-row table:number-rows-repeated="%d"><table:table-cell/></table:table-row>'
        b'<table:table-row><table:table-cell table:number-columns-repeated="%d"/>' % far
    )
    end = b"</table:table>"
    ods = edited(
        (FILES / "desk.ods").read_bytes(), (end, rows + cell + b"</table:table-row>" + end)
    )

    for data in (ods, xlsb({(0, 0): "x", (1, 0): 1.5, far: 2})):
        with pytest.raises(vl.DataError, match="far from the table"):
            vl.read_table(data)


def test_an_xls_file_whose_sectors_form_a_loop_is_refused(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr("variatelab.data.reading.limits.MAX_OPENING_BYTES", 200 * 2**20)
    monkeypatch.setattr("variatelab.data.reading.limits.MAX_OPENING_SECONDS", 10)
    whole = (FILES / "desk.xls").read_bytes()
    data = whole.replace(struct.pack("<4i", 1, 2, 3, 4), struct.pack("<4i", 1, 2, 3, 0))

    with pytest.raises(vl.DataError, match="within 200 MB of memory and 10 seconds"):
        vl.read_table(data)


def test_a_password_is_named() -> None:
    sealed = (
        b'"content.xml"([^>]*)/>',
        rb'"content.xml"\1><manifest:encryption-data/></manifest:file-entry>',
    )
    ods = edited((FILES / "desk.ods").read_bytes(), sealed)
    # The record after the first is renumbered 47, which announces a password.
    xls = (FILES / "desk.xls").read_bytes().replace(b"\xe1\0\2\0\xb0\4", b"\x2f\0\2\0\xb0\4")

    for data in (ods, xls):
        with pytest.raises(vl.DataError, match="password"):
            vl.read_table(data)


@pytest.mark.parametrize("suffix", [".xls", ".xlsb", ".ods"])
def test_damage_gives_a_table_or_a_data_error(suffix: str) -> None:
    rng = random.Random(3)

    def spoiled(whole: bytes) -> bytes:
        start = rng.randrange(8, len(whole))
        return whole[:start] + rng.randbytes(8) + whole[start + 8 :]

    whole = xlsb_column(0, 1, 5, 2) if suffix == ".xlsb" else (FILES / f"desk{suffix}").read_bytes()
    if suffix == ".xls":
        damaged = [spoiled(whole) for _ in range(6)]
    else:
        parts = unpacked(whole)
        names = [name for name in parts if name.endswith((".bin", "content.xml"))]
        damaged = [packed(parts | {name: spoiled(parts[name])}) for name in rng.choices(names, k=6)]

    with pytest.raises(vl.DataError, match="damaged"):
        vl.read_table(whole[: len(whole) // 3])
    for data in damaged:
        with contextlib.suppress(vl.DataError):
            assert len(vl.read_table(data).frame)
