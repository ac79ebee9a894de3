"""Seeded properties: any dialect reads back, and any bytes give a table or a DataError."""

import csv
import io
import random

import numpy as np
import pandas as pd
import pytest

from variatelab.base.errors import DataError
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.reader import read_table
from variatelab.data.reading.text.even import split_evenly
from variatelab.data.reading.text.splitting import split

LABELS = ["Ann Lee", "Zoë", "north; east", "Lee, Jo", 'the "big" one', "T-17", "a|b", "two\nlines"]
TIME_FORMATS = [
    "%Y-%m-%dT%H:%M:%S",
    "%d/%m/%Y %H:%M:%S",
    "%m/%d/%Y %I:%M:%S %p",
    "%d.%m.%Y %H:%M:%S",
]


def random_column(rng: random.Random, rows: int, decimal: str) -> tuple[list[object], list[str]]:
    """Return the values of a column of a random kind, and their cells."""
    kind = rng.choice(["real", "money", "count", "duration", "timestamp", "label"])
    marks = str.maketrans(".,", ",." if decimal == "," else ".,")
    if kind == "real":
        values = [round(rng.gauss(5, 30), rng.choice([1, 2, 6])) for _ in range(rows)]
        return values, [f"{value:.6f}".rstrip("0").translate(marks) + "0" for value in values]
    if kind == "money":
        values = [round(rng.lognormvariate(7, 2), 2) for _ in range(rows)]
        style = rng.choice(["{}", "${}", "{} €"])
        return values, [style.format(f"{value:,.2f}".translate(marks)) for value in values]
    if kind == "count":
        values = [rng.randrange(1_500) for _ in range(rows)]
        return values, [str(value) for value in values]
    if kind == "duration":
        values = [rng.randrange(20_000) for _ in range(rows)]
        return values, [f"{v // 3600}:{v // 60 % 60:02}:{v % 60:02}" for v in values]
    if kind == "timestamp":
        start, style = pd.Timestamp("2024-03-13"), rng.choice(TIME_FORMATS)
        values = [start + pd.Timedelta(seconds=rng.randrange(10**6)) for _ in range(rows)]
        return values, [value.strftime(style) for value in values]
    values = rng.choices(LABELS, k=rows)
    return values, list(values)


def random_file(seed: int) -> tuple[bytes, list[str] | None, list[list[object]]]:
    """Return a file in a random dialect, with its names and the values of its columns."""
    rng = random.Random(seed)
    rows, decimal, separator = rng.randint(6, 40), rng.choice(".,"), rng.choice(",;\t| ")
    columns = [random_column(rng, rows, decimal) for _ in range(rng.randint(1, 5))]
    measured = [round(rng.expovariate(0.1) + 0.01, 2) for _ in range(rows)]
    columns.append((measured, [f"{value:.2f}".replace(".", decimal) for value in measured]))
    rng.shuffle(columns)
    for values, cells in columns:
        if not isinstance(values[0], str) and rng.random() < 0.3:
            row = rng.randrange(rows)
            values[row], cells[row] = (
                None,
                rng.choice(["NA", "n/a", "-"] + [""] * (separator != " ")),
            )
    names = ["durée", "wait (min)", "cost, net", "Größe", "x", "items"][: len(columns)]
    has_header = rng.random() < 0.8

    text, line_end = io.StringIO(), rng.choice(["\n", "\r\n", "\r"])
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\n")
    text.write(rng.choice(["", "", "# exported by a logger\n", "Desk report for the year\n\n"]))
    trailing = [""] * (separator != " " and rng.random() < 0.2)
    for row in [names] * has_header + list(zip(*(cells for _, cells in columns), strict=True)):
        writer.writerow([*row, *trailing])
        text.write("\n" * (rng.random() < 0.02))
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    data = text.getvalue().replace("\n", line_end).encode(encoding)
    return data, names if has_header else None, [values for values, _ in columns]


@pytest.mark.parametrize("seed", [*range(250), 931, 1229, 1611])
def test_a_table_in_a_random_dialect_reads_back(seed: int) -> None:
    data, names, columns = random_file(seed)
    table = read_table(data)
    if any(ambiguity.chosen == "series" for ambiguity in table.ambiguities):
        table = read_table(data, layout="table")
    frame = table.frame.astype(object).where(table.frame.notna(), None)

    assert [frame[name].tolist() for name in frame] == columns
    assert names is None or list(frame) == names
    assert table.skipped == ()


