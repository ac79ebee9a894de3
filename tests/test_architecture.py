"""The shape that docs/architecture.md describes."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import variatelab as vl
from variatelab.cli import flags, main
from variatelab.exporting.code import LABELS
from variatelab.fitting.univariate.methods import METHODS, Method
from variatelab.fitting.univariate.problem import Fitted
from variatelab.laws.law import Law

ROOT = Path(__file__).parents[1]
ENGINE = ROOT / "core" / "variatelab"
LAYERS = [
    "base",
    "data",
    "laws",
    "models",
    "goodness",
    "randomness",
    "fitting",
    "analysis",
    "exporting",
    "teaching",
    "cli",
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_each_layer_imports_only_from_those_before_it():
    assert {path.name for path in ENGINE.glob("[a-z]*") if path.is_dir()} == set(LAYERS)
    for path in ENGINE.glob("[a-z]*/**/*.py"):
        allowed = LAYERS[: LAYERS.index(path.relative_to(ENGINE).parts[0]) + 1]
        used = {name.split(".")[1] for name in imports(path) if name.startswith("variatelab.")}
        assert used <= set(allowed), path


def test_no_module_of_the_engine_imports_itself_however_indirectly():
    """Imports within a function, or only for a type checker, count too."""
    parts = {
        path: path.relative_to(ENGINE.parent).with_suffix("").parts for path in ENGINE.rglob("*.py")
    }
    paths = {".".join(names).removesuffix(".__init__"): path for path, names in parts.items()}
    graph = {
        module: {name if name in paths else name.rpartition(".")[0] for name in imports(path)}
        for module, path in paths.items()
    }
    assert "variatelab.models.storage.model_file" in graph["variatelab.models.base"]
    graphlib.TopologicalSorter(graph).prepare()  # raises CycleError, which lists the cycle


def test_fitting_and_exporting_do_not_wait_for_pydantic():
    script = (
        "import sys, variatelab as vl; vl.to_code(vl.fit([1.5, 2, 4, 7.5, 9]), 'r');"
        "sys.exit('pydantic' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_pages_leave_statistics_to_the_engine_and_figures_leave_streamlit_to_pages():
    for path in [ROOT / "app.py", *(ROOT / "pages").rglob("*.py")]:
        banned = ("scipy", "streamlit") if "figures" in str(path.relative_to(ROOT)) else ("scipy",)
        assert not any(name.startswith(banned) for name in imports(path)), path


def test_the_command_offers_every_tool():
    assert {*flags.TOOLS, *flags.SCHEDULE_TOOLS} == set(LABELS)


class Even(Law):
    def __init__(self, low, high):
        self.low, self.high = low, high

    def cdf(self, x):
        return ((x - self.low) / (self.high - self.low)).clip(0, 1)

    def ppf(self, u):
        return self.low + u * (self.high - self.low)

    def moments(self):
        return (self.low + self.high) / 2, (self.high - self.low) ** 2 / 12

    def support(self):
        return self.low, self.high


def test_a_new_method_is_a_law_and_a_row(monkeypatch, tmp_path, capsys):
    row = Method("Even", "Fills the range.", lambda given: Fitted(Even(*given.ordered[[0, -1]])))
    monkeypatch.setitem(METHODS, "even", row)
    model = vl.fit(np.arange(40.0), "even")
    assert model.ppf(0.5) == 19.5 and "even" in set(vl.compare(np.arange(40.0))["method"])
    assert vl.to_code(model, "arena").contains_observations  # until a model file knows better
    with pytest.raises(ValueError, match="cannot hold a law of the class Even"):
        model.save(tmp_path / "model.json")
    (path := tmp_path / "data.csv").write_text("x\n1.5\n4.5\n2.5")
    assert main(["export", str(path), "--method", "even", "--to", "report"]) == 0
    assert "Fills the range" in capsys.readouterr().out
