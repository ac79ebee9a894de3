"""Code for each tool, run or read back, against the model that it came from."""

import ast
import math
import subprocess

import numpy as np
import pandas as pd
import pytest
import simpy
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

import variatelab as vl
from tests.exporting import jaamsim, manuals
from tests.exporting.cases import CASES, TIMES, WAITS, check_variates, model_for
from tests.exporting.running import NASTY, in_r, program
from tests.models.test_contract import cases
from variatelab.exporting.code import TOOLS

# Levels that reach far into both tails, and the probability that each stands for.
LOGITS = np.linspace(-20, 20, 20_001)
U, WEIGHTS = 1 / (1 + np.exp(-LOGITS)), 1 / (1 + np.cosh(LOGITS))


def run_python(code):
    names = {}
    exec(compile(code.encode(), "export", "exec"), names)
    return names["sample"]


def moments(x):
    mean = x[0] + np.average(x - x[0], weights=WEIGHTS)
    return mean, math.sqrt(np.average((x - mean) ** 2, weights=WEIGHTS))


@pytest.mark.parametrize("case", CASES)
def test_python_runs_on_numpy_alone_and_follows_the_model(case):
    model = model_for(case)
    code = vl.to_code(model, "python")
    nodes = ast.walk(ast.parse(code))
    imports = [ast.unparse(n) for n in nodes if isinstance(n, ast.Import | ast.ImportFrom)]
    assert imports == ["import numpy as np"]
    variates = run_python(code)(100_000, np.random.default_rng(1))
    check_variates(variates, model, code)
    assert variates.dtype.kind == "fi"[model.integer]
    assert code.distance < 0.002 and variates.std() == pytest.approx(model.std(), rel=0.03)


def test_r_runs_in_r_and_follows_the_model(tmp_path):
    models = {case: model_for(case) for case in CASES}
    models["named"] = vl.fit(pd.Series(TIMES, name=NASTY))
    codes = {case: vl.to_code(model, "r") for case, model in models.items()}
    lines = [f'{code}writeBin(as.double(variates(1e5)), "{case}")' for case, code in codes.items()]
    in_r(tmp_path, lines)
    for case, code in codes.items():
        check_variates(np.fromfile(tmp_path / case), models[case], code)


def test_matlab_runs_in_octave_with_no_package_and_follows_the_model(tmp_path):
    octave, models = program("octave-cli"), {case: model_for(case) for case in CASES}
    models["named"] = vl.fit(pd.Series(TIMES, name=NASTY))
    codes = {case: vl.to_code(model, "matlab") for case, model in models.items()}
    lines = ["rand('state', 1); randn('state', 2); warning('error', 'Octave:language-extension');"]
    for case, code in codes.items():
        (tmp_path / f"draw_{case}.m").write_text(
            code.replace("variates(", f"draw_{case}("), "utf-8"
        )
        lines.append(f"nargin('draw_{case}');")  # which parses it, and refuses what MATLAB lacks
    lines.append("warning('off', 'Octave:language-extension');")
    for case in codes:
        lines.append(f"f = fopen('{case}', 'w'); fwrite(f, draw_{case}(2e4), 'double'); fclose(f);")
    (tmp_path / "all_cases.m").write_text("\n".join(lines))
    subprocess.run([octave, "--norc", "--no-history", "all_cases.m"], cwd=tmp_path, check=True)
    for case, code in codes.items():
        check_variates(np.fromfile(tmp_path / case), models[case], code)


@pytest.mark.parametrize("case", CASES)
def test_jaamsims_text_read_by_its_rules_is_the_model_and_as_stated(case):
    model = model_for(case)
    code = vl.to_code(model, "jaamsim", unit="seconds")
    x = jaamsim.quantiles(code, U)
    assert moments(x) == pytest.approx((code.mean, code.std), abs=2e-3 * code.std, rel=0)
    assert model.support()[0] <= x[0] and x[-1] <= model.support()[1]
    assert (model.cdf(x + 2e-5 * code.std) >= U - code.distance - 1e-4).all()
    assert (model.cdf(x - 2e-5 * code.std) <= U + code.distance + 1e-4).all()
    assert code.distance < 0.002


