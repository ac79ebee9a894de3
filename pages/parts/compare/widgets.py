"""The choice of what to draw, and the table of all methods."""

import pandas as pd
import streamlit as st

from pages.shared import frame, models
from pages.shared.data import Sample
from pages.shared.state import Choice
from variatelab.base.wording import count
from variatelab.fitting.comparing.readable import HEADINGS, filled, readable

_BEHAVIOUR = [
    "label",
    "score",
    "standing",
    "mean",
    "sd",
    "median",
    "q90",
    "q99",
    "impossible",
    "wait",
]
_FIT = ["label", "chi_square", "ks", "ad", "pvalue", "description"]


class PictureChoices:
    def __init__(self) -> None:
        self.methods = Choice("overlaid", ["auto", "elk", "kde"])
        self.view = Choice("view", "Density")


def comparison(table: pd.DataFrame, sample: Sample) -> None:
    behaviour, fit = st.tabs(
        ["Score and behaviour", "Tests of fit and parameters"], key="table tab"
    )
    with behaviour:
        _draw(filled(readable(table), _BEHAVIOUR))
        st.caption(
            "A lower score is better. A method is tied if its gap to the best could be noise. An "
            "erratic method can be tied while a steadier one with a better score is not."
        )
    with fit:
        if tested := st.toggle(
            "Work out p-values for the families", **sample.of_rows.pvalues.widget()
        ):
            table = models.comparison(sample, pvalues=True)
        _draw(filled(readable(table).iloc[1:], _FIT))
        if table["ks"].notna().any():
            st.caption(
                "These distances are from the very data that were fitted, so methods that copy "
                "the data look best, and get no p-value. A family's p-value comes from a "
                "bootstrap that refits it; below 0.05 is evidence against that family."
            )
        elif tested:
            st.caption("A chi-square test gives each p-value; below 0.05 is evidence against it.")
    for note in table.attrs["notes"]:
        st.caption(note)
    refused = table[table["reason"] != ""]
    if len(refused):
        with st.expander(f"{count(len(refused), 'family', 'families')} cannot apply"):
            for reason, labels in refused.groupby("reason", sort=False)["label"]:
                st.markdown(f"**{', '.join(labels)}.** {reason}")
    with st.expander("What the columns mean"):
        st.markdown("\n".join(f"- **{short}.** {meaning}" for short, meaning in HEADINGS.values()))


def _draw(rows: pd.DataFrame) -> None:
    columns = {
        key: st.column_config.TextColumn(
            heading.short,
            help=heading.meaning,
            pinned=key == "label",
            width=190 if key == "label" else None,
            alignment="left" if key in ("label", "standing", "description") else "right",
        )
        for key, heading in HEADINGS.items()
    }
    frame.grid(rows, "comparison", hide_index=True, column_config=columns, height="content")
