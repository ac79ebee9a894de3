"""Choosing, previewing and downloading a file of variates."""

import math
import re
import unicodedata
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

import variatelab as vl
from pages.parts.export import downloads
from pages.shared import copying, frame, state
from pages.shared.state import Choice
from variatelab.base.validation import Floats
from variatelab.base.wording import count
from variatelab.data.reading.options import SECONDS_IN
from variatelab.exporting.arrival_lines import arrival_flags
from variatelab.exporting.drawing import MOST_REPLICATIONS, Drawing
from variatelab.exporting.samples import FORMATS, sample_bytes, sample_note
from variatelab.models.kinds import AnyModel, arrivals_of

# Values in a file. The server holds it in memory, and a workbook is slow to write.
MOST_VALUES, MOST_IN_WORKBOOK = 5_000_000, 1_000_000
_MOST_CANDIDATES = 20_000_000  # values that are tried, if most are rejected
_READY_SHARE = 0.004  # of the most values: 20,000, which take about 10 ms
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 20
_SHEET_ROWS = 2**20  # in Excel, with the header
_LOOK: dict[str, Any] = {"type": "primary", "icon": ":material/download:"}
_CLOCK = "clock"
_MOST_DAYS = 36_500
_NOUNS = {
    "univariate": "variate",
    "joint": "point",
    "series": "value",
    "arrivals": "arrival",
    "inputs": "row",
}
_SCHEMES = {
    "fastest": "The fastest way",
    "inversion": "Inversion",
    "antithetic": "Antithetic pairs",
}


class SampleChoices:
    """Which variates a download holds, of whatever model."""

    def __init__(self) -> None:
        self.size = Choice("size", 10_000)
        self.days = Choice("days", 28)  # of arrivals, or cycles
        self.seed = Choice("seed", 42)
        self.format = Choice("format", "csv")
        self.scheme = Choice("scheme", "fastest")
        self.replications = Choice("replications", 1)
        self.times = Choice("times", _CLOCK)  # of arrivals, or a unit


def choices() -> SampleChoices:
    return state.of_visit(SampleChoices)


def size_and_seed(model: AnyModel | None = None) -> None:
    if arrivals := arrivals_of(model):
        st.number_input(
            f"How many {_period(arrivals)}s",
            1,
            _MOST_DAYS,
            step=7,
            help="From the start of the record's first week. Replications stand one below another.",
            **choices().days.widget(),
        )
        if not arrivals.clock.cycle:
            st.selectbox(
                "Times",
                [_CLOCK, *SECONDS_IN],
                format_func=lambda unit: "By the clock" if unit == _CLOCK else f"In {unit} from 0",
                help="Time 0 is the midnight that begins the first Monday.",
                **choices().times.widget(),
            )
    else:
        st.number_input("How many", 1, 10**12, step=1000, **choices().size.widget())
    st.number_input(
        "Seed", 0, help="The same seed gives the same variates again.", **choices().seed.widget()
    )


def period_label(model: AnyModel) -> str:
    """Say how long a download runs."""
    if arrivals := arrivals_of(model):
        unit = f" in {_times_in(arrivals)}" if _times_in(arrivals) else ""
        return count(choices().days.value, _period(arrivals)) + unit
    return count(choices().size.value, "value")


def _times_in(model: vl.ArrivalModel) -> str | None:
    return None if model.clock.cycle or choices().times.value == _CLOCK else choices().times.value


def _period(model: vl.ArrivalModel) -> str:
    return "cycle" if model.clock.cycle else "day"


def form(*, single: bool) -> None:
    st.selectbox(
        "Format",
        list(FORMATS),
        format_func=lambda name: FORMATS[name].label,
        help="Plain text has no header. With one column, it has one value a line.",
        **choices().format.widget(),
    )
    if single:
        st.selectbox(
            "Draw by",
            list(_SCHEMES),
            format_func=_SCHEMES.__getitem__,
            help="With inversion, models that share a seed share their random numbers, which "
            "steadies a comparison. Antithetic pairs add a column from 1 − u, for a second run.",
            **choices().scheme.widget(),
        )
    st.number_input(
        "Replications",
        1,
        MOST_REPLICATIONS,
        help="Each gets a stream of its own.",
        **choices().replications.widget(),
    )


def form_label(*, single: bool) -> str:
    """Name the choices that fold away, so that none of them is a surprise."""
    picked = choices()
    parts = [FORMATS[picked.format.value].label]
    if single and picked.scheme.value != "fastest":
        parts.append(picked.scheme.value)
    if picked.replications.value > 1:
        parts.append(f"{picked.replications.value} replications")
    return ", ".join(parts)


def form_menu(model: AnyModel) -> None:
    single = isinstance(model, vl.Model)
    label = f"Format and streams: {form_label(single=single)}"
    with frame.menu(label, key="form menu", width="stretch"):
        form(single=single)
    limit = f"Up to {most_values(model):,} values. For more, see the tab **Model file**."
    st.caption(f"{limit} {sample_note(model)}")


