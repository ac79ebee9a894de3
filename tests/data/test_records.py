"""Parquet, and JSON records and lines, which must read as the same data do in CSV."""

import datetime as dt
import io
import json
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from variatelab import DataError, fit, read_table
from variatelab.data.reading import limits

RECORDS = [
    {"desk": "Zoë", "at": "2025-03-01T08:00:05Z", "took": "0:01:30", "kg": "1,5", "wait": 1.25},
    {"desk": "B", "at": "2025-03-01T08:02:00Z", "took": "1:00:00", "kg": "2,25", "wait": None},
    {"desk": "B", "at": "2025-03-01T08:07:30Z", "took": "0:00:07", "kg": "n/a", "wait": 3},
]


def parquet(columns, **options):
    pq.write_table(pa.table(columns), file := io.BytesIO(), **options)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(RECORDS, indent=2).encode(),
        json.dumps(RECORDS, ensure_ascii=False).encode("utf-16"),
        json.dumps({"total": 3, "result": {"rows": RECORDS}}).encode(),
        "\r\n\r\n".join(map(json.dumps, RECORDS)).encode(),
        parquet(pd.DataFrame(RECORDS)),
        parquet(pd.DataFrame(RECORDS).astype({"desk": "category"}), row_group_size=2),
    ],
    ids=["list", "utf-16", "wrapped", "lines", "parquet", "categories"],
)
def test_records_read_as_csv_does(content):
    expected = read_table(pd.DataFrame(RECORDS).to_csv(index=False).encode())

    table = read_table(content)

    pd.testing.assert_frame_equal(table.frame, expected.frame)
    assert table.is_duration("took") and table.values("at").tolist() == [115, 330]


def test_stored_numbers_keep_every_digit_and_are_not_ambiguous():
    values = np.random.default_rng(1).lognormal(0, 20, 500)
    columns = {"x": values, "y": np.resize([1.234, 950.0, 2.125, 870.0], 500)}

    for content in parquet(columns), json.dumps(pd.DataFrame(columns).to_dict("records")).encode():
        table = read_table(content)
        assert table.frame.equals(pd.DataFrame(columns)) and not table.ambiguities


def test_the_types_of_parquet():
    clocks_change = pd.date_range("2025-03-30 01:30", periods=3, freq="h", tz="Europe/Paris")
    table = read_table(
        parquet(
            {
                "at": clocks_change,
                "took": [dt.timedelta(days=2, seconds=0.05), None, dt.timedelta(seconds=-3)],
                "start": [dt.time(8), dt.time(8, 1), dt.time(9)],
                "price": [Decimal("1.250"), Decimal("2.000"), None],
                "done": [True, False, None],
                "job": [{"size": 1, "tags": ["a"]}, {"size": 5, "tags": []}, None],
                "photo": [b"\xff", b"", None],
            }
        )
    )

    assert table.values("at").tolist() == [3600, 3600] and table.frame["at"][1].hour == 3
    assert table.is_duration("took") and table.values("took").dropna().tolist() == [172800.05, -3]
    assert table.frame["start"].tolist() == [28800, 28860, 32400]
    assert table.frame.loc[0, ["price", "done", "job.size"]].tolist() == [1.25, "true", 1]
    assert 'Left out the lists or binary data in "job.tags" and "photo".' in table.notes


def test_uneven_json_records():
    table = read_table(
        b'{"a": {"b": 1}, "t": [1]}\n{"a": {"b": "lost"}}\n{"c": true, "a": {"b": 4}}'
    )

    assert list(table.frame) == ["a.b", "c"] and table.values().dropna().tolist() == [1, 4]
    assert [(cell.line, cell.text) for cell in table.skipped] == [(2, "lost")]
    assert any('"t"' in note for note in table.notes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (parquet({"x": [1.0, 2.0]})[:-9], "damaged or incomplete Parquet"),
        (parquet({"x": pa.array([], pa.float64())}), "holds no values"),
        (parquet({"x": [[1], [2]]}), "no column of numbers"),
        (b'{"x": 1}\n{"x": 2}\n{"x": ', "incomplete JSON: see line 3"),
        (b'{"x": {"0": 1.5, "1": 2.5}}', "not a list of records"),
        (b"[[1, 2], [3, 4]]", "not a list of records"),
        (b"[" * 100_000, "not a list of records"),
    ],
    ids=range(7),
)
def test_what_cannot_be_read_is_named(content, message):
    with pytest.raises(DataError, match=message):
        read_table(content)


def test_a_model_file_is_not_taken_for_records(tmp_path):
    fit([1, 2, 6], "elk").save(tmp_path / "model.json")

    with pytest.raises(DataError, match="saved model"):
        read_table(tmp_path / "model.json")


def test_text_that_starts_as_parquet_does_is_text():
    assert read_table(b"PAR1,PAR2\n1.5,2\n2.5,3\n").default_column == "PAR1"


def test_limits(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 1_000)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 50_000)
    repeated = ["x" * 1_000] * 100

    for content in parquet({"x": np.zeros(1_001)}), b'{"a": 1, "b": 2}\n' * 501:
        with pytest.raises(DataError, match="1,000 cells"):
            read_table(content)
    for column in repeated, pd.Categorical(repeated):
        with pytest.raises(DataError, match="unpacks to"):
            read_table(parquet({"x": column}))