def test_jaamsim_gets_the_unit_that_is_given_or_named_and_a_name_that_it_can_read():
    def median(name, **options):
        code = vl.to_code(vl.fit(pd.Series(TIMES, name=name), "lognormal"), "jaamsim", **options)
        return jaamsim.quantiles(code, np.array([0.5]))[0] / np.exp(np.log(TIMES).mean())

    medians = [median(NASTY), median("repair (h)"), median("W", unit="days")]
    assert [*medians, median("7", unit="none")] == pytest.approx([60, 3600, 86_400, 1], rel=1e-5)
    below_zero = vl.fit(TIMES - 100, "shifted_weibull")
    assert jaamsim.quantiles(vl.to_code(below_zero, "jaamsim"), U).max() < 0


@pytest.mark.parametrize("tool", ["arena", "simio", "anylogic"])
@pytest.mark.parametrize("case", CASES)
def test_an_expression_read_by_its_manual_is_the_model_and_as_stated(case, tool):
    model = model_for(case)
    code = vl.to_code(model, tool)
    x = manuals.quantiles(code, tool, U)
    assert moments(x) == pytest.approx((code.mean, code.std), abs=2e-3 * code.std, rel=0)
    own = model.mean(), model.std()
    assert (code.mean, code.std) == pytest.approx(own, abs=3e-3 * code.std, rel=0)
    assert model.support()[0] <= x[0] and x[-1] <= model.support()[1]
    assert (model.cdf(x + 2e-5 * code.std) >= U - code.distance - 1e-4).all()
    assert (model.cdf(x - 2e-5 * code.std) <= U + code.distance + 1e-4).all()
    assert code.distance < 0.02 and "\n" not in code and len(code) < 4000


@pytest.mark.parametrize(
    ("tool", "gamma", "normal"),
    [
        ("arena", "GAMM({s}, {k})", "NORM(100, 2)"),
        ("anylogic", "gamma({k}, {s}, 0)", "normal(2, 100)"),
        ("excel", "=GAMMA.INV(RAND(), {k}, {s})", "=NORM.INV(RAND(), 100, 2)"),
        ("r", "rgamma(n, shape = {k}, scale = {s})", "rnorm(n, mean = 100, sd = 2)"),
        ("simio", "Random.Continuous(0, 0, ", "Random.Normal(100, 2)"),
    ],
)
def test_a_family_is_in_the_tools_own_terms(tool, gamma, normal):
    model = model_for("gamma")
    k, s = (f"{value:.6g}" for value in model.parameters.values())
    assert gamma.format(k=k, s=s) in vl.to_code(model, tool)
    assert vl.to_code(vl.fit([98, 102], "normal", lower=0), tool).rstrip().endswith(normal)


def test_a_bound_is_kept_by_a_clamp_or_beyond_a_thousandth_by_a_table():
    clamped = vl.to_code(model_for("clamped_normal"), "arena")
    assert clamped.startswith("MN(50, MX(0, NORM(") and "is set to it" in clamped.notes[1]
    assert vl.to_code(model_for("cut_normal"), "arena").startswith("CONT(0, 0, ")


@pytest.mark.parametrize("points", [8, None])
@pytest.mark.parametrize("tool", ["arena", "simio", "anylogic"])
def test_point_masses_keep_their_share(tool, points):
    u = (np.arange(100_000) + 0.5) / 100_000
    waits = manuals.quantiles(vl.to_code(model_for("zeros"), tool, points=points), tool, u)
    sliver = 1e-5 if tool == "anylogic" else 0
    assert np.mean(waits <= sliver) == pytest.approx(np.mean(WAITS == 0), abs=1e-4)
    capped = manuals.quantiles(vl.to_code(model_for("timeout"), tool, points=points), tool, u)
    assert np.mean(capped >= 15 - 1e-5) == pytest.approx(np.mean(TIMES >= 15), abs=1e-4)


def test_a_short_table_keeps_a_heavy_tail():
    model = vl.fit(vl.example("danish_claims").values(), "lognormal")
    far = np.array([0.99, 0.999, 0.9999])
    written = manuals.quantiles(vl.to_code(model, "simio"), "simio", far)
    assert written == pytest.approx(model.ppf(far), rel=0.1)


