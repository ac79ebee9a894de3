"""A table of figures."""

from typing import Any

import pandas as pd
import streamlit as st

from pages.shared import frame

_MOST_ROWS = 1000


def plain(
    rows: pd.DataFrame, formats: dict[str, str] | None = None, *, index: bool = False
) -> None:
    """Show figures, with a printf format for any column that needs one."""
    columns: dict[str, Any] = {
        name: st.column_config.NumberColumn(format=(formats or {}).get(name), alignment="right")
        for name in map(str, rows.select_dtypes("number"))
    }
    height: Any = "content" if len(rows) <= 12 else 420
    shown = rows.head(_MOST_ROWS)
    frame.grid(
        shown, "figures", hide_index=not index, column_config=columns, height=height, placeholder=""
    )
    if len(rows) > _MOST_ROWS:
        st.caption(f"The first {_MOST_ROWS:,} of {len(rows):,} rows are listed.")
