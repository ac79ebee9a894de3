"""The choices that several pages share, grouped by what they are about."""

from typing import Any

from pages.shared.state import Choice
from variatelab.data.offer import Offer
from variatelab.data.selection import Selection

_READINGS = ("sheet", "separator", "encoding", "header", "decimal", "date_order", "clock", "layout")


class FileChoices:
    """How a file is read, and which of its values are taken."""

    def __init__(self) -> None:
        # By keyword of `read_table`. None leaves it to the reader.
        self.reading = {option: Choice[Any](option, None) for option in _READINGS}
        self.subject = Choice[Selection | None]("subject", None)  # None is the likeliest
        self.composing = Choice("composing", False)  # a subject that the picker does not offer
        self.unit = Choice("unit", "minutes")
        self.skip_breaks = Choice("skip_breaks", True)

    @property
    def keywords(self) -> dict[str, Any]:
        return {option: choice.value for option, choice in self.reading.items()}

    def detect_all(self) -> None:
        for choice in self.reading.values():
            choice.set(None)


class HeaderChoices:
    """What names a table's columns, and so has no meaning in a sheet with other columns."""

    def __init__(self) -> None:
        self.conditions = Choice[list[str]]("conditions", [])


class ColumnChoices:
    """How a column is modelled and drawn, whichever of its rows are taken."""

    def __init__(self) -> None:
        self.method = Choice("method", "auto")
        self.lower = Choice[float | None]("lower", None)  # None is no bound
        self.upper = Choice[float | None]("upper", None)
        self.integer = Choice("integer", False)
        self.kernel = Choice("kernel", "gaussian")
        self.axes = Choice[list[str]]("axes", [])
        self.heights = Choice[list[str]]("heights", [])


class RowChoices:
    """What was decided on seeing one set of a column's rows, and would be wrong for another."""

    def __init__(self) -> None:
        self.drop_outliers = Choice("drop_outliers", False)
        self.accepted = Choice[list[Offer]]("accepted", [])  # of bounds and steps, from findings
        self.split_by = Choice[str | None]("split_by", None)
        self.rule = Choice("rule", "silverman")
        self.notch = Choice("notch", 0)  # of the bandwidth slider; 0 is the rule's own
        self.own_bandwidth = Choice[float | None]("own_bandwidth", None)
        self.pvalues = Choice("pvalues", False)
        self.reason = Choice("reason", "")
