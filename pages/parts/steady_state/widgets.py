"""From the visitor's choices to a steady-state estimate, and its tables."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.shared import data, frame, link, loading, reading, sources, state, tables
from variatelab.base.blocks import head
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.data.naming import names_replications
from variatelab.laws.processes import PROCESSES, Process

_SOURCES = {name: process.label for name, process in PROCESSES.items()}
_LENGTHS = {"rule": "Runs as long as needed"} | {
    str(size): f"One run of {size:,}" for size in (500, 5000, 20_000, 100_000)
}
_TARGETS = {"none": "None"} | {str(n / 100): f"±{n}% at five quantiles" for n in (20, 10, 5, 2)}
MOST_RUNS, _MOST_VALUES = 12, 2_500_000  # of an example, so that it takes seconds at most
LEVEL = 0.1  # of the test of independence
_LEVELS = [0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99]


@dataclass(frozen=True, eq=False)
class Shown:
    result: vl.SteadyState
    model: vl.Model
    name: str
    series: Floats  # the first run, with its warm-up
    process: Process | None


class _Seen:
    """The data that the address's settings were made for."""

    def __init__(self) -> None:
        self.visited = False
        self.rows: Hashable = None


class _RunChoices:
    def __init__(self) -> None:
        self.new = True  # until this page has been open with the file
        self.replications = state.Choice[str | None]("replication column", None)


class _Warmup:
    """The warm-up that was last set for some rows, for when the visitor returns to them."""

    def __init__(self) -> None:
        self.values = 0


def estimate(controls: DeltaGenerator, more: DeltaGenerator) -> Shown:
    """Offer the series and the settings, say whose data they are, and return the estimate."""
    with controls:
        _open_on_own_data()
        own = "My data" if data.source().example is None else "The example on Home"
        source = link.choice("Series", "source", _SOURCES | {loading.OWN: own}, explicit=True)
        sources.menu("Upload a run")
        of_series = st.container(gap="xsmall")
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
    if source == loading.OWN:
        return _observed(of_series, options)
    sources.say_whose(f"Simulated here, not your data: {PROCESSES[source].label}", example=True)
    with of_series:
        length = link.choice("Length", "length", _LENGTHS)
    with more:
        seed = link.number("Seed of the simulation", "run", 1, 0, 10**15)
    key = source, length, seed, options
    return state.remember("steady", key, lambda: _simulated(source, length, seed, options))


def _open_on_own_data() -> None:
    """Turn to data that the visitor has just brought. A link that names an example keeps it."""
    seen, file = state.of_visit(_Seen), data.source()
    just_brought = seen.visited and file.store.of(_RunChoices).new
    if just_brought or (file.example is None and not link.has("source", "length", "run")):
        link.put("source", loading.OWN)
    seen.visited, file.store.of(_RunChoices).new = True, False


def _observed(controls: DeltaGenerator, options: dict[str, Any]) -> Shown:
    reading.overrides()
    sample = loading.linked_sample(controls)
    loading.insist_on_plain(sample, in_order=True)
    reading.ambiguities(reading.doubts_of_subject(sample.table))
    with controls:
        by = _replication_column(sample)
        warmup = _warmup(sample, by)

    def work_out() -> Shown:
        labels = None if by is None else sample.table.frame[by].loc[sample.column.index]
        result = vl.steady_state(sample.column, replications=labels, warmup=warmup, **options)
        first = np.concatenate([result.runs[0].dropped, np.asarray(result.runs[0].values)])
        return Shown(result, result.model(), sample.name, first, None)

    shown = state.remember("steady", (sample.key, by, warmup, options), work_out)
    suggested = shown.result.suggested_warmup
    if suggested and suggested != warmup and shown.result.status != "too short":
        controls.button(
            f"Drop the first {suggested:,}",
            help="This warm-up leaves the mean with the smallest standard error. The rule is "
            "known as MSER-5.",
            on_click=link.put,
            args=("warmup", suggested),
        )
    return shown


def _warmup(sample: data.Sample, by: str | None) -> int:
    seen, rows = state.of_visit(_Seen), (sample.key, by)
    kept = sample.source.store.of(_Warmup, about=rows)
    if seen.rows not in (None, rows):
        link.put("warmup", kept.values or None)
    seen.rows = rows
    label = "Warm-up: values to drop" if by is None else "Warm-up: values to drop from each"
    kept.values = int(link.number(label, "warmup", 0, 0, 10**9, 100))
    return kept.values


def _replication_column(sample: data.Sample) -> str | None:
    others = [name for name in sample.table.frame.columns if name != sample.input.column]
    if not others:
        return None
    choice = sample.source.store.of(_RunChoices).replications
    choice.suggest(next(filter(names_replications, others), None))
    return st.selectbox(
        "Column of replication numbers",
        others,
        index=None,
        placeholder="None: it is one run",
        **state.bind(choice.key, choice.value if choice.value in others else None, choice.set),
    )


def verdict(result: vl.SteadyState) -> None:
    if result.status == "too short":
        st.info(result.verdict, icon=":material/info:")
    elif result.steady and result.precise is not False:
        st.success(result.verdict, icon=":material/check_circle:")
    else:
        st.warning(result.verdict, icon=":material/warning:")
    for finding in result.findings:
        st.caption(f"{frame.WARNING} {finding.title}. {finding.found}")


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
            "most_values": _MOST_VALUES,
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
