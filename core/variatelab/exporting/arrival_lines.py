"""The lines of Python, and the flags, that give the arrivals of a drawing."""

from typing import Any

import pandas as pd

from variatelab.exporting.digits import literal
from variatelab.exporting.drawing import Drawing


def arrival_lines(drawing: Drawing) -> list[str]:
    """Return the lines that draw the arrivals up to the drawing's end from a `model`."""
    start, end = _period(drawing)
    name = "log" if drawing.model.kind == "inputs" else "arrivals"
    if drawing.replications == 1:
        return [f"{name} = model.between({start}, {end}, rng={drawing.seed})"]
    return [
        f"seeds = np.random.SeedSequence({drawing.seed}).spawn({drawing.replications})",
        f"{name} = [model.between({start}, {end}, rng=seed) for seed in seeds]",
    ]


def arrival_flags(drawing: Drawing) -> str:
    """Return the flags of `variatelab sample` for the drawing's period and its unit."""
    start, end = _period(drawing)
    unit = f" --times-in {drawing.times_in}" if drawing.times_in else ""
    return f"--from {start} --until {end}{unit}"


def _period(drawing: Drawing) -> tuple[str, str]:
    model = drawing._arrivals

    def written(moment: Any) -> str:
        if model.clock.cycle:
            return literal(moment)
        return '"' + str(pd.Timestamp(moment)).removesuffix(" 00:00:00") + '"'

    start = model._after(0) if drawing.start is None else drawing.start
    return written(start), written(drawing.end)
