"""Numbers, durations and timestamps in their many spellings."""

import numpy as np
import pandas as pd
import pytest

from variatelab.data.reading.reader import read_table
from variatelab.data.table import Table

nan = np.nan


def column(*cells: str, name: str = "x", **options: str) -> Table:
    """Read cells that stand beside a label, so that only their spelling is in question."""
    lines = [f"label\t{name}", *(f"a\t{cell}" for cell in cells)]
    return read_table("\n".join(lines).encode(), **options)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,5", "2,25", ",2", "3"], [1.5, 2.25, 0.2, 3]),
        (["1,234.5", "12", "1,234,567"], [1234.5, 12, 1234567]),
        (["1.234,5", "12", "1.250"], [1234.5, 12, 1250]),
        (["1 234,5", "1\xa0234,5", "1\u202f000"], [1234.5, 1234.5, 1000]),
        (["1'234.5", "12’000"], [1234.5, 12000]),
        (["1,23,456.5", "12,34,567"], [123456.5, 1234567]),
        (["0,125", "1,250"], [0.125, 1.25]),
        (["$65,548 ", "-$5.50", "$-2", "($1,200)", "$(3)", "7"], [65548, -5.5, -2, -1200, -3, 7]),
        (["12,50 €", "1.200,00 €"], [12.5, 1200]),
        (["R$ 3,50", "R$ 4"], [3.5, 4]),
        (["42.1%", "-3 %"], [42.1, -3]),
        (["−2.5", "+3", "4.5-", "5."], [-2.5, 3, -4.5, 5]),
        (["1.5E+03", "2e-2", "1.0D+02"], [1500, 0.02, 100]),
        (["1,5E+03", "2,5"], [1500, 2.5]),
        (["１２．５", "3"], [12.5, 3]),
        (["'12.5", '="7"'], [12.5, 7]),
        (["2.5*", "3[1]", "4 (e)"], [2.5, 3, 4]),
        (["5 min", "1 min", "7.5 mins"], [5, 1, 7.5]),
        (["1:14:22", "0:00:01.5", "100:00:00", "-0:01:00"], [4462, 1.5, 360_000, -60]),
        (["59:30", "1:00:10"], [3570, 3610]),
        (["1:02.5", "0:59,25"], [62.5, 59.25]),
        (["1 days 02:00:00", "1 day, 0:00:01", "1.02:00:00"], [93_600, 86_401, 93_600]),
        (["1h 20m", "45s", "2 min 3 sec", "1.5 hours"], [4800, 45, 123, 5400]),
        (["PT1H2M", "PT15M", "P1DT3S"], [3720, 900, 86_403]),
        (["30 s", "2 min", "250 ms"], [30, 120, 0.25]),
    ],
)
def test_spellings_of_numbers_and_durations(cells: list[str], values: list[float]) -> None:
    table = column(*cells)

    assert table.frame["x"].tolist() == values
    assert table.skipped == ()


def test_a_lone_column_of_decimal_commas_is_read_with_a_note() -> None:
    table = read_table(b"time\n1,5\n2,25\n3,75\n")

    assert table.frame["time"].tolist() == [1.5, 2.25, 3.75]
    assert 'In "time", the comma is the decimal mark.' in table.notes


def test_other_columns_settle_the_decimal_mark() -> None:
    table = read_table(b"a;b;c\n1,250;0,5;1.250\n3,400;2,25;3.400\n")

    assert table.frame.to_dict("list") == {"a": [1.25, 3.4], "b": [0.5, 2.25], "c": [1250, 3400]}


@pytest.mark.parametrize(
    "mark", ["", "NA", "n/a", "NaN", "NULL", "-", "?", ".", "#N/A", "MM", "\\N"]
)
def test_marks_for_a_missing_value_are_not_faults(mark: str) -> None:
    table = column("1.5", mark, "2.5")

    np.testing.assert_array_equal(table.frame["x"], [1.5, nan, 2.5])
    assert table.skipped == ()


@pytest.mark.parametrize(
    "cell",
    [
        "inf",
        "1e999",
        "#DIV/0!",
        "<0.5",
        "about 3",
        "1.2.3",
        "1,5",
        "3-4",
        "5 kg",
        "50%",
        "0x1F",
        "5²",
    ],
)
def test_a_doubtful_cell_is_skipped_and_never_guessed(cell: str) -> None:
    table = column("1.5", cell, "2.5", "4.25")

    np.testing.assert_array_equal(table.frame["x"], [1.5, nan, 2.5, 4.25])
    assert [(skipped.line, skipped.text) for skipped in table.skipped] == [(3, cell)]


