"""Separators, headers, and the lines around a table."""

import io

import pytest

from variatelab.base.errors import DataError
from variatelab.data.reading.reader import read_table
from variatelab.data.table import SkippedCell, Table

WAITS = [2.5, 13.25, 4.75, 8.5]
ROWS = "Ann,2.5,3\nBob,13.25,1\nCy,4.75,7\nAnn,8.5,2\n"
TABLE = "agent,wait,items\n" + ROWS


def read(text: str, **options: object) -> Table:
    return read_table(io.StringIO(text), **options)


def notes(table: Table) -> str:
    return " ".join(table.notes)


SAME_TABLE = {
    "semicolons": TABLE.replace(",", ";"),
    "semicolons and decimal commas": TABLE.replace(",", ";").replace(".", ","),
    "tabs": TABLE.replace(",", "\t"),
    "pipes": TABLE.replace(",", "|"),
    "tildes": TABLE.replace(",", "~"),
    "spaces": TABLE.replace(",", " "),
    "spaces and decimal commas": TABLE.replace(",", " ").replace(".", ","),
    "padded commas": TABLE.replace(",", " , "),
    "tabs that align": TABLE.replace("Cy,", "Cy\t\t").replace("Bob,", "Bob\t\t").replace(",", "\t"),
    "Windows line ends": TABLE.replace("\n", "\r\n"),
    "old Mac line ends": TABLE.replace("\n", "\r"),
    "doubled returns": TABLE.replace("\n", "\r\r\n"),
    "double spacing": TABLE.replace("\n", "\n\n"),
    "end-of-file mark": TABLE + "\x1a",
    "trailing separators": TABLE.replace("\n", ",\n"),
    "trailing separators in the data": "agent,wait,items\n" + ROWS.replace("\n", ",\n"),
    "bare separators below": TABLE + ",,\n,,\n",
    "empty first column": "".join(f",{line}\n" for line in TABLE.splitlines()),
    "separator hint": "sep=;\n" + TABLE.replace(",", ";"),
    "lines quoted whole": "".join(f'"{line}"\n' for line in TABLE.splitlines()),
    "code fence": f"```csv\n{TABLE}```\n",
    "Markdown": "| agent | wait | items |\n|:--|--:|---|\n"
    + "".join(f"| {line.replace(',', ' | ')} |\n" for line in ROWS.splitlines()),
    "database client": " agent | wait | items\n-------+------+------\n"
    + ROWS.replace(",", " | ")
    + "(4 rows)\n",
    "title": "Waits at the desk, March 2024\n\n" + TABLE,
    "padded title": "Waits at the desk,,\n,,\n" + TABLE,
    "title with a stray quote": '"Waits at the desk\n' + TABLE,
    "details": "Site:,North\nRows:,4\nExported:,2024-03-01\n" + TABLE,
    "details with no colons": "Site,North\nRows,4\nInterval,15\n" + TABLE,
    "more details than data": "".join(f"key {i},{i * 7}\n" for i in range(30)) + TABLE,
    "a small table above": "lat,lon,height,zone\n51.5,-0.1,23,0\n\n" + TABLE,
    "a wider table above": "lat,lon,height,zone\n51.5,-0.1,23,0\n" + TABLE,
    "comments": "# made by a logger, v2\n# 1,2,3\n" + TABLE.replace("Cy", "# paused\nCy"),
    "many comments": "# a comment; with, marks\n" * 700 + TABLE,
    "commented header": "# agent,wait,items\n" + ROWS,
    "group names": ",Measured,\n" + TABLE,
    "repeated group names": "Who,Measured,Measured\n" + TABLE,
    "units": "agent,wait,items\n,min,pcs\n" + ROWS,
    "units in brackets": "agent,wait,items\n[-],[min],[1]\n" + ROWS,
    "logger": '"TOA5","site","CR1000","1234","v2"\nagent,wait,items\nTS,s,RN\n,Avg,Smp\n' + ROWS,
    "survey": 'agent,wait,items\nWho?,"How long, in all?",How many?\n{"a"},{"b"},{"c"}\n' + ROWS,
    "repeated header": TABLE.replace("Cy", "agent,wait,items\nCy"),
    "total": TABLE + "Total,29,13\n",
    "total that does not add up": TABLE + "TOTAL:,31,\n",
    "total with no label": TABLE.replace("Cy", "Di,,4\nEd,,5\nCy") + ",29,22\n",
    "total on top": "agent,wait,items\nTotal,29,13\n" + ROWS,
    "subtotals": TABLE.replace("Cy", "East Total,15.75,4\nCy")
    + "West Total,13.25,9\nTotal,29,13\n",
    "statistics": TABLE + "Mean,7.25,3.25\nMax,13.25,7\nSD,4.7,2.6\n",
    "statistics set apart": TABLE + "\nMedian,6.6,2.5\nMax,13.25,7\n",
    "total and footnotes": TABLE + "Total,29,13\n\nSource: the desk's log\n* provisional\n",
    "footnote with commas": TABLE + "\nNote: waits exclude breaks, lunch, and calls\n",
    "export details below": TABLE + "\nRows exported:,4\n",
    "another table below": TABLE + "\nSummary\nshift,mean,count\nearly,7.9,2\nlate,6.6,2\n",
}


