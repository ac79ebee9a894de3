"""The lines of Python that go from a data file to a sample."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from variatelab.exporting.arrival_lines import arrival_lines
from variatelab.exporting.drawing import Drawing
from variatelab.fitting.input import Input


@dataclass(frozen=True)
class Source:
    """A data file, and how it was read."""

    file: str
    digest: str  # the file's SHA-256
    reading: Mapping[str, Any]  # keywords of `read_table`, where None means detect
    example: str | None = None  # its key, if it is a built-in example


def recipe(source: Source, chosen: Input, drawing: Drawing) -> str:
    """Return the lines that give the drawing's variates."""
    return fitting(source, [f"model = vl.{chosen!r}.fit(table)"], drawing)


def fitting(source: Source, lines: Sequence[str], drawing: Drawing) -> str:
    """Return the whole script, given the `lines` that make a `model` of a `table`."""
    return "\n".join([imports(drawing), _table(source), *lines, *_drawing(drawing)])


def loading(file: str, drawing: Drawing) -> str:
    """Return the lines that give the drawing's variates from a model file."""
    name = json.dumps(file, ensure_ascii=False)
    return "\n".join([imports(drawing), f"model = vl.load({name})", *_drawing(drawing)])


def _drawing(drawing: Drawing) -> list[str]:
    return sampling_lines(drawing) if drawing.end is None else arrival_lines(drawing)


def reading(source: Source) -> str:
    """Return the lines that give the `table`."""
    return f"import variatelab as vl\n\n{_table(source)}"


def _table(source: Source) -> str:
    given = [f"{key}={value!r}" for key, value in source.reading.items() if value is not None]
    if source.example and not given:
        return f"table = vl.example({source.example!r})"
    return f"table = vl.read_table({', '.join([repr(source.file), *given])})"


def imports(drawing: Drawing) -> str:
    if drawing.replications == 1:
        return "import variatelab as vl\n"
    return "import numpy as np\nimport variatelab as vl\n"


def sampling_lines(drawing: Drawing) -> list[str]:
    """Return the lines that draw from a `model`."""
    ways = {"variates": ", inversion=True" if drawing.inversion or drawing.antithetic else ""}
    if drawing.antithetic:
        ways["antithetic"] = ", antithetic=True"
    if drawing.replications == 1:
        return [
            f"{name} = model.sample({drawing.size}, rng={drawing.seed}{way})"
            for name, way in ways.items()
        ]
    return [f"seeds = np.random.SeedSequence({drawing.seed}).spawn({drawing.replications})"] + [
        f"{name} = [model.sample({drawing.size}, rng=seed{way}) for seed in seeds]"
        for name, way in ways.items()
    ]