@pytest.mark.parametrize(
    "cells", [["$5", "€6", "$7"], ["1:00:00", "1:75:00", "2:00:00"], ["1:00:00", "12", "2:00:00"]]
)
def test_a_cell_in_another_unit_is_skipped(cells: list[str]) -> None:
    assert [skipped.text for skipped in column(*cells).skipped] == [cells[1]]


def test_one_odd_cell_far_down_a_long_column_is_found() -> None:
    table = column(*["17", "4"] * 3_000, "1,250", "oops")

    assert table.values().dropna().iloc[-1] == 1250
    assert [skipped.line for skipped in table.skipped] == [6_003]


def test_a_code_for_missing_is_skipped_only_when_it_cannot_be_data() -> None:
    assert [cell.text for cell in column("1.5", "-9999", "-2.5").skipped] == ["-9999"]
    assert column("-800", "-999", "400").values().tolist() == [-800, -999, 400]
    assert "999 is kept" in " ".join(column("1.5", "999", "2.5", "999").notes)


def test_a_column_may_be_mostly_one_remark() -> None:
    assert column("1.5", "2.5", "4", *["DNF"] * 5).values().dropna().tolist() == [1.5, 2.5, 4]


@pytest.mark.parametrize("decimal", ".,")
def test_floats_come_back_exactly(decimal: str) -> None:
    rng = np.random.default_rng(3)
    values = (rng.normal(size=2_000) * 10.0 ** rng.integers(-300, 300, 2_000)).tolist()

    assert column(*(repr(v).replace(".", decimal) for v in values)).values().tolist() == values


def test_long_ids_stay_distinct() -> None:
    ids = ["900000000000000001", "900000000000000002"]

    assert column(*ids).groups("x") == ids


@pytest.mark.parametrize(
    "cell",
    [
        "2024-01-31T14:05:00",
        "2024-01-31 14:05",
        "2024-01-31T14:05:00.000Z",
        "2024-01-31 14:05:00,000",
        "2024-01-31 14:05:00.000000000+05:30",
        "2024-01-31 14:05:00 -0800",
        "2024-01-31 14:05:00 UTC",
        "2024/1/31 2:05:00 PM",
        "2024年1月31日 14:05",
        "20240131T140500",
        "31/01/2024 14:05",
        "1/31/24 2:05 pm",
        "1/31/2024, 2:05:00\u202fPM",
        "31.01.2024 14:05:00",
        "31-01-24 14.05",
        "31 Jan 2024 14:05",
        "31/Jan/24 2:05 PM",
        "31JAN2024:14:05:00",
        "31. Januar 2024 14:05",
        "31 de enero de 2024 14:05",
        "January 31st, 2024 at 2:05 p.m.",
        "Wed, 31 Jan 2024 14:05:00 GMT",
        "Wed Jan 31 14:05:00 CET 2024",
        "Wed Jan 31 2024 14:05:00 GMT+0100 (Central European Time)",
        "[31/Jan/2024:14:05:00 +0100]",
    ],
)
def test_spellings_of_a_timestamp(cell: str) -> None:
    assert column(cell, cell).frame["x"].tolist() == [pd.Timestamp("2024-01-31 14:05")] * 2


def test_noon_and_midnight() -> None:
    assert column("1/31/24 12:10 AM", "1/31/24 12:10 PM").column().dt.hour.tolist() == [0, 12]


@pytest.mark.parametrize("cell", ["2023-02-29", "2024-13-01", "2024-01-01 25:00", "9999-12-31"])
def test_an_impossible_date_is_skipped(cell: str) -> None:
    assert [skipped.text for skipped in column("2024-02-29", cell, "2024-03-01").skipped] == [cell]


def test_one_date_settles_the_order_for_its_column_and_the_next() -> None:
    table = read_table(b"opened,closed\n01/02/2024,02/02/2024\n13/02/2024,02/03/2024\n")

    assert table.frame["opened"].dt.month.tolist() == [2, 2]
    assert table.frame["closed"].dt.month.tolist() == [2, 3]


