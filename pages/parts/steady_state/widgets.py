"""From the visitor's choices to a steady-state estimate, and its tables."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.shared import findings, link, loading, state, tables
from variatelab.blocks import head
from variatelab.checks import Floats
from variatelab.sequential.processes import PROCESSES, Process
from variatelab.wording import number

_SOURCES = {name: process.label for name, process in PROCESSES.items()} | {loading.OWN: "My data"}
_LENGTHS = {"rule": "Runs as long as needed"} | {
    str(size): f"One run of {size:,}" for size in (500, 5000, 20_000, 100_000)
}
_TARGETS = {"none": "None"} | {str(n / 100): f"±{n}% at five quantiles" for n in (20, 10, 5, 2)}
MOST_RUNS = 12
LEVEL = 0.1  # of the test of independence
_LEVELS = [0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99]


@dataclass(frozen=True, eq=False)
class Shown:
    result: vl.SteadyState
    model: vl.Model
    name: str
    series: Floats  # the first run, with its warm-up
    process: Process | None


def estimate(controls: DeltaGenerator, more: DeltaGenerator) -> Shown:
    with controls:
        source = link.choice("Series", "source", _SOURCES, resets=["warmup"])
        if source == loading.OWN:
            sample = loading.own_sample()
            findings.about_order(sample)
            warmup = link.number("Warm-up: values to drop", "warmup", 0, 0, 10**9, 100)
            suggestion = st.container()
        else:
            length = link.choice("Length", "length", _LENGTHS)
        target = link.choice("Precision wanted", "precision", _TARGETS)
    with more:
        options: dict[str, Any] = {
            "confidence": link.notch("Confidence", "confidence", [0.8, 0.9, 0.95, 0.99], 0.9),
            "published": link.toggle(
                "As published",
                "published",
                help="Count a point mass as density, as the paper does.",
            ),
            "level": LEVEL,
            "relative_precision": None if target == "none" else float(target),
        }
        if source != loading.OWN:
            seed = link.number("Seed of the simulation", "run", 1, 0, 10**15)
            key = source, length, seed, *options.values()
            return state.remember("steady", key, lambda: _simulated(source, length, seed, options))

    if any(finding.kind == "sorted" for finding in sample.findings):
        raise ValueError("These values are sorted. A steady state needs them in the order of time.")

    def own() -> Shown:
        series = pd.Series(sample.values, name=sample.column.name)
        result = vl.steady_state(series, warmup=warmup, **options)
        return Shown(result, result.model(), sample.name, sample.values, None)

    shown = state.remember("steady", (sample.key, warmup, *options.values()), own)
    suggested = shown.result.suggested_warmup
    if suggested and suggested != warmup and shown.result.status != "too short":
        suggestion.button(
            f"Drop {suggested:,}, as MSER-5 suggests", on_click=link.put, args=("warmup", suggested)
        )
    return shown


def verdict(result: vl.SteadyState) -> None:
    if result.status == "too short":
        st.info(result.verdict, icon=":material/info:")
    elif result.steady and result.precise is not False:
        st.success(result.verdict, icon=":material/check_circle:")
    else:
        st.warning(result.verdict, icon=":material/warning:")


def figures_at_quantiles(shown: Shown) -> None:
    result, x = shown.result, shown.result.ppf(_LEVELS)
    smooth = ~np.isin(x, result.point_masses()[0])
    columns = {
        "Quantile": [f"{level:.0%}" for level in _LEVELS],
        "Value": [number(value, scale=shown.model.std()) for value in x],
    }
    for estimator in ("histogram", "kernel"):
        pairs = zip(result.pdf(x, estimator), result.half_width(x, estimator), strict=True)
        cells = [_with_half_width(*pair) for pair in pairs]
        columns[f"Density: {estimator}"] = np.where(smooth, cells, "a point mass").tolist()
    if shown.process:
        truths = [number(height, 3) for height in shown.process.density(x)]
        columns["True density"] = np.where(smooth, truths, "").tolist()
    tables.plain(pd.DataFrame(columns))


def _with_half_width(height: float, half: float) -> str:
    """Write both to the same decimal place."""
    if not half > 0:
        return number(height, 3)
    places = 1 - math.floor(math.log10(half))
    if not 0 <= places <= 9:
        return f"{number(height, 3)} ± {number(half, 2)}"
    return f"{height:,.{places}f} ± {half:.{places}f}"


def _simulated(source: str, length: str, seed: int, options: dict[str, Any]) -> Shown:
    process, status = PROCESSES[source], st.empty()
    if length == "rule":
        told = [0]

        def progress(run: int, size: int) -> None:
            if run > told[0]:
                told[0] = run
                status.caption(f"Simulating run {run}…")

        live: dict[str, Any] = {
            "rng": seed,
            "keep_values": True,
            "most_runs": MOST_RUNS,
            "most_values": 2_500_000,
        }
        result = vl.steady_state(source, progress=progress, **live | options)
    else:
        blocks = head(process.blocks(np.random.default_rng(seed)), int(length))
        result = vl.steady_state(
            pd.Series(np.concatenate(list(blocks)), name=process.quantity), **options
        )
    status.empty()
    return Shown(
        result, result.model(), process.quantity, np.asarray(result.runs[0].values), process
    )