@pytest.mark.parametrize("text", SAME_TABLE.values(), ids=SAME_TABLE)
def test_the_same_table_is_found(text: str) -> None:
    table = read(text)

    assert list(table.frame.columns) == ["agent", "wait", "items"]
    assert table.values().dropna().tolist() == WAITS
    assert table.skipped == ()


ONE_COLUMN = {
    "no header": ("2.5\n13.25\n4.75\n8.5", "column 1"),
    "spaces in the name": ("service time\n2.5\n13.25\n4.75\n8.5", "service time"),
    "comma in the name": ("wait, min\n2,5\n13,25\n4,75\n8,5", "wait, min"),
    "comma in the name only": ("wait, min\n2.5\n13.25\n4.75\n8.5", "wait, min"),
    "decimal commas": ("2,5\n13,25\n4,75\n8,5", "column 1"),
    "quoted decimal commas": ('wait\n"2,5"\n"13,25"\n"4,75"\n"8,5"', "wait"),
    "units in the cells": ("service time\n2.5 min\n13.25 min\n4.75 min\n8.5 min", "service time"),
    "title": ("Waits in March\nwait\n2.5\n13.25\n4.75\n8.5", "wait"),
    "title and date": ("Waits\n2024-03-01\n\nwait\n2.5\n13.25\n4.75\n8.5", "wait"),
    "details": ("Site:,North\nRows:,4\n\nwait\n2.5\n13.25\n4.75\n8.5", "wait"),
    "units": ("service time\n(min)\n2.5\n13.25\n4.75\n8.5", "service time"),
    "missing first": ("NA\n2.5\n13.25\n4.75\n8.5", "column 1"),
    "trailing commas": ("wait,\n2.5,\n13.25,\n4.75,\n8.5", "wait"),
    "label above its figure": ("wait\n2.5\n13.25\n4.75\n8.5\n\nMean\n7.25", "wait"),
    "pandas index": (",wait\n0,2.5\n1,13.25\n2,4.75\n3,8.5", "wait"),
    "R row names": ('"wait"\n"1" 2.5\n"2" 13.25\n"3" 4.75\n"4" 8.5', "wait"),
    "one line": ("2.5, 13.25, 4.75, 8.5", "value"),
    "one line of decimal commas": ("2,5 13,25 4,75 8,5", "value"),
    "one labelled line": ("wait\t2.5\t13.25\t4.75\t8.5", "wait"),
    "a list from code": ("[2.5, 13.25,\n 4.75, 8.5]", "value"),
    "wrapped": ("2.5 13.25 4.75\n8.5", "value"),
    "wrapped under a title": (
        "Waits at the north desk\n2.5 13.25 4.75\n8.5",
        "Waits at the north desk",
    ),
    "wrapped with commas": ("2.5, 13.25, 4.75,\n8.5", "value"),
}