def chosen(model: AnyModel) -> Drawing:
    scheme = choices().scheme.value if isinstance(model, vl.Model) else None
    drawing = Drawing(
        model,
        choices().size.value,
        choices().seed.value,
        inversion=scheme == "inversion",
        antithetic=scheme == "antithetic",
        replications=choices().replications.value,
    )
    if (arrivals := arrivals_of(model)) is None:
        return drawing
    days = choices().days.value

    def counted() -> Drawing:
        expected = round(days * arrivals._law.a_day * drawing.replications)
        if expected > 2 * MOST_VALUES:  # too many to count
            return replace(drawing, size=expected, end=arrivals._after(days))
        return drawing.until(arrivals._after(days))

    whole_period = state.remember("arrivals in", (drawing, days), counted)
    return replace(whole_period, times_in=_times_in(arrivals))


def download(model: AnyModel, place: str = "download") -> None:
    """Offer the file, or if it would be too large, the command that writes it.

    `place` tells a page's second button for one model from its first.
    """
    drawing, kind = chosen(model), choices().format.value
    noun = _NOUNS[model.kind]
    label = f"Download {count(drawing.size, 'pair' if drawing.antithetic else noun)}"
    if drawing.is_stacked:
        label += f" in {drawing.replications} replications"
    elif drawing.replications > 1:
        label += f" × {drawing.replications}"
    name = f"{noun}s-{stem(model)}-seed{drawing.seed}"
    if drawing.antithetic or drawing.inversion:
        name += f"-{choices().scheme.value}"
    share = drawing.size * len(drawing.names) / most_values(model)
    if share > 1:
        st.download_button(label, b"", key=f"{place} {model.method}", disabled=True, **_LOOK)
        with st.popover("Too large for the app", icon=":material/warning:"):
            command_for_more(model, place)
        return
    downloads.offer(
        label,
        partial(sample_bytes, drawing, kind),
        identity=(drawing, kind),
        key=f"{place} {model.method}",
        slow=share > _READY_SHARE,
        file_name=f"{name}.{FORMATS[kind].extension}",
        mime=FORMATS[kind].mime,
        **_LOOK,
    )


def command_for_more(model: AnyModel, place: str) -> None:
    drawing, kind = chosen(model), choices().format.value
    kind = "csv" if kind == "xlsx" and drawing.size >= _SHEET_ROWS else kind
    extent = f"-n {drawing.size}" if drawing.end is None else arrival_flags(drawing)
    words = [f"variatelab sample {file_name(model)} {extent} --seed {drawing.seed}"]
    if drawing.inversion or drawing.antithetic:
        words.append(f"--{choices().scheme.value}")
    if drawing.replications > 1:
        words.append(f"--replications {drawing.replications}")
    if kind == "text":
        words.append("--format text")
    words.append(f"-o variates.{FORMATS[kind].extension}")
    st.markdown(
        f"The app writes up to {most_values(model):,} values in this format. For more, save the "
        "model file and run this, which gives the same values:"
    )
    copying.code(" ".join(words), f"{place} {model.method}")


def file_name(model: AnyModel) -> str:
    return f"model-{stem(model)}.json"


def stem(model: AnyModel) -> str:
    """Name a file after the column and the method, with nothing that a shell would act on."""
    if isinstance(model, vl.InputSet):
        return "inputs"
    name = (
        " ".join(map(str, model.columns or ())) if isinstance(model, vl.JointModel) else model.name
    )
    plain = unicodedata.normalize("NFKD", name or "").encode("ascii", "ignore").decode().lower()
    return "-".join([*re.findall(r"[a-z0-9]+", plain[:40])[:3], model.method])


def first_rows(model: AnyModel, rows: int, columns: int) -> pd.DataFrame:
    """Return the top left corner of the download."""
    drawing = chosen(model)
    if not drawing.size:  # no arrival falls in the period
        return pd.DataFrame(columns=pd.Index(drawing.names))
    drawing = replace(drawing, size=min(drawing.size, rows))
    if not drawing.is_stacked:
        width = len(drawing.names) // drawing.replications
        # A lone replication has another stream than the first of several.
        runs = min(drawing.replications, max(math.ceil(columns / width), 2))
        drawing = replace(drawing, replications=runs)
    values = map(np.concatenate, zip(*drawing.blocks(), strict=True))
    table = pd.DataFrame(dict(zip(drawing.names, values, strict=True))).iloc[:, :columns]
    return table.set_axis(table.index + 1)


def first_points(model: vl.JointModel, rows: int) -> Floats:
    """Return the download's first points, from its first replication, with labels as codes."""
    drawing = chosen(model)
    return model._coded(min(drawing.size, rows), drawing.seeds[0])


def preview(model: AnyModel) -> None:
    head = first_rows(model, _PREVIEW_ROWS, _PREVIEW_COLUMNS)
    if head.shape[1] == 1:
        head.columns = pd.Index(["First variates"])
    decimals = {
        str(name): st.column_config.NumberColumn(format=f"%.{digits_for(column.to_numpy())}g")
        for name, column in head.select_dtypes(float).items()
    }
    frame.grid(head, "preview", height=385, column_config=decimals)


def digits_for(values: Floats) -> int:
    """Six significant digits, or more if the values differ only in their last ones."""
    narrowness = np.abs(values).max() / np.ptp(values) if np.ptp(values) else 1
    return min(max(6, 4 + int(np.log10(narrowness))), 16)


def most_values(model: AnyModel) -> int:
    most = MOST_IN_WORKBOOK if choices().format.value == "xlsx" else MOST_VALUES
    if isinstance(model, vl.JointModel) and hasattr(model, "envelope"):
        return min(most, int(round(_MOST_CANDIDATES * model.envelope.acceptance, -3)))
    return most
