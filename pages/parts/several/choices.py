"""The choices and the edits of Several variables."""

from typing import Any, NamedTuple

from pages.shared.state import Choice
from variatelab.fitting.joint.shaping import Shaping


class JointChoices:
    """How one table's columns are modelled together."""

    def __init__(self) -> None:
        self.columns = Choice[list[str]]("columns", [])
        self.classes = Choice[list[str]]("classes", [])
        self.method = Choice("joint method", "hull")
        self.beside = Choice[str | None]("beside", None)
        self.axes = Choice[list[str]]("joint axes", [])
        self.weights = Choice("weights", "local")
        self.match_moments = Choice("match_moments", False)
        self.order = Choice("order", "x")
        self.smoothing = Choice("smoothing", 1.0)
        self.bandwidth_factor = Choice("bandwidth_factor", 1.0)
        self.neighbours = Choice("neighbours", 5)

    @property
    def options(self) -> dict[str, Any]:
        """The options of all the methods, by their keywords in `fit_joint`."""
        hull = self.weights, self.match_moments, self.order, self.smoothing
        return {each.key: each.value for each in (*hull, self.bandwidth_factor, self.neighbours)}


class LeftOut:
    """The rows of a table that were left out. They stay out under any columns and any filter."""

    def __init__(self) -> None:
        self.rows: frozenset[int] = frozenset()


class Edit(NamedTuple):
    """The groups and outlines that an edit led to, and the rows that it left out or put back."""

    shaping: Shaping
    left_out: frozenset[int]
    put_back: frozenset[int]


class History:
    """The edits to one pair of columns under one filter."""

    def __init__(self) -> None:
        self.edits: list[Edit] = []
        self.version = 0  # counts the edits and the undos
        self.refusal: str | None = None  # why the last edit was not made