@pytest.mark.parametrize(("text", "name"), ONE_COLUMN.values(), ids=ONE_COLUMN)
def test_the_same_series_is_found(text: str, name: str) -> None:
    values = read(text).values().dropna()

    assert (values.name, values.tolist()) == (name, WAITS)


def test_a_bad_cell_is_shown_with_its_line() -> None:
    table = read("12.5\n13.1\nbroken\n11.9\n")

    assert table.values().dropna().tolist() == [12.5, 13.1, 11.9]
    assert table.skipped == (SkippedCell(3, "column 1", "broken"),)
    assert '"broken" on line 3' in notes(table)


@pytest.mark.parametrize("row", range(4))
def test_a_bad_cell_never_passes_for_a_header(row: int) -> None:
    cells = [f"{name},{wait}" for name, wait in zip("ABCD", WAITS, strict=True)]
    cells.insert(row, "Eve,pending")
    table = read("\n".join(["agent,wait", *cells]))

    assert table.values("wait").dropna().tolist() == WAITS
    assert table.skipped == (SkippedCell(row + 2, "wait", "pending"),)


def test_lines_are_counted_through_titles_gaps_and_quoted_line_ends() -> None:
    table = read('Title\n\nnote,wait\n"two\nlines",1.5\n\ny,2.5\nx,oops\nz,3\n')

    assert table.skipped == (SkippedCell(8, "wait", "oops"),)
    assert table.frame["note"][0] == "two\nlines"
    assert "runs over several lines, and is read as one: line 4" in notes(table)


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('5" pipe', '5" pipe'),
        ('"unclosed', '"unclosed'),
        ('"a ""b"", c"', 'a "b", c'),
        (' "a, b" ', "a, b"),
        (r'"a \"b\", c"', r"a \"b\", c"),
    ],
)
def test_odd_quotes_cost_no_rows(cell: str, text: str) -> None:
    frame = read(TABLE.replace("Bob", cell).replace("Cy", '"Cy"')).frame

    assert frame["wait"].tolist() == WAITS
    assert frame["agent"].tolist() == ["Ann", text, "Cy", "Ann"]


@pytest.mark.parametrize("label", ["Max", "Average", "Count", "Total Energies", "#12", "All"])
def test_a_last_row_that_only_sounds_like_a_summary_is_kept(label: str) -> None:
    assert read(f"{TABLE}{label},6.5,4\n").values().tolist() == [*WAITS, 6.5]


def test_ids_that_start_with_a_hash_are_not_comments() -> None:
    table = read("#,wait\n#1041,2.5\n#1042,13.25\n#1043,4.75\n#1044,8.5\n")

    assert (list(table.frame.columns), table.values().tolist()) == (["#", "wait"], WAITS)


def test_a_bare_sum_below_a_column_is_left_out_and_said_so() -> None:
    table = read("2.5\n3.25\n4.75\n8.5\n1\n20\n")

    assert table.values().tolist() == [2.5, 3.25, 4.75, 8.5, 1]
    assert 'total or summary: line 6 ("20")' in notes(table)


def test_ragged_rows_keep_what_can_be_trusted() -> None:
    table = read(TABLE + "Di,6.5\nEd,7.5,2,late\nLee, Jo,9.5,3\nFay,1,234.5,6\nGil,3,25,6\n" + ROWS)

    assert table.values().dropna().tolist() == [*WAITS, 6.5, 7.5, *WAITS]
    assert table.values("items").count() == 9
    assert {cell.line for cell in table.skipped} == {7, 8, 9, 10}
    assert "Too few cells" in notes(table)