def test_more_points_come_closer_and_what_is_lost_is_said():
    codes = [vl.to_code(model_for("kde"), "arena", points=n) for n in (8, 30, 120)]
    assert [code.points for code in codes] == [8, 30, 120]
    assert codes[0].distance > 3 * codes[1].distance > 9 * codes[2].distance
    assert "are spread out" in " ".join(vl.to_code(model_for("ties"), "arena", points=12).notes)
    assert "leaves out values" in " ".join(vl.to_code(model_for("wide_whole"), "arena").notes)
    wild = vl.fit(np.random.default_rng(1).pareto(1.3, 500), "lomax")
    assert vl.to_code(wild, "arena").notes[0] == f"Expect a median of {wild.ppf(0.5):.4g}."
    assert vl.to_code(wild, "python").std == math.inf


def test_the_points_that_are_stated_are_those_that_are_written():
    code = vl.to_code(model_for("zeros"), "arena")
    assert (
        f"table of {code.points} points" in code.notes[1] and code.count(",") == 2 * code.points - 1
    )


def test_an_export_says_when_it_holds_the_observations():
    holding = {case for case in CASES if vl.to_code(model_for(case), "r").contains_observations}
    assert holding == {
        c for c in CASES if CASES[c][1] in ("resample", "elk", "ebfs", "kde", "kdevc")
    }
    assert vl.to_code(model_for("gamma"), "arena").notes[-1] == "It contains no observations."
    assert "contains every observed value" in " ".join(vl.to_code(model_for("elk"), "r").notes)


def test_elk_is_written_exactly():
    u = np.random.default_rng(3).random(1000)
    variates = run_python(vl.to_code(model_for("ties"), "python"))(1000, 3)
    assert variates == pytest.approx(np.quantile(TIMES.round() + 1, u), abs=1e-3)


def test_a_name_stays_text():
    model = vl.fit(pd.Series(TIMES, name=NASTY), "gamma")
    assert run_python(vl.to_code(model, "python"))(5, 1).shape == (5,)
    assert all("SystemExit" not in vl.to_code(model, tool) for tool in list(TOOLS)[2:6])


@pytest.mark.parametrize(
    ("arguments", "points", "message"),
    [
        (("elk", "flexsim"), None, "Choose from: python, r, excel"),
        (("elk", "ciw"), None, "use the Python code"),
        (("elk", "arena"), 3, "points must be a whole number from 8 to 5,000"),
        (("wide_whole", "excel"), 2000, "Excel takes 8,192"),
    ],
)
def test_what_cannot_be_written_gets_a_message(arguments, points, message):
    with pytest.raises(ValueError, match=message):
        vl.to_code(model_for(arguments[0]), arguments[1], points=points)


@settings(max_examples=120, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
@given(
    case=cases(),
    method=st.sampled_from(["auto", "resample", "elk", "ebfs", "kde", "kdevc"]),
    tool=st.sampled_from(["arena", "simio", "anylogic"]),
    points=st.sampled_from([None, 12]),
)
def test_awkward_data_give_a_valid_table(case, method, tool, points):
    model = vl.fit(case[0], method, **case[1])
    code = vl.to_code(model, tool, points=points)
    x = manuals.quantiles(code, tool, U)
    assert model.support()[0] <= x[0] and x[-1] <= model.support()[1]
    assert moments(x)[0] == pytest.approx(code.mean, abs=2e-3 * code.std, rel=1e-14)
    if points is None:
        assert code.distance < 0.04
        assert code.mean == pytest.approx(model.mean(), abs=5e-3 * code.std, rel=1e-14)
        assert code.std == pytest.approx(model.std(), rel=0.01)


def test_the_python_stream_drives_simpy_at_the_stated_rate():
    code, names = vl.to_code(vl.fit(vl.example("service_times").values()), "python"), {}
    exec(code, names)
    env, gaps = simpy.Environment(), names["stream"](42)
    env.run(env.process(env.timeout(next(gaps)) for _ in range(20_000)))
    assert env.now / 20_000 == pytest.approx(code.mean, abs=4 * code.std / 20_000**0.5)
