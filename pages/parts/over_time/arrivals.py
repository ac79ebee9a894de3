"""Arrivals: the rate, observed days beside generated ones, and what a queue makes of them."""

import pandas as pd
import streamlit as st

import variatelab as vl
from pages.parts.export import samples, tabs
from pages.parts.over_time import arrival_figures, offer
from pages.parts.over_time.subject import Subject
from pages.shared import frame, state
from variatelab.analysis.time import queue
from variatelab.analysis.time.counts import Counts
from variatelab.exporting.report.over_time import arrivals_report
from variatelab.exporting.report.sections import Report
from variatelab.exporting.samples import schedule_bytes
from variatelab.fitting.time.arrivals.fit import ARRIVAL_METHODS, build_arrivals
from variatelab.fitting.time.arrivals.layers import Layers, fit_layers
from variatelab.fitting.time.arrivals.record import Record


def show(chosen: Subject) -> None:
    def fit() -> Layers:
        with st.spinner("Fitting…"):
            taken = chosen.input.arrivals(chosen.table)
            return fit_layers(Record.of(**taken, cycle=chosen.cycle))

    layers = state.remember("layers", chosen.key, fit)
    picture = st.container(gap=None)
    words, actions = offer.places()
    with actions:
        method = offer.method_picker(ARRIVAL_METHODS, chosen.choices.arrival_method)
        volume = _volume_picker(chosen)
    name = chosen.input.column
    observed = state.remember(
        "arrivals", (layers, method), lambda: build_arrivals(layers, method, name)
    )
    model = state.remember("scaled", (observed, volume), lambda: observed.scaled(volume / 100))
    seed = samples.choices().seed.value
    counts = state.remember("counts", (model, seed), lambda: Counts.of(layers, model._law, seed))
    waits = state.remember("waits", observed, lambda: queue.arrival_waits(layers, observed))

    with picture:
        frame.plot(arrival_figures.rate(counts, model.clock), "rate")
        frame.plot(arrival_figures.days(counts, model.clock, layers.record.origin), "observed-days")
    with words:
        offer.introduce(model, queue.arrival_sentence(waits))
    with actions:
        offer.downloads(model)
    offer.other_notes(model)

    def write(reason: str) -> Report:
        file, drawing = chosen.source.described(), samples.chosen(observed)
        return arrivals_report(file, chosen.input, layers, drawing, reason)

    tabs.folded(model, "Code, a schedule for your simulator, and a report", write)
    _queue(waits, observed)
    st.header("The week and its days", anchor=False)
    maps, totals = st.columns([3, 2], gap="medium")
    if counts.periods > 1 and not model.clock.cycle:
        with maps:
            frame.plot(arrival_figures.week_maps(counts), "week")
    else:
        totals = maps
    with totals:
        frame.plot(arrival_figures.daily_totals(counts, model.clock), "totals")
    _schedule(model, by_day=counts.periods == 1)


def _volume_picker(chosen: Subject) -> int:
    choice = chosen.choices.volume
    with frame.menu(f"Volume {choice.value}%", key="volume menu"):
        st.number_input(
            "Per cent of the observed demand",
            1,
            10_000,
            step=10,
            help="120 asks what 20% more demand would do. Groups keep their size.",
            **choice.widget(),
        )
    return choice.value


def _queue(waits: dict[str, float], model: vl.ArrivalModel) -> None:
    st.header("What a queue makes of it", anchor=False)
    with st.container(horizontal=True, gap="large"):
        for source, wait in queue.in_a_unit(waits, model.clock.cycle).items():
            st.markdown(f":gray[:small[{source}]]  \n**{wait}**")
    st.caption(
        "These are the mean waits at one server whose fixed service time keeps it "
        f"{queue.PEAK_LOAD:.0%} busy in the busiest hour, at the observed volume. It is a test "
        "bench, and not your system."
    )
    if model.verdict and not model.verdict.warning:
        st.markdown(model.verdict)


def _schedule(model: vl.ArrivalModel, *, by_day: bool) -> None:
    step = (model.clock.cycle or "24h") if by_day else None
    per = "a unit of the clock" if model.clock.cycle else "an hour"
    st.header("The schedule", anchor=False)
    st.caption(f"The mean arrivals {per}, for a tool that takes only a rate for each period.")
    rates = model.schedule(step)
    is_open = rates.to_numpy().any(axis=1)
    shown = pd.DataFrame(rates[is_open]).map(
        lambda rate: f"{rate:,.3g}" if rate < 100 else f"{rate:,.0f}"
    )
    frame.grid(shown, "schedule", height="content")
    st.download_button(
        "Download the schedule",
        schedule_bytes(model, step),
        "schedule.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )
