"""The workbook and the one-cell formula, recalculated in LibreOffice."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook, load_workbook

import variatelab as vl
from tests.exporting.cases import CASES, TIMES, check_variates, model_for
from tests.exporting.running import through_libreoffice
from variatelab.exporting.workbook import for_workbook, workbook

U = np.array([1e-5, 0.003, *np.linspace(0.02, 0.98, 25), 0.997, 1 - 1e-5]) + 1e-7


def recalculated(folder, files):
    """Open each workbook in LibreOffice, and return the values on its first sheet."""
    saved = through_libreoffice(folder, files)
    return {name: pd.read_excel(path, engine="openpyxl") for name, path in saved.items()}


def check_inverts(u, x, model, stated):
    slack = 1e-4 * stated.std
    assert (model.cdf(x + slack) >= u - stated.distance - 1e-4).all()
    assert (model.cdf(x - slack) <= u + stated.distance + 1e-4).all()


def test_each_row_of_a_workbook_inverts_its_uniform(tmp_path):
    cases = [
        "auto",
        "zeros",
        "ties",
        "counts",
        "shifted_gamma",
        "beta",
        "clamped_normal",
        "poisson",
    ]
    made = {case: for_workbook(model_for(case)) for case in cases}
    files = {case: workbook(model_for(case), made[case]) for case in cases}
    for case, sheet in recalculated(tmp_path, files).items():
        u, x = sheet.iloc[:, :2].to_numpy(float).T
        assert len(set(u)) == 1000
        check_inverts(u, x, model_for(case), made[case])
        assert sheet["These variates"][:2].tolist() == pytest.approx([x.mean(), x.std(ddof=1)])
        assert sheet["Expected"][:2].tolist() == pytest.approx([made[case].mean, made[case].std])


def test_each_formula_inverts_its_one_uniform(tmp_path):
    codes = {case: vl.to_code(model_for(case), "excel") for case in CASES}
    assert all(code.count("RAND()") == 1 for code in codes.values())
    sheet = (book := Workbook()).active
    sheet.append(["u", *codes])
    for row, u in enumerate(U, start=2):
        stored = (re.sub(r"[A-Z]+\.[A-Z]+\(", r"_xlfn.\g<0>", code) for code in codes.values())
        sheet.append([u, *(text.replace("RAND()", f"A{row}") for text in stored)])
    book.save(stream := io.BytesIO())
    values = recalculated(tmp_path, {"formulas": stream.getvalue()})["formulas"]
    for case, code in codes.items():
        check_inverts(U, values[case].to_numpy(float), model_for(case), code)


def test_the_workbook_holds_the_table_and_a_name_stays_text():
    model = vl.fit(pd.Series(TIMES, name="=1+1\x07"), "kde")
    made = for_workbook(model, 50)
    book = load_workbook(io.BytesIO(workbook(model, made)))
    assert (book["Variates"]["B1"].value, book["Variates"]["B1"].data_type) == ("=1+1 ", "s")
    assert book["Variates"]["A1001"].value == "=RAND()"
    levels, values = np.array(list(book["Model"].values)[1:]).T
    assert levels.size == 50
    check_variates(np.interp(np.random.default_rng(1).random(10**5), levels, values), model, made)