@pytest.mark.parametrize("zones", [("+01:00", "+02:00"), (" CET", " CEST")])
def test_gaps_are_true_across_a_change_of_clocks_and_hours_stay_local(
    zones: tuple[str, str],
) -> None:
    table = column(f"2024-03-31 01:50:00{zones[0]}", f"2024-03-31 03:10:00{zones[1]}")

    assert table.values(unit="minutes").tolist() == [20]
    assert table.column().dt.hour.tolist() == [1, 3]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Time\n2024-01-31,23:50\n2024-02-01,00:10",
        "Date,Time\n31/01/2024,11:50:00 PM\n01/02/2024,12:10:00 AM",
        "date time\n2024-01-31 23:50:00 a\n2024-02-01 00:10:00 b".replace("time", "time who"),
        "Data;Hora UTC\n2024/01/31;2350 UTC\n2024/02/01;0010 UTC",
        "created\n1706745000\n1706746200",
        "date\n202401312350\n202402010010",
        "timestamp\n1706745000000\n1706746200000",
        "opened\n45322.993055556\n45323.006944444",
    ],
)
def test_timestamps_are_added_from_two_columns_or_from_counts(text: str) -> None:
    table = read_table(text.encode())

    assert table.default_column == table.frame.columns[-1]
    assert table.column()[0] == pd.Timestamp("2024-01-31 23:50")
    assert table.values(unit="minutes").tolist() == [20]


def test_a_race_result_beside_a_date_stays_a_duration() -> None:
    table = read_table(b"date,time\n2024-01-07,1:14:22\n2024-01-14,1:12:00\n")

    assert (list(table.frame), table.values().tolist()) == (["date", "time"], [4462, 4320])


def test_times_of_day_run_on_past_midnight_in_either_order() -> None:
    times = ["23:40", "23:55", "00:05", "00:30", "01:00"]

    for cells in (times, times[::-1]):
        assert column(*cells, clock="time-of-day").values(unit="minutes").tolist() == [
            15,
            10,
            25,
            30,
        ]


def test_am_and_pm_make_times_of_day() -> None:
    assert column("11:50 AM", "12:05 PM", "1:00 PM").values(unit="minutes").tolist() == [15, 55]


@pytest.mark.parametrize("timeouts", [["120"], ["300"] * 30])
def test_a_timeout_among_three_decimals_does_not_make_them_thousands(timeouts):
    times = [f"{1.125 + 6.5 * i:.3f}" for i in range(9)]
    assert column(*times, *timeouts).values().tolist() == [*map(float, times + timeouts)]


def test_mixed_units_are_skipped_or_pointed_out():
    sizes = column("120 KB", "1.5 MB", "300 KB", "80 KB")
    assert [cell.text for cell in sizes.skipped] == ["1.5 MB"]
    assert 'with no "%"' in " ".join(column("12%", "0.15", "20%", "18%").notes)


def test_days_before_a_dash_as_schedulers_write_them():
    assert column("1-02:03:04", "02:03:04", "2-00:00:00").values().tolist() == [93784, 7384, 172800]


def test_a_vector_as_r_prints_it():
    table = read_table(b" [1] 3.2 4.5 1.1 7.0\n [5] 2.2 6.1 5.5 3.9\n [9] 8.8 2.9\n")
    assert table.values().tolist() == [3.2, 4.5, 1.1, 7.0, 2.2, 6.1, 5.5, 3.9, 8.8, 2.9]


def test_minus_999_among_large_negatives_is_data():
    assert -999 in column("120", "-35", "-999", "400", "-210", "88").values().tolist()


def test_order_numbers_are_not_the_default_column():
    table = read_table(b"Order,Minutes\n10023,4\n10027,9\n10031,3\n10040,7\n10052,5\n")
    assert table.default_column == "Minutes"


def test_times_of_day_with_a_dot_or_no_minutes() -> None:
    table = read_table(b"arrival\n11am\n11.20am\n11.59.30 a.m.\n12.05pm\n1.10 PM\n")

    assert table.values().tolist() == [1200, 2370, 330, 3900]


@pytest.mark.parametrize("day_one", ["1900-01-01", "1/1/1900", "01.01.1900"])
def test_a_time_past_midnight_with_the_first_date_of_a_spreadsheet(day_one: str) -> None:
    text = f"job,end\nA,22:05\nB,23:14\nC,{day_one} 00:25:00\nD,{day_one} 1:10\n"

    assert read_table(text.encode()).frame["end"].tolist() == [79500, 83640, 87900, 90600]


def test_the_steps_of_a_visit_share_one_meaning_of_a_short_clock() -> None:
    text = b"arrival,seen,x\n14:05,14:20,4:10\n9:10,9:45,2:30\n11:30,11:31,7:00\n8:02,8:40,1:05\n"
    frame = read_table(text).frame

    assert ((frame["seen"] - frame["arrival"]) / 60).tolist() == [15, 35, 1, 38]
    assert frame["x"].tolist() == [250, 150, 420, 65]
