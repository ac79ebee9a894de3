"""Random walks through the app. After every step, what is shown must be what is downloaded.

The walker keeps its own notes of what it asked for, and works out the variates with the library.
"""

import random
from collections import defaultdict

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import variatelab as vl
from pages.shared.frame import CHECK, COMPARE, FORMULA, GENERATE, HOME, SEVERAL
from tests.app.driving import lasso, opened, press, upload, variates, visit, words

STEPS = 30
SAVED = vl.fit([100, 200, 400], "gamma")


def log(seed, columns):
    """Two desks, each with a far value in every column."""
    values = np.random.default_rng(seed).gamma(9, size=(18, len(columns))).round(3)
    values[[4, 7]] *= 40
    return pd.DataFrame(values, columns=columns).assign(desk=["A", "B"] * 9)


# Two files share their columns' names, so that only the content tells them apart.
FILES = {"one.csv": log(1, [*"xy"]), "two.csv": log(2, [*"xy"]), "three.csv": log(3, [*"xyz"])}


class Walker:
    def __init__(self, seed, monkeypatch, model_file):
        self.random, self.monkeypatch, self.model_file = (
            random.Random(seed),
            monkeypatch,
            model_file,
        )
        self.app, self.page, self.seed, self.formula = opened(), HOME, 42, "x^2 * exp(-x)"
        self.saved_on_view = False
        self.upload_data()

    def pick(self, *options):
        return self.random.choice(options)

    def widget(self, key):
        return next((each for each in self.app if getattr(each, "key", None) == key), None)

    def change(self, key, value):
        self.widget(key).set_value(value).run()
        return value

    def step(self):
        moves = {
            "column": self.change_column,
            "conditions": self.narrow,
            "drop_outliers": self.switch_outliers,
            "method": self.change_method,
            "kernel": self.change_kernel,
            "upper": self.change_bound,
            "integer": self.switch_whole,
            "seed": self.change_seed,
            "example": self.upload_any,
            "columns": self.change_columns,
            "joint method": self.change_joint_method,
            "grouping": self.leave_out,
            "link f": self.type_formula,
        }
        possible = [move for key, move in moves.items() if self.widget(key) is not None]
        move = self.pick(self.go, self.go, *possible)
        move()
        return move.__name__

    def go(self):
        self.page = self.pick(HOME, CHECK, COMPARE, GENERATE, SEVERAL, FORMULA)
        self.saved_on_view = False
        visit(self.app, self.page)

    def upload_any(self):
        if self.random.random() < 0.5:
            return self.upload_data()
        upload(self.app, self.model_file, "m.json").switch_page(GENERATE).run()
        self.page, self.saved_on_view = GENERATE, True

    def upload_data(self):
        self.file = self.pick(*FILES)
        upload(self.app, FILES[self.file].to_csv(index=False), self.file)
        self.column, self.desk, self.dropping = "x", None, defaultdict(bool)
        self.of_column = defaultdict(
            lambda: {"method": "auto", "kernel": "gaussian", "upper": None, "integer": False}
        )
        self.columns, self.joint_method, self.left_out = ["x", "y"], "hull", set()

    def change_column(self):
        self.column = self.change("column", self.pick("x", "y"))

    def narrow(self):
        self.desk = self.pick("A", "B", None)
        self.change("conditions", [f"desk={self.desk}"] if self.desk else [])

    def switch_outliers(self):
        rows = self.column, self.desk
        self.dropping[rows] = self.change("drop_outliers", not self.dropping[rows])

    def set_for_column(self, key, *options):
        self.of_column[self.column][key] = self.change(key, self.pick(*options))

    def change_method(self):
        self.set_for_column("method", "auto", "elk", "kde", "gamma")

    def change_kernel(self):
        self.set_for_column("kernel", "gaussian", "logistic")

    def change_bound(self):
        self.set_for_column("upper", None, 1000.0, 2000.0)

    def switch_whole(self):
        self.set_for_column("integer", True, False)

    def change_seed(self):
        self.seed = self.change("seed", self.random.randrange(100))

    def change_columns(self):
        names = list(FILES[self.file].columns[:-1])
        self.columns = self.change("columns", self.random.sample(names, self.pick(2, len(names))))

    def change_joint_method(self):
        self.joint_method = self.change("joint method", self.pick("auto", "kde", "resample"))

    def leave_out(self):
        rows = self.joint_rows()
        if len(self.left_out) == 3:
            press(self.app, "Put back 3 rows")
            self.left_out = set()
            return
        row = self.pick(*rows.index)
        x, y = rows.loc[row]
        lasso(self.app, self.monkeypatch, [x - 1e-4, x + 1e-4], [y - 1e-4, y + 1e-4], "Leave out")
        self.left_out.add(row)

    def type_formula(self):
        self.formula = self.change("link f", f"x^{self.random.randrange(1, 9)} * exp(-x)")

    def rows(self):
        rows = FILES[self.file]
        return rows[rows["desk"] == self.desk] if self.desk else rows

    def joint_rows(self):
        return self.rows().drop(self.left_out, errors="ignore")[self.columns]

    def expected(self):
        """Return the line that must be on screen, the widgets' values, and the model."""
        where = f", where desk is {self.desk}" if self.desk else ""
        if self.saved_on_view:
            return "The model saved in m.json", {}, SAVED
        if self.page == FORMULA:
            return self.formula, {"link f": self.formula}, vl.from_density(self.formula, lower=0)
        if self.page == SEVERAL:
            rows, method = self.joint_rows(), self.joint_method
            method = "auto" if method == "hull" and len(self.columns) > 2 else method
            limits = {k: [self.of_column[name][k] for name in rows] for k in ("upper", "integer")}
            shown = {"columns": self.columns, "joint method": method}
            line = f"{len(rows)} rows from {self.file}{where}"
            return line, shown, vl.fit_joint(rows, method, **limits)
        values, chosen = self.rows()[self.column], self.of_column[self.column]
        if dropping := self.dropping[self.column, self.desk]:
            values = values[values < 100]
        options = {"kde": {"kernel": chosen["kernel"]}, "gamma": {"lower": 0}}
        limits = {"upper": chosen["upper"], "integer": chosen["integer"]}
        model = vl.fit(values, chosen["method"], **limits, **options.get(chosen["method"], {}))
        line = f"{len(values)} values of “{self.column}” from {self.file}{where}"
        return line, chosen | {"column": self.column, "drop_outliers": dropping}, model

    def check(self):
        line, widgets, model = self.expected()
        assert not self.app.exception and line in words(self.app)
        for key, value in (widgets | {"seed": self.seed}).items():
            assert self.widget(key) is None or self.widget(key).value == value, key
        if self.page in (CHECK, COMPARE):
            return
        file = variates(self.app)
        assert_array_equal(file, pd.DataFrame(model.sample(10_000, rng=self.seed)))
        if self.page in (GENERATE, FORMULA):
            assert_array_equal(self.app.dataframe[0].value, file.head(100))
        if self.page == SEVERAL:
            means = self.app.dataframe[-1].value[model.label].filter(like="Mean of")
            assert_allclose(means.astype(float), file.mean(), rtol=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_what_is_shown_is_what_is_downloaded(seed, monkeypatch, tmp_path):
    SAVED.save(tmp_path / "m.json")
    walker = Walker(seed, monkeypatch, (tmp_path / "m.json").read_bytes())
    for _ in range(STEPS):
        print(walker.step(), walker.page)  # shown on a failure, as the way that led to it
        walker.check()
