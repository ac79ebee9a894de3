"""The four parts of the lesson on arrivals and queues. Each draws a picture, then its working."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.lessons import lesson
from pages.parts.lessons.arrivals_and_queues import figures
from pages.shared import frame, link, player, state, tables
from pages.shared.figures.film import counts_up_to
from variatelab.base.validation import Floats
from variatelab.base.wording import count, number, percent
from variatelab.teaching.lessons import arrivals, queues, typed
from variatelab.teaching.lessons.arrivals import Rate, Uniforms
from variatelab.teaching.lessons.queues import CUSTOMERS, DAYS, FEEDS, STUDIES, Days

_SHAPES = {"lines": "On the hour, joined by lines", "steps": "Constant through each hour"}
_MINUTES = 60
_CUSTOMERS_A_STEP = 15
_ROWS = 10
_CLOSE = 1.5  # the factor within which a prediction is of some use


@dataclass(frozen=True)
class Part:
    """`show` takes the places for the controls in view, for the others, and for arithmetic."""

    label: str
    words: str
    formula: str
    show: Callable[[DeltaGenerator, DeltaGenerator, DeltaGenerator], None]


def _day(controls: DeltaGenerator, more: DeltaGenerator) -> tuple[Rate, float, Uniforms]:
    """Offer a day's settings. Return its rate, the service time in hours, and the uniforms."""
    with controls:
        text = link.text("Arrivals an hour", "rates", "4 6 10 24 30 12 8 14 6")
        stepped = link.choice("These rates are", "shape", _SHAPES) == "steps"
        service = link.number("Minutes to serve each person", "service", 3.0, 0.01, 600.0, 0.5)
    with more:
        generator = lesson.uniform_source()
    rate = Rate.of(typed.numbers(text, "Arrivals an hour"), stepped=stepped)
    return rate, service / _MINUTES, generator().uniforms


def _queue(times: Floats, rate: Rate, service: float, controls: DeltaGenerator) -> figures.Queue:
    moments, present, waited = queues.people_present(times, service)
    brought, expected = count(times.size, "arrival"), number(rate.total)
    said = f"The day brings **{brought}**, against an expected {expected}."
    if times.size:
        said += (
            f" One server can take {number(1 / service, 3)} an hour. The mean wait is "
            f"**{number(_MINUTES * waited.mean(), 3)} minutes**, and the longest "
            f"{number(_MINUTES * waited.max(), 3)}."
        )
    controls.container(border=True).markdown(said)
    return moments, present


def _thinning(controls: DeltaGenerator, more: DeltaGenerator, working: DeltaGenerator) -> None:
    rate, service, uniforms = _day(controls, more)
    drawn = arrivals.thin(rate, uniforms)
    fates, counts = np.where(drawn.kept, "kept", "thinned out"), counts_up_to(drawn.times.size)
    captions = [
        f"Candidate {i + 1}, at t = {drawn.times[i]:.3f}: v × {rate.peak:g} = "
        f"{drawn.heights[i]:.2f} against λ(t) = {drawn.rates[i]:.2f}, so it is {fates[i]}"
        for i in np.subtract(counts, 1)
    ]
    queue = _queue(drawn.times[drawn.kept], rate, service, controls)
    player.play(figures.thinning(rate, drawn, queue, counts, captions))
    rows = {
        "u": drawn.u,
        "t": drawn.times,
        "v": drawn.v,
        "v λ*": drawn.heights,
        "λ(t)": drawn.rates,
    }
    with working:
        tables.plain(pd.DataFrame(rows).assign(Fate=fates), dict.fromkeys(rows, "%.4f"))
        st.markdown(
            f"Of {count(fates.size, 'candidate')}, **{percent(float(drawn.kept.mean()))}** were "
            f"kept. In the long run it is the share of the box that lies under the rate: "
            f"{number(rate.total)} / ({rate.peak:g} × {rate.hours}) = "
            f"{percent(rate.total / (rate.peak * rate.hours))}."
        )


def _inversion(controls: DeltaGenerator, more: DeltaGenerator, working: DeltaGenerator) -> None:
    rate, service, uniforms = _day(controls, more)
    drawn = arrivals.invert(rate, uniforms)
    before, counts = np.append(0, drawn.amounts), counts_up_to(drawn.times.size)
    captions = [
        f"Arrival {i + 1}: s = {before[i]:.3f} − ln(1 − {drawn.u[i]:.4f}) = "
        f"{drawn.amounts[i]:.3f}, which Λ reaches at t = {drawn.times[i]:.3f}"
        for i in np.subtract(counts, 1)
    ]
    queue = _queue(drawn.times, rate, service, controls)
    player.play(figures.inversion(rate, drawn, queue, counts, captions))
    hours = np.arange(rate.hours + 1)
    rows = {"u": drawn.u, "−ln(1 − u)": np.diff(before), "s": drawn.amounts, "t": drawn.times}
    left, right = working.columns([1, 2], gap="medium")
    with left:
        tables.plain(pd.DataFrame({"Hour": hours, "Λ(t)": rate.cumulative(hours)}))
    with right:
        tables.plain(pd.DataFrame(rows), dict.fromkeys(rows, "%.4f"))