def test_decimal_commas_between_commas_are_refused() -> None:
    with pytest.raises(DataError, match="Line 2 .* both between and inside the numbers"):
        read("agent,wait\nAnn,2,5\nBob,13\nCy,4,75\n")


def test_names_are_text_and_unique() -> None:
    frame = read('a,a,,"two\nlines",![x](y),<b>x</b>,=1+1\n' + "1,2,3,4,5,6,7\n" * 2).frame

    assert list(frame) == ["a", "a (2)", "column 3", "two lines", "![x](y)", "<b>x</b>", "=1+1"]


@pytest.mark.parametrize(
    "header",
    ["site,2022,2023", "site,2014,2018", "site,5 min,10 min", ",0,1", "site,2024-01-01,2024-02-01"],
)
def test_names_may_look_like_values(header: str) -> None:
    table = read(f"{header}\n{ROWS}")

    assert list(table.frame.columns[1:]) == header.split(",")[1:]
    assert table.values().tolist() == WAITS


def test_header_can_be_forced_either_way() -> None:
    assert read("7\n1.5\n2.5", header=True).frame.to_dict("list") == {"7": [1.5, 2.5]}
    assert read("x\n1.5\n2.5", header=False).skipped == (SkippedCell(1, "column 1", "x"),)


def test_aligned_text_with_spaces_in_cells_and_blank_cells() -> None:
    frame = read(
        "Desk report for 2024\n\n"
        "city        service time  items  opened\n"
        "----------  ------------  -----  ----------------\n"
        "New York             2.5      3  2024-03-01 08:00\n"
        "Rome                          1  2024-03-01 08:10\n"
        "San Jose           13.25         2024-03-01 09:00\n"
        "Oslo                4.75     12  2024-03-01 09:05\n"
    ).frame

    assert list(frame) == ["city", "service time", "items", "opened"]
    assert frame["service time"].fillna(-1).tolist() == [2.5, -1, 13.25, 4.75]
    assert frame["items"].fillna(-1).tolist() == [3, 1, -1, 12]
    assert frame["opened"].dt.hour.tolist() == [8, 8, 9, 9]


def test_a_report_whose_pages_repeat_their_titles() -> None:
    pages = [
        f"             Results of run {run} of 10 on day {run}\n\n"
        "Identifier       Average   Half Width  Observations\n"
        "___________________________________________________\n\n"
        f"Desk.Wait        {run}.5        (Insuf)        155\n"
        f"Desk.Total       {run}.25       0.125          164\n\n"
        for run in (1, 2, 3)
    ]
    table = read("".join(pages))

    assert list(table.frame) == ["Identifier", "Average", "Half Width", "Observations"]
    assert table.frame["Average"].tolist() == [1.5, 1.25, 2.5, 2.25, 3.5, 3.25]
    assert "repeat of the title: line 9 " in notes(table)


def test_the_details_above_each_of_two_joined_files_are_no_data() -> None:
    table = read("".join(f"Site:,{site}\n{TABLE}" for site in (7, 12)))
    assert table.values("wait").tolist() == 2 * WAITS


def test_a_row_of_data_above_a_repeated_header_is_no_title() -> None:
    assert read("Day 1\n\nwait\n5\n7\nwait\n3\n9\n").values().tolist() == [5, 7, 3, 9]
    assert read("Ann\n" + 2 * TABLE).values("wait").tolist() == 2 * WAITS


def test_notes_on_a_series_name_no_column() -> None:
    said = notes(read("0,5 0,25 x 0,75 0,1", layout="series", separator="space", header=False))
    assert "The comma is the decimal mark" in said and '"value"' not in said


def test_a_logger_with_commented_names_and_units() -> None:
    table = read("#YY  MM WSPD WVHT\n#yr  mo m/s     m\n2019 04  2.0   MM\n2019 04  3.5  1.5\n")

    assert list(table.frame) == ["YY", "MM", "WSPD", "WVHT"]
    assert table.values("WVHT").dropna().tolist() == [1.5]


