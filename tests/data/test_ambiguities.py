"""Readings that the file leaves open."""

import pytest

from variatelab.data.reading.reader import read_table


@pytest.mark.parametrize(
    ("text", "option", "chosen", "switched"),
    [
        ("x\n1,250\n3,400", "decimal", [1250, 3400], [1.25, 3.4]),
        ("k;x\na;1,250\nb;3,400", "decimal", [1.25, 3.4], [1250, 3400]),
        ("x\n1.250\n3.400", "decimal", [1.25, 3.4], [1250, 3400]),
        ("x\n950\n3.400", "decimal", [950, 3400], [950, 3.4]),
        ("x\n12:30\n04:10", "clock", [750, 250], [45_000, 15_000]),
        ("hours\n12:30\n04:10", "clock", [45_000, 15_000], [750, 250]),
        ("arrival\n08:01:15\n08:03:00", "clock", [28_875, 28_980], [105]),
        ("d\n01/02/2024\n02/02/2024", "date_order", [86_400], [31 * 86_400]),
        ("d\n02/01/2024\n02/02/2024", "date_order", [86_400], [31 * 86_400]),
        ("d\n24-01-30 08:00\n24-01-31 08:00", "date_order", [86_400], [365 * 86_400]),
        ("4 9 2\n8 3 7\n5", "layout", [4, 9, 2, 8, 3, 7, 5], [4, 8, 5]),
        ("4,9.5,2\n8,3,7", "layout", [4, 8], [4, 9.5, 2, 8, 3, 7]),
        ("7,5\n2,25\n3,75", "separator", [7.5, 2.25, 3.75], [7, 2, 3]),
        ("1,9\n2,4\n3,7\n4,2\n5,8", "separator", [9, 4, 7, 2, 8], [1.9, 2.4, 3.7, 4.2, 5.8]),
        ("2024-03-01 09:00:00,5\n2024-03-01 09:01:00,25", "separator", [5, 25], [59.75]),
        ("2024-03-01 09:00:00,5\n2024-03-01 09:01:00,7", "separator", [5, 7], [60.2]),
        ("2024-03-01 09:00:00,250\n2024-03-01 09:01:00,750", "separator", [60.5], [250, 750]),
        ("0:01:00,5\n0:02:00,7", "separator", [60.5, 120.7], [60, 120]),
        ("0,59, 0,92, 7,5", "separator", [0.59, 0.92, 7.5], [0, 59, 0, 92, 7, 5]),
        ("k,2022,2023\na,5,6\nb,3,1", "header", [5, 3], [2022, 5, 3]),
    ],
)
def test_an_ambiguity_names_the_other_reading_and_switches_to_it(
    text: str, option: str, chosen: list[float], switched: list[float]
) -> None:
    table = read_table(text.encode())
    ambiguity = next(ambiguity for ambiguity in table.ambiguities if ambiguity.option == option)
    other = read_table(text.encode(), **{option: ambiguity.other})

    assert table.values().tolist() == chosen
    assert ambiguity.message in table.notes
    assert read_table(text.encode(), **{option: ambiguity.chosen}).values().tolist() == chosen
    assert other.values().tolist() == switched
    assert option not in [ambiguity.option for ambiguity in other.ambiguities]


@pytest.mark.parametrize(
    "text",
    [
        "a;b;c;d\n1,250;7;2,500;x\n3,400;9;8,125;y",
        "a;b;c\n1,250;7.5;2,5\n3,400;9.25;8,125",
        "lap,rest,race,n\n12:30,01:10,1:14:22,3\n04:10,02:20,0:59:01,5",
        "hours,lap\n12:30,01:10\n04:10,02:20",
        "day,time,due,same,n\n01/02/2024,08:15,03/04/2024,01/01/2024,3\n"
        "02/02/2024,19:40,05/04/2024,02/02/2024,8",
        "day,start,lap\n2024-02-01,08:15,12:30\n2024-02-02,19:40,04:10",
    ],
)
def test_an_ambiguity_names_every_column_that_switching_it_changes(text: str) -> None:
    table = read_table(text.encode())

    assert table.ambiguities
    for doubt in table.ambiguities:
        other = read_table(text.encode(), **{doubt.option: doubt.other}).frame
        changed = [name for name, cells in table.frame.items() if not cells.equals(other[name])]
        assert list(doubt.columns) == changed


def test_a_choice_about_the_whole_file_names_no_column_and_notes_have_kinds() -> None:
    table = read_table(b"7,5\n2,25\n3,75")

    assert [(doubt.option, doubt.columns) for doubt in table.ambiguities] == [("separator", ())]
    assert [note.kind for note in table.notes] == ["size", "number_format", "ambiguity"]


def test_a_number_after_each_timestamp_is_no_fraction_if_none_begins_with_zero() -> None:
    lines = [f"2024-03-01 09:{minute:02}:00,{100 + 7 * minute}" for minute in range(60)]
    logged = [*lines, "2024-03-01 10:00:00,042"]

    assert read_table("\n".join(lines).encode()).frame.iloc[:2, 1].tolist() == [100, 107]
    assert read_table("\n".join(logged).encode()).values().iloc[0] == pytest.approx(60.007)
    assert not read_table("\n".join(logged).encode()).ambiguities


DIGITS = "594 928 515 055 507\n351 262 797 788 442\n097 798 227 127 474\n825 007 182 929 852"


@pytest.mark.parametrize("mark", [" ", ",", ", ", "\t", ";", "\xa0"])
@pytest.mark.parametrize(
    "text",
    [
        DIGITS,
        DIGITS.replace("\n", " "),
        DIGITS[:19],
        f"{DIGITS}\n123 456",
        "594 028 515\n351 262 797",
    ],
    ids=["rows", "one line", "one row", "a short last row", "three wide"],
)
@pytest.mark.parametrize("heading", ["", "digits\n"])
def test_groups_of_three_digits_are_not_thousands(heading: str, text: str, mark: str) -> None:
    table = read_table((heading + text.replace(" ", mark)).encode())

    if heading and len(text.split()) == 6 and mark in " ,\xa0":  # may be hundreds of millions
        assert table.values().tolist() == [594_028_515, 351_262_797]
        assert [doubt.option for doubt in table.ambiguities] == ["separator"]
    else:
        assert table.values().tolist() == list(map(int, text.split()))


@pytest.mark.parametrize("mark", [" ", ","])
@pytest.mark.parametrize("slip", ["51", "5155"])
def test_one_mistyped_group_does_not_change_how_the_others_are_read(slip: str, mark: str) -> None:
    text = DIGITS.replace("515", slip)

    assert read_table(text.replace(" ", mark).encode()).values().tolist() == [
        int(group) for group in text.split()
    ]


@pytest.mark.parametrize("mark", [" ", ",", "\xa0"])
@pytest.mark.parametrize(
    "amounts", [[1_000_000, 12_500_040, 3_050_100], [123_000_000, 456_500_000, 789_050_100]]
)
def test_amounts_keep_their_thousands_marks(amounts: list[int], mark: str) -> None:
    table = read_table("\n".join(f"{each:,}" for each in amounts).replace(",", mark).encode())

    assert table.values().tolist() == amounts and not table.ambiguities
