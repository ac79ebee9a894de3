"""The workbook of a set of inputs, opened in LibreOffice and read back by each tool's rules."""

import io

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook

import variatelab as vl
from tests.exporting import jaamsim, manuals
from tests.exporting.logs import LABELS, SERVICE, desk, line
from tests.exporting.running import through_libreoffice
from variatelab.base.wording import printable
from variatelab.exporting.inputs.workbook import WORKBOOK_TOOLS, inputs_workbook

U = (np.arange(20_000) + 0.5) / 20_000
SECONDS = {"seconds": 1, "minutes": 60}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    files = {tool: inputs_workbook(desk()[1], tool)[0] for tool in WORKBOOK_TOOLS}
    saved = through_libreoffice(tmp_path_factory.mktemp("books"), files)
    return {tool: pd.read_excel(path, None, engine="openpyxl") for tool, path in saved.items()}


def text_of(sheet):
    return "\n".join(sheet.iloc[:, 0].fillna(""))


@pytest.mark.parametrize("tool", WORKBOOK_TOOLS)
def test_each_expression_gives_its_class_and_the_mean_beside_it(books, tool):
    _, inputs = desk()
    rows = books[tool]["Values"]
    assert rows["Value"].tolist() == [printable(SERVICE)] * 3 + ["patience"]
    assert set(rows["Class"]) == {*LABELS, "All"}
    for _, row in rows.iterrows():
        model = inputs["patience"] if row["Class"] == "All" else inputs[SERVICE, row["Class"]]
        if tool == "jaamsim":
            lines = text_of(books[tool]["Definitions"]).split("\n\n")
            (own,) = (text for text in lines if f"{{ {row['Object']} }}" in text)
            values = jaamsim.quantiles(own, U) / SECONDS[row["Unit"]]
        else:
            values = manuals.quantiles(row["Expression"], tool, U)
        assert np.abs(model.cdf(values) - U).max() < 0.01
        assert row["Mean to expect"] == pytest.approx(values.mean(), rel=1e-3)
        assert row["Standard deviation"] == pytest.approx(values.std(), rel=1e-2)
    assert "The workbook contains no observations." in text_of(books[tool]["Read me"])


def test_the_schedules_give_the_models_arrivals(books):
    hourly = desk()[1].arrivals.schedule().to_numpy().T.ravel()
    rates, hours = books["arena"]["Schedule"].iloc[:, :2].to_numpy().T
    assert np.resize(rates.repeat(hours.astype(int)), 168) == pytest.approx(hourly, rel=1e-4)
    rates = books["simio"]["Schedule"]["Rate (arrivals an hour)"]
    assert np.resize(rates, 168) == pytest.approx(hourly, rel=1e-4)
    text = text_of(books["jaamsim"]["Schedule"])
    so_far = jaamsim.expected_arrivals(text, 3600 * np.arange(1, 169))
    assert so_far == pytest.approx(hourly.cumsum(), rel=1e-4)
    code = vl.to_code(desk()[1].arrivals, "anylogic")
    assert text_of(books["anylogic"]["Schedule"]) == code.strip()


def test_jaamsims_objects_share_no_name_and_no_seed(books):
    text = "\n".join(text_of(books["jaamsim"][name]) for name in ("Schedule", "Definitions"))
    seeds = [x["RandomSeed"][0] for _, x in jaamsim.objects(text).values() if "RandomSeed" in x]
    assert len(set(seeds)) == len(seeds) == 5


def test_the_classes_have_their_shares_in_each_open_hour(books):
    shares = books["arena"]["Classes"].set_index("From")
    assert set(shares) == set(LABELS) and shares.sum(axis=1).to_numpy() == pytest.approx(1, 1e-5)
    assert not any(when.endswith("03:00") for when in shares.index)
    quick = shares[LABELS[0]]
    assert quick[["Monday 10:00", "Friday 14:00"]].tolist() == pytest.approx([0.7, 0.2], abs=0.1)
    observed = desk()[0].frame.iloc[:, 1] == LABELS[0]
    assert quick["All hours"] == pytest.approx(observed.mean(), abs=0.02)


def test_a_workbook_says_what_it_loses_assumes_and_holds():
    content, notes = inputs_workbook(line()[1], "jaamsim")
    for phrase in (
        "the correlation between an entity's values and the streaks",
        'no unit for "service", so minutes are assumed',
        'no unit for "items", so none is given',
        'The workbook contains observed values of "service"',
    ):
        assert phrase in " ".join(notes)
    book = load_workbook(io.BytesIO(content))
    assert book.sheetnames == ["Read me", "Schedule", "Values", "Definitions"]
    found = jaamsim.objects(
        "\n".join(text or "" for (text,) in list(book["Definitions"].values)[1:])
    )
    assert [own["UnitType"] for _, own in found.values()] == [["TimeUnit"], ["DimensionlessUnit"]]


def test_a_cycle_that_anylogic_cannot_take_still_gives_the_values():
    content, notes = inputs_workbook(line()[1], "anylogic")
    assert "There is no schedule" in " ".join(notes)
    assert load_workbook(io.BytesIO(content))["Values"].max_row == 3


def test_an_expression_is_never_cut_to_fit_its_cell():
    with pytest.raises(ValueError, match="a cell holds 32,767"):
        inputs_workbook(line()[1], "anylogic", points=5000)
