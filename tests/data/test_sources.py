"""Sources, encodings, formats that are refused, and limits."""

import gzip
import io
from pathlib import Path

import pytest

from variatelab.base.errors import DataError
from variatelab.data.reading import limits
from variatelab.data.reading.reader import read_table

DATA = b"wait\n1.5\n2.5\n"


def test_every_kind_of_source_whatever_its_name(tmp_path: Path) -> None:
    path = tmp_path / "waits.xlsx"
    path.write_bytes(DATA)

    for source in (path, str(path), DATA, io.BytesIO(DATA), io.StringIO(DATA.decode())):
        assert read_table(source).values().tolist() == [1.5, 2.5]


def test_an_upload_can_be_read_twice() -> None:
    upload = io.BytesIO(DATA)

    assert read_table(upload).frame.equals(read_table(upload).frame)


@pytest.mark.parametrize(
    ("name", "encoding", "noted"),
    [
        ("durée", "cp1252", "Windows-1252"),
        ("Größe (m²) in €", "cp1252", "Windows-1252"),
        ("time (µs)", "cp1252", "Windows-1252"),
        ("cost (£)", "cp1252", "Windows-1252"),
        ("€", "cp1252", "Windows-1252"),
        ("temp °C", "cp1252", "Windows-1252"),
        ("BMI für Männer", "cp1252", "Windows-1252"),
        ("BMI für Männer", "utf-8", ""),
        ("Länge", "cp850", "cp850"),
        ("czas obsługi", "cp1250", "Windows-1250"),
        ("počet", "cp1250", "Windows-1250"),
        ("цена", "cp1251", "Windows-1251"),
        ("PRECIPITAÇÃO HORÁRIA", "latin-1", "Windows-1252"),
        ("durée à l'entrée", "mac-roman", "mac-roman"),
        ("długość obsługi", "cp1250", "Windows-1250"),
        ("время ожидания", "cp1251", "Windows-1251"),
        ("待ち時間", "cp932", "cp932"),
        ("等待时间", "gbk", "gb18030"),
        ("대기시간", "cp949", "cp949"),
        ("durée", "utf-16", "utf-16"),
        ("durée", "utf-16-le", "utf-16-le"),
        ("durée", "utf-32", "utf-32"),
        ("durée", "utf-8-sig", ""),
    ],
)
def test_the_encoding_is_found_and_named(name: str, encoding: str, noted: str) -> None:
    table = read_table(f"{name}\r\n1.5\r\n2.5\r\n".encode(encoding))

    assert table.frame[name].tolist() == [1.5, 2.5]
    said = [note for note in table.notes if note.kind == "encoding"]
    assert len(said) == bool(noted) and noted in " ".join(said)


@pytest.mark.parametrize(
    ("cell", "sign"),
    [("£{}", "£"), ("{} €", "€"), ("{}°C", "°C"), ("{} µs", "µs"), ("{} m³", "m³")],
)
def test_signs_beside_numbers_are_not_taken_for_another_alphabet(cell: str, sign: str) -> None:
    values = [7 * row % 31 + 0.25 for row in range(40)]
    text = "id,x\r\n" + "".join(f"{row},{cell.format(x)}\r\n" for row, x in enumerate(values))
    table = read_table(text.encode("cp1252"))

    assert table.values().tolist() == values
    assert f'without the "{sign}"' in " ".join(table.notes)


@pytest.mark.parametrize(
    "names",
    [
        ["Hélène", "Irène", "Michèle"],
        ["Geneviève", "Anaïs", "Jérôme"],
        ["Muñoz", "Ibáñez", "Peña"],
        ["Begoña", "José", "Iñaki"],
        ["Niccolò", "Giosuè", "Cantù"],
        ["Forlì", "Nicolò", "Mosè"],
    ],
)
def test_a_few_western_names_keep_their_accents(names: list[str]) -> None:
    text = "who;x\r\n" + "".join(f"{name};1,5\r\n" for name in names)

    assert read_table(text.encode("cp1252")).groups("who") == names


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_one_accent_far_down_a_large_file_is_found(encoding: str) -> None:
    text = "who,x\n" + "Ann,1.5\nBob,2.5\n" * 50_000 + "José,4\n"

    assert read_table(text.encode(encoding)).groups("who") == ["Ann", "Bob", "José"]


