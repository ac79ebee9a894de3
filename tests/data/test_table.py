"""Choosing columns and rows, in the library and on the command line."""

import io
import shlex
import subprocess
import sys
from typing import Any

import pandas as pd
import pytest

from variatelab.base.errors import DataError
from variatelab.cli import main
from variatelab.data.reading.reader import read_table
from variatelab.data.table import Table

LOG = b"""ticket,opened,desk,floor,wait
101,2024-03-01 08:30,B,2,4.5
102,2024-03-01 08:00,A,1,2.5
103,2024-03-01 08:10,B,2,
104,,B,,1.5
105,2024-03-01 10:00,C,1,3.5
"""


def test_measurements_and_groups() -> None:
    table = read_table(LOG)

    assert table.measurements == ["ticket", "opened", "floor", "wait"]
    assert [table.is_timestamp(name) for name in ("opened", "wait")] == [True, False]
    assert (table.groups("desk"), table.groups("floor")) == (["B", "A", "C"], ["2", "1"])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("n,x\n1,7\n2,3\n3,9", "x"),
        ("CustomerID,x\n71,7\n12,3\n33,9", "x"),
        ("order no.,rank,x\n71,3,7\n12,1,3\n33,2,9", "x"),
        ("year,month,day,hour,x\n2023,12,31,23,7\n2024,1,1,0,3", "x"),
        ("hour,x\n1.5,7\n30,3", "hour"),
        ("number of calls,x\n7,1.5\n3,2.5", "number of calls"),
        ("rate,x\n5.5,7\n5.5,3", "x"),
        ("opened,x\n2024-01-01,7\n2024-01-05,3", "x"),
        ("arrival,x\n08:01:15,7\n08:09:00,3", "x"),
        ("id,opened\n1,2024-01-01\n2,2024-01-05", "opened"),
        ("who,id\na,1\nb,2", "id"),
    ],
)
def test_the_default_column_is_a_measurement(text: str, name: str) -> None:
    assert read_table(text.encode()).default_column == name


def test_rows_are_narrowed_by_text_or_number_and_keep_their_index() -> None:
    table = read_table(LOG)

    assert table.column("wait", where={"desk": "B"}).index.tolist() == [0, 2, 3]
    assert table.values("wait", where={"desk": ["A", "C"]}).tolist() == [2.5, 3.5]
    for floor in (1, 1.0, "1", "1.0"):
        assert table.values("wait", where={"floor": floor, "desk": "C"}).tolist() == [3.5]
    for name in table.frame:
        assert all(len(table.column(where={name: group})) for group in table.groups(name))


def test_timestamps_are_narrowed_and_then_sorted_into_gaps() -> None:
    table = read_table(LOG)
    expected = pd.Series([10.0, 20, 90], [2, 0, 4], name="minutes between opened")

    pd.testing.assert_series_equal(table.values("opened", unit="minutes"), expected)
    assert table.values("opened", where={"desk": "B"}).tolist() == [1_200]


def test_changing_a_column_leaves_the_table_alone() -> None:
    table = read_table(LOG)
    waits = table.values("wait")
    waits.iloc[0] = 0

    assert table.frame["wait"][0] == 4.5


@pytest.mark.parametrize(
    ("name", "where", "message"),
    [
        ("time", None, 'no column "time". The columns are "ticket", "opened"'),
        ("desk", None, 'holds text such as "B"'),
        ("wait", {"desk": "Z"}, 'No row has "Z" in column "desk". It holds "B", "A" and "C"'),
        ("wait", {"floor": "top"}, 'It holds "2" and "1"'),
        ("wait", {"desk": "A", "floor": 2}, "all at once"),
        ("opened", {"desk": "A"}, "at least two"),
    ],
)
def test_a_refusal_says_what_there_is(name: str, where: dict[str, object], message: str) -> None:
    with pytest.raises(DataError, match=message):
        read_table(LOG).values(name, where=where)


def test_a_file_of_text_alone_says_what_it_holds() -> None:
    with pytest.raises(DataError, match='"who" holds text such as "Ann"'):
        read_table(b"who,where\nAnn,Rome\nBob,Oslo\n").values()


def test_the_likeliest_columns_come_first() -> None:
    assert read_table(LOG).likeliest_columns == ("floor", "wait", "opened", "ticket")


def run(monkeypatch: pytest.MonkeyPatch, data: bytes, *arguments: str) -> list[float]:
    """Return the values that the command takes from the table, whether or not it can fit them."""
    taken, values = [], Table.values

    def recorded(*args: Any, **options: Any) -> pd.Series:
        taken.append(values(*args, **options))
        return taken[-1]

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        patch.setattr(Table, "values", recorded)
        main(["sample", "-", *arguments])
    return taken[0].tolist() if taken else []


def test_the_command_line_narrows_rows(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    flags = "--column opened --where desk=A --where desk=C --unit hours"

    assert run(monkeypatch, LOG, *flags.split()) == [2]
    assert run(monkeypatch, b"a=b,x\nc=d,1\ne,5\n", "--where", "a=b=c=d") == [1]
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(LOG)))
    assert main(["describe", "-", "--column", "wait", "--column", "floor"]) != 0
    assert "One column" in capsys.readouterr().err


def test_the_command_line_says_which_column_it_took(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"id,wait\n1,2.5\n2,3.5\n")))
    assert main(["sample", "-"]) == 0
    printed = capsys.readouterr()

    assert 'Using column "wait"' in printed.err and "Using" not in printed.out


@pytest.mark.parametrize(
    ("data", "switched"),
    [
        (b"x\n1,250\n3,400", [1.25, 3.4]),
        (b"d\n01/02/2024\n02/02/2024", [31 * 86_400]),
        (b"k,2022,2023\na,5,6\nb,3,1", [2022, 5, 3]),
    ],
)
def test_the_printed_flag_switches_the_reading(
    monkeypatch: pytest.MonkeyPatch,
    capsys: pytest.CaptureFixture[str],
    data: bytes,
    switched: list[float],
) -> None:
    run(monkeypatch, data)
    flag = capsys.readouterr().err.split("To switch, add ")[1].splitlines()[0]

    assert run(monkeypatch, data, *shlex.split(flag)) == switched


def test_the_arguments_load_without_numpy() -> None:
    code = "import sys, variatelab.cli.flags; sys.exit('numpy' in sys.modules)"

    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