PIECES = [
    *"0123456789" * 2,
    *',,;;\t\t\n\n\n\r  ""\'.:-+/#%$|()eE\\\0é€',
    *[
        "Total",
        "Mean",
        "NA",
        "2024-01-31",
        "1/2/24",
        " PM",
        "T08:00",
        "Z",
        "1,250",
        "12:30",
        "1e308",
    ],
    *["sep=", "time", "arrival", "date", "1h ", "---", "\ufeff", "٣", "9" * 30, "2020", "-9999"],
]
OPTIONS = [
    *[{}] * 12,
    *({"separator": mark} for mark in (",", "space", "none", "-")),
    *({"header": given} for given in (True, False)),
    *({"clock": clock} for clock in ("h:mm", "m:ss", "time-of-day")),
    *({"date_order": order} for order in ("dmy", "ymd")),
    *[{"decimal": ","}, {"decimal": "."}, {"layout": "series"}, {"encoding": "utf-16"}],
]


def arbitrary_bytes(rng: random.Random) -> bytes:
    """Return noise, a jumble of the pieces that files are made of, or a damaged file."""
    kind = rng.random()
    if kind < 0.1:
        return rng.choice([b"", b"PK\x03\x04", b"\xff\xfe"]) + rng.randbytes(rng.randrange(200))
    if kind < 0.4:
        return "".join(rng.choices(PIECES, k=rng.randrange(60))).encode()
    if kind < 0.7:
        separator = rng.choice(",;\t ")
        widths = [rng.choice([1, 2, 3, 3, 3]) for _ in range(rng.randrange(9))]
        cells = [*rng.choices(PIECES[-22:], k=4), "", "7"]
        return "\n".join(separator.join(rng.choices(cells, k=k)) for k in widths).encode()
    data = bytearray(random_file(rng.randrange(10**6))[0][: rng.randrange(1, 600)])
    for _ in range(rng.randrange(6)):
        start = rng.randrange(len(data) + 1)
        data[start : start + rng.randrange(9)] = rng.choice(PIECES).encode()
    return bytes(data)


@pytest.mark.parametrize("seed", range(10))
def test_arbitrary_bytes_give_a_table_or_a_data_error(seed: int) -> None:
    rng = random.Random(seed)
    for _ in range(100):
        try:
            table = read_table(arbitrary_bytes(rng), **rng.choice(OPTIONS))
            assert table.frame.columns.is_unique and len(table.frame)
            assert all(note.isprintable() and len(note) < 2_000 for note in table.notes)
            assert not np.isinf(table.values().to_numpy(float)).any()
        except DataError as error:
            assert str(error).isprintable()


def contents(grid: Grid) -> list[object]:
    rows = [grid.row(index) for index in range(len(grid))]
    return [rows, *(array.tolist() for array in (grid.lines, grid.gaps, grid.fills, grid.reach()))]


def test_the_quick_splitter_agrees_with_the_general_one_or_declines() -> None:
    rng = random.Random(1)
    cells = ["1.5", "", " a ", "b\xa0c\xa0", '"x,y"', '""'] * 12
    cells += ['"say ""hi"""', ' "p"', '"open', '5" pipe', '"two\nlines"', r'"a\",b"', "1,2"]
    agreed = 0
    for _ in range(400):
        lines = [",".join(rng.choices(cells, k=3)) * (rng.random() < 0.9) for _ in range(4)]
        text = rng.choice(["\n", "\r\n", "\r", "\r\r\n"]).join(["a,b,c", *lines, ""]).encode()
        if (quick := split_evenly(text, ",")) is not None:
            assert contents(quick) == contents(split(text, ",")), text
            agreed += 1

    assert agreed > 50


def test_a_large_file_is_read_as_carefully_as_a_small_one() -> None:
    rows = [f"{i},2024-01-31T08:00:{i % 60:02}+01:00, Zoë ,{i % 7}.25" for i in range(20_000)]
    rows[12_345] = "12345,,,oops"
    rows[15_000:15_000] = ["", "id,opened,agent,wait", "# paused,,,"]
    table = read_table("\r\n".join(["id,opened,agent,wait", *rows, "Total,,,1"]).encode())

    assert table.frame.count().tolist() == [20_000, 19_999, 19_999, 19_999]
    assert [(cell.line, cell.text) for cell in table.skipped] == [(12_347, "oops")]
    assert (table.groups("agent"), table.frame["opened"][0].hour) == (["Zoë"], 8)
