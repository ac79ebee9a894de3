"""Choosing, previewing and downloading a file of variates."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

import variatelab as vl
from pages.shared import copying, frame, state
from variatelab.checks import Floats
from variatelab.exporting.drawing import MOST_REPLICATIONS, Drawing
from variatelab.exporting.samples import FORMATS, sample_bytes
from variatelab.wording import count

# Values in a file. The server holds it in memory, and a workbook is slow to write.
MOST_VALUES, MOST_IN_WORKBOOK = 5_000_000, 1_000_000
_MOST_CANDIDATES = 20_000_000  # values that are tried, if most are rejected
_READY_SHARE = 0.004  # of the most values: 20,000, which take about 10 ms
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 20
_SCHEMES = {
    "fastest": "The fastest way",
    "inversion": "Inversion",
    "antithetic": "Antithetic pairs",
}


def size_and_seed() -> None:
    st.number_input("How many", 1, 10**12, step=1000, key="size")
    st.number_input("Seed", 0, key="seed", help="The same seed gives the same variates again.")


def form(*, single: bool) -> None:
    st.selectbox(
        "Format",
        list(FORMATS),
        format_func=lambda name: FORMATS[name].label,
        key="format",
        help="Plain text has no header. With one column, it has one value a line.",
    )
    if single:
        st.selectbox(
            "Draw by",
            list(_SCHEMES),
            format_func=_SCHEMES.__getitem__,
            key="scheme",
            help="With inversion, models that share a seed share their random numbers, which "
            "steadies a comparison. Antithetic pairs add a column from 1 − u, for a second run.",
        )
    st.number_input(
        "Replications",
        1,
        MOST_REPLICATIONS,
        key="replications",
        help="Each gets its own stream and columns.",
    )


def form_label(*, single: bool) -> str:
    """Name the choices that fold away, so that none of them is a surprise."""
    parts = [FORMATS[state.get("format")].label]
    parts += [state.get("scheme")] * (single and state.get("scheme") != "fastest")
    return ", ".join(
        parts + [f"{state.get('replications')} replications"] * (state.get("replications") > 1)
    )


def form_menu(model: vl.Model | vl.JointModel) -> None:
    single = isinstance(model, vl.Model)
    label = f"Format and streams: {form_label(single=single)}"
    with st.popover(label, key="form menu", width="stretch"):
        form(single=single)
    st.caption(f"Up to {most_values(model):,} values. **Model file** has a command for more.")


def chosen(model: vl.Model | vl.JointModel) -> Drawing:
    scheme = state.get("scheme") if isinstance(model, vl.Model) else None
    return Drawing(
        model,
        state.get("size"),
        state.get("seed"),
        inversion=scheme == "inversion",
        antithetic=scheme == "antithetic",
        replications=state.get("replications"),
    )


def download(model: vl.Model | vl.JointModel) -> None:
    """Offer the file, or if it would be too large, the command that writes it."""
    drawing, kind = chosen(model), state.get("format")
    parts = "variate" if isinstance(model, vl.Model) else "point"
    scheme = "-antithetic" * drawing.antithetic + "-inversion" * drawing.inversion
    name = f"{parts}s-{stem(model)}-seed{drawing.seed}{scheme}.{FORMATS[kind].extension}"
    too_large = drawing.size * len(drawing.names) > most_values(model)
    st.download_button(
        f"Download {count(drawing.size, 'pair' if drawing.antithetic else parts)}"
        + f" × {drawing.replications}" * (drawing.replications > 1),
        _content(drawing, kind),
        file_name=name,
        key=f"download {model.method}",
        mime=FORMATS[kind].mime,
        on_click="ignore",
        type="primary",
        icon=":material/download:",
        disabled=too_large,
    )
    if too_large:
        with st.popover("Too large for the app", icon=":material/warning:"):
            command_for_more(model, "download")
    elif drawing.size * len(drawing.names) > most_values(model) / 5:
        st.caption("A file this large takes some seconds to start downloading.")


def _content(drawing: Drawing, kind: str) -> bytes | Callable[[], bytes]:
    """Build a small file now, and a large one on the click.

    Streamlit can discard a file that is built on the click, if other visitors' pages run meanwhile.
    """
    build = partial(sample_bytes, drawing, kind)
    if drawing.size * len(drawing.names) > _READY_SHARE * most_values(drawing.model):
        return build
    return state.remember(f"download {drawing.model.method}", (drawing, kind), build)


def command_for_more(model: vl.Model | vl.JointModel, place: str) -> None:
    drawing, kind = chosen(model), state.get("format")
    kind = "csv" if kind == "xlsx" and drawing.size >= 2**20 else kind
    words = [f"variatelab sample {file_name(model)} -n {drawing.size} --seed {drawing.seed}"]
    words += ["--inversion"] * drawing.inversion + ["--antithetic"] * drawing.antithetic
    words += [f"--replications {drawing.replications}"] * (drawing.replications > 1)
    words += ["--format text"] * (kind == "text") + [f"-o variates.{FORMATS[kind].extension}"]
    st.markdown(
        f"The app writes up to {most_values(model):,} values in this format. For more, save the "
        "model file and run this, which gives the same values:"
    )
    copying.code(" ".join(words), f"{place} {model.method}")


def file_name(model: vl.Model | vl.JointModel) -> str:
    return f"model-{stem(model)}.json"


def stem(model: vl.Model | vl.JointModel) -> str:
    """Name a file after the column and the method, with nothing that a shell would act on."""
    name = model.name if isinstance(model, vl.Model) else " ".join(map(str, model.columns or ()))
    plain = unicodedata.normalize("NFKD", name or "").encode("ascii", "ignore").decode().lower()
    return "-".join([*re.findall(r"[a-z0-9]+", plain[:40])[:3], model.method])


def first_rows(model: vl.Model | vl.JointModel, rows: int, columns: int) -> pd.DataFrame:
    """Return the top left corner of the download."""
    drawing = chosen(model)
    runs = min(drawing.replications, max(columns, 2))
    drawing = replace(drawing, size=min(drawing.size, rows), replications=runs)
    values = map(np.concatenate, zip(*drawing.blocks(), strict=True))
    table = pd.DataFrame(dict(zip(drawing.names, values, strict=True))).iloc[:, :columns]
    return table.set_axis(table.index + 1)


def preview(model: vl.Model | vl.JointModel) -> None:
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


def most_values(model: vl.Model | vl.JointModel) -> int:
    most = MOST_IN_WORKBOOK if state.get("format") == "xlsx" else MOST_VALUES
    if isinstance(model, vl.JointModel) and hasattr(model, "envelope"):
        return min(most, int(round(_MOST_CANDIDATES * model.envelope.acceptance, -3)))
    return most