def _four(controls: DeltaGenerator, more: DeltaGenerator) -> tuple[dict[str, Days], float, int]:
    with controls:
        loads = [0.5, 0.6, 0.7, 0.8, 0.9, 0.95]
        load = link.notch("Load, which is also the mean service in minutes", "load", loads, 0.8)
    with more:
        seed = int(link.number("Seed", "run", 42, 0, 10**15))
    return state.remember("queues", (load, seed), lambda: queues.simulate(load, seed)), load, seed


def _inputs(controls: DeltaGenerator, more: DeltaGenerator, working: DeltaGenerator) -> None:
    days, _, _ = _four(controls, more)
    with controls:
        one_day = link.toggle(f"One day, not the mean of {DAYS:,}", "day")
        st.caption("  \n".join(f"**{feed.label}.** {feed.about}" for feed in FEEDS.values()))
    counts = list(range(_CUSTOMERS_A_STEP, CUSTOMERS + 1, _CUSTOMERS_A_STEP))
    means = {FEEDS[name].label.lower(): each.so_far(one_day=one_day) for name, each in days.items()}
    captions = [
        f"Mean wait of the first {n}: "
        + ", ".join(f"{label} {mean[n - 1]:.1f}" for label, mean in means.items())
        + " minutes"
        for n in counts
    ]
    player.play(figures.four_queues(days, counts, captions, one_day=one_day))
    with working:
        table = pd.DataFrame({FEEDS[name].label: each.figures() for name, each in days.items()}).T
        st.markdown(f"In minutes, over {DAYS:,} days of {CUSTOMERS} customers. Each starts empty.")
        tables.plain(
            table.round(2) + 0.0, dict.fromkeys(table.columns, "%.2f"), index=True
        )  # no −0.00
        st.markdown("The first customers of one day, with variable gaps:")
        first = days["variable"]
        rows = {"Gap A": first.gaps, "Wait W": first.waits, "Service S": first.services}
        some = pd.DataFrame({name: values[0, :_ROWS] for name, values in rows.items()})
        tables.plain(some, dict.fromkeys(rows, "%.3f"))


def _few(controls: DeltaGenerator, more: DeltaGenerator, working: DeltaGenerator) -> None:
    with controls:
        size = link.notch("Gaps that each study observes", "n", [10, 30, 100, 300, 1000, 3000], 30)
    days, load, seed = _four(controls, more)
    found = state.remember(
        "forecasts", (load, seed, size), lambda: queues.forecasts(days, size, seed)
    )
    frame.plot(figures.predictions(found), "predictions")
    low, _, high = found["variable"].middle
    st.info(
        f"With variable gaps the true mean wait is {number(found['variable'].truth, 2)} minutes. "
        f"From {size:,} observations, 9 studies in 10 predict **from {number(low, 2)} to "
        f"{number(high, 2)}**. Resampling loses the order, so no number of observations finds the "
        "streaks or the rush.",
        icon=":material/balance:",
    )
    with controls:
        frame.link(frame.OVER_TIME, "Keep the order of your data")
    close = f"Within a factor of {_CLOSE:g}"
    rows = {
        FEEDS[name].label: (each.truth, *each.middle, 100 * each.share_within(_CLOSE))
        for name, each in found.items()
    }
    columns = ["True mean wait", "1 in 20 predict under", "Median", "1 in 20 predict over", close]
    with working:
        st.markdown(
            f"1. Time {size:,} gaps in a row, from a random customer on.\n"
            f"2. Simulate {queues.DAYS_A_STUDY} days, drawing each gap at random from those. The "
            "service times are the true ones.\n"
            f"3. Report the mean wait. Each dot is one of {STUDIES} such studies."
        )
        table = pd.DataFrame.from_dict(rows, orient="index", columns=pd.Index(columns))
        tables.plain(table, dict.fromkeys(columns, "%.2f") | {close: "%.0f%%"}, index=True)


PARTS = {
    "thinning": Part(
        "Thinning",
        "Lewis and Shedler (1979) draw candidates at the peak rate, give each a random height, and "
        "keep those under the rate. Below, the arrivals queue for one server.",
        r"t_i = t_{i-1} - \ln(1 - u_i) / \lambda^*, \quad "
        r"\text{kept if } v_i \lambda^* < \lambda(t_i)",
        _thinning,
    ),
    "inversion": Part(
        "Inversion",
        "Mark points on the vertical axis, 1 apart on average. From each, go across to the "
        "cumulative rate and down to a time. "
        "Where it is steep they land close together, and no number is wasted.",
        r"s_i = s_{i-1} - \ln(1 - u_i), \quad t_i = \Lambda^{-1}(s_i), \quad "
        r"\Lambda(t) = \textstyle\int_0^t \lambda",
        _inversion,
    ),
    "inputs": Part(
        "Four inputs, one queue",
        "All four bring one customer a minute on average, to the same server with the same "
        "exponential service times. Press Play, and see the waits part.",
        r"W_{i+1} = \max(0,\ W_i + S_i - A_{i+1})",
        _inputs,
    ),
    "few": Part(
        "Thirty observations",
        "An analyst times a few gaps, resamples them, and simulates the queue. Each dot is one "
        "such study. Simulating for longer would not help, since the error is in the input.",
        r"\text{error of the mean gap} \approx \sigma / \sqrt{n}, \quad "
        r"W \propto \rho / (1 - \rho) \text{ at a load of } \rho",
        _few,
    ),
}