def test_unlike_columns_with_no_header_stay_a_table() -> None:
    rows = [
        f"{5 + i % 3} {100 + i * 7 % 11} 0.{i + 1} {1000 + i * i} {40 + i % 4}" for i in range(9)
    ]

    assert read("\n".join(rows)).frame.shape == (9, 5)
    assert read("\n".join([*rows, "6 104"])).frame.shape == (10, 5)


def test_a_series_on_one_line_may_be_longer_than_a_table_is_wide() -> None:
    values = [100 + i * 37 % 900 for i in range(5_000)]

    assert read(",".join(map(str, values))).values().tolist() == values


def test_a_plain_file_gets_one_note() -> None:
    assert read(TABLE).notes == [
        "Read 4 rows and 3 columns, separated by commas, with the header on line 1."
    ]


EXPORTS = {
    "flagged values under two header lines": (
        "Lat 51.479, 25m above the sea\n   yyyy  mm   wait\n              degC\n"
        "   1948   1    2.5\n   1948   2   13.25*\n   1948   3    4.75#  Provisional\n"
        "   1948   4    8.5\n"
    ),
    "a row of field formats": "site\tday\twait\n5s\t20d\t14n\n"
    + "".join(f"A\t2020-01-0{day}\t{wait}\n" for day, wait in enumerate(WAITS, 1)),
    "a longer table below": "page,wait,views\n"
    + ROWS
    + ",29,13\n\nday,views\n"
    + "1/1/20,55\n" * 9,
    "a second column that ends early": "wait,b\n2.5,1\n13.25,2\n4.75\n8.5\n" + "NA\n" * 6,
    "remarks in the first rows": "id,wait\n"
    + "".join(f"{name},pending\n" for name in "ABCDEFG")
    + "".join(f"H,{wait}\n" for wait in WAITS),
    "details over two columns": "Station,Oslo\nHeight,23\nday,wait\n"
    + "".join(f"2024-01-0{day},{wait}\n" for day, wait in enumerate(WAITS, 1)),
    "months that are not dates": "month,wait\nJan-24,2.5\nFeb-24,13.25\nMar-24,4.75\nApr-24,8.5\n",
    "a total by another name": TABLE + "Di,,4\nEd,,5\nAll desks,7.25,22\n",
    "a total by another name on top": "agent,wait,items\nAll desks,7.25,22\n"
    + ROWS
    + "Di,,4\nEd,,5\n",
}


@pytest.mark.parametrize("text", EXPORTS.values(), ids=EXPORTS)
def test_awkward_exports(text: str) -> None:
    assert read(text).values("wait").dropna().tolist() == WAITS


def test_small_counts_that_add_up_by_chance_are_kept() -> None:
    assert read("1\n0\n1\n1\n1\n1\n5\n").values().tolist() == [1, 0, 1, 1, 1, 1, 5]


@pytest.mark.parametrize("cell", ["inf", "#DIV/0!", "about 5.29", "<0.5", "broken"])
def test_a_bad_first_cell_does_not_replace_the_name_of_a_single_column(cell: str) -> None:
    table = read(f"service time\n{cell}\n2.5\n13.25\n")

    assert table.skipped == (SkippedCell(2, "service time", cell),)


@pytest.mark.parametrize("name", ["![x](y)", "![x](http://127.0.0.1/x.png) <b>x</b>"])
@pytest.mark.parametrize("other", ["", ",2"])
def test_a_markdown_image_as_the_first_name_is_no_comment(name, other):
    lines = [name + other.replace("2", "b"), *(f"{value}.5{other}" for value in range(4))]
    assert read_table("\n".join(lines).encode()).frame.columns[0] == name


def test_a_whole_number_after_a_timestamp_is_no_fraction_of_a_second():
    lines = "".join(f"2025-03-03 09:{minute:02}:00,{minute % 7}\n" for minute in range(40))
    assert read_table(f"at,calls\n{lines}".encode()).values("calls").tolist()[:3] == [0, 1, 2]
