"""All that a simulation needs from one log, in one zip file."""

import io
import math
import zipfile

from variatelab.analysis.replay.result import Replay
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.inputs.program import inputs_program, simpy_model
from variatelab.exporting.report.inputs import inputs_report
from variatelab.exporting.report.recipe import Source
from variatelab.exporting.samples import sample_bytes
from variatelab.fitting.inputs.rows import Rows
from variatelab.models.inputs import InputSet
from variatelab.models.storage.model_file import to_bytes

_MOST_ROWS = 200_000  # of the synthetic log; the model file gives any number
_HOLDS_SOME = (
    "The model file holds observations, and the code may too. Share the zip only as you would "
    "share the log."
)
_HOLDS_NONE = (
    "None of them lists the observations, though their figures can reveal some, such as the "
    "smallest and the largest."
)


def bundle(source: Source, rows: Rows, inputs: InputSet, check: Replay | str, seed: int) -> bytes:
    """`check` is the replay, or why there is none, and then there is no queue to write either."""
    days = _days(rows, inputs)
    log = Drawing(inputs, 1, seed).until(inputs.arrivals._after(days))
    files = {"model.json": to_bytes(inputs), "synthetic_log.csv": sample_bytes(log, "csv")}
    if isinstance(check, str):
        files["inputs.py"] = inputs_program(inputs).encode(errors="replace")
    else:
        model = simpy_model(inputs, check, days, seed)
        files["simpy_model.py"] = model.encode(errors="replace")
    files["report.html"] = inputs_report(source, rows, inputs, check, seed).encode()
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def contents(inputs: InputSet, check: Replay | str) -> str:
    code = "Python code" if isinstance(check, str) else "a SimPy model that runs as it is"
    privacy = _HOLDS_SOME if inputs.contains_observations else _HOLDS_NONE
    return f"One zip file holds the model file, a synthetic log, {code}, and a report. {privacy}"


def _days(rows: Rows, inputs: InputSet) -> int:
    """Return whole weeks as long as the log, or fewer if those would hold too many rows."""
    week = inputs.arrivals.clock.weekdays
    days = week * math.ceil(max(rows.days[-1] - rows.days[0], 1) / week)
    most = max(int(_MOST_ROWS / inputs.arrivals._law.a_day), 1)
    return min(days, most // week * week or most)
