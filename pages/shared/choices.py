"""The choices that several pages share, grouped by what they are about."""

from typing import Any

from pages.shared.state import Choice

_READINGS = ("sheet", "separator", "encoding", "header", "decimal", "date_order", "clock", "layout")


class FileChoices:
    """How a file is read, and which of its values are taken."""

    def __init__(self) -> None:
        # By keyword of `read_table`. None leaves it to the reader.
        self.reading = {option: Choice[Any](option, None) for option in _READINGS}
        self.column = Choice[str | None]("column", None)
        self.unit = Choice("unit", "minutes")
        self.narrow_by = Choice[str | None]("narrow_by", None)
        self.narrow_to = Choice[list[str]]("narrow_to", [])

    @property
    def keywords(self) -> dict[str, Any]:
        return {option: choice.value for option, choice in self.reading.items()}

    @property
    def where(self) -> dict[str, list[str]] | None:
        by, kept = self.narrow_by.value, self.narrow_to.value
        return {by: kept} if by is not None and kept else None

    def detect_all(self) -> None:
        for choice in self.reading.values():
            choice.set(None)

    def narrow(self, by: str | None) -> None:
        self.narrow_by.set(by)
        self.narrow_to.set([])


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
        self.rule = Choice("rule", "silverman")
        self.notch = Choice("notch", 0)  # of the bandwidth slider; 0 is the rule's own
        self.own_bandwidth = Choice[float | None]("own_bandwidth", None)
        self.pvalues = Choice("pvalues", False)
        self.reason = Choice("reason", "")