def test_a_log_with_stray_zeros_is_text() -> None:
    for data in (DATA * 9 + bytes(200), DATA.replace(b"\n", b"\0\n") * 9):
        assert read_table(data).values().tolist() == [1.5, 2.5] * 9


@pytest.mark.parametrize(
    ("data", "encoding", "name"),
    [
        ("PRECIPITAÇÃO\n1.5\n".encode("cp1252"), "cp1252", "PRECIPITAÇÃO"),
        ("время\r\n1.5\r\n".encode("utf-16-le"), "utf-16-le", "время"),
    ],
)
def test_the_rare_files_that_need_their_encoding(data: bytes, encoding: str, name: str) -> None:
    assert read_table(data, encoding=encoding).frame[name].tolist() == [1.5]


def test_a_given_encoding_is_used_or_refused_with_the_line() -> None:
    assert read_table("χρόνος\n1\n3".encode("cp1253"), encoding="cp1253").default_column == "χρόνος"
    with pytest.raises(DataError, match="Line 2 is not valid utf-8"):
        read_table(b"a,b\n\xe9,1", encoding="utf-8")


def test_one_label_spelled_in_several_ways_is_one_group() -> None:
    text = "who,x\nZoë B,1\nZoe\u0308 B,2\n Zoë\xa0B\0,3\n\x1b[31mZoë B\x1b[0m,5\n"

    assert read_table(text.encode()).groups("who") == ["Zoë B"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \r\n\n", "empty"),
        (b"wait,items\n", "no rows of data"),
        (b"# nothing yet\n", "no data"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), "damaged or incomplete workbook"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "with a password"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
        (gzip.compress(DATA), "compressed"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"<!DOCTYPE html>\n<table><tr><td>1", "web page"),
        ('<?xml version="1.0"?>\n<Workbook>'.encode("utf-16"), "XML"),
        (b"ARROW1\0\0", "Arrow"),
        (bytes(range(256)) * 4, "binary"),
    ],
    ids=range(14),
)
def test_a_refusal_names_the_cause(data: bytes, cause: str) -> None:
    with pytest.raises(DataError, match=cause):
        read_table(data)


@pytest.mark.parametrize(
    "option",
    [
        {"decimal": ";"},
        {"date_order": "day"},
        {"clock": "24"},
        {"layout": "grid"},
        {"header": 0},
        {"sheet": 1},
        {"separator": ",,"},
        {"encoding": "base64"},
    ],
)
def test_a_bad_option_is_not_blamed_on_the_data(option: dict[str, object]) -> None:
    with pytest.raises(ValueError, match=f"{next(iter(option))} must") as caught:
        read_table(DATA, **option)

    assert not isinstance(caught.value, DataError)


def test_the_limit_on_size(tmp_path: Path) -> None:
    with open(tmp_path / "large.csv", "wb") as file:
        file.truncate(limits.MAX_BYTES + 1)

    for source in (tmp_path / "large.csv", bytes(limits.MAX_BYTES + 1)):
        with pytest.raises(DataError, match="limit of 100 MB"):
            read_table(source)


def test_the_limit_on_columns() -> None:
    def table(width: int) -> bytes:
        return (
            ",".join(f"c{i}" for i in range(width)) + ("\n" + "x," * (width - 1) + "1") * 2
        ).encode()

    assert read_table(table(2_000)).frame.shape == (2, 2_000)
    with pytest.raises(DataError, match="2,001 columns, and the limit is 2,000"):
        read_table(table(2_001))


def test_a_small_file_cannot_become_a_huge_frame() -> None:
    header = ",".join(f"c{i}" for i in range(2_000))

    with pytest.raises(DataError, match="30,000,000 cells"):
        read_table((header + "\n" + "1," * 1_999 + "1\n" + "1,2\n" * 16_000).encode())


def test_notes_and_skipped_cells_are_bounded() -> None:
    table = read_table(b"x\n" + (b"1.5\n2.5\n" + b"long text " * 9 + b"\n") * 10_500)

    assert (len(table.skipped), table.skipped[-1].line) == (10_000, 30_001)
    assert "Skipped 10,500 cells" in table.notes[-1]
    assert len(" ".join(table.notes)) < 1_000
