"""Which columns of a log play which part."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from variatelab.base.errors import ArgumentError
from variatelab.base.notes import Note
from variatelab.base.wording import quoted
from variatelab.data.table import Ambiguity, Table
from variatelab.fitting.input import Input
from variatelab.models.inputs import InputSet
from variatelab.models.parts import RESERVED, Part

SERVICE, PATIENCE = "service", "patience"  # the names that the replay check looks for
MOST_VALUES = 20  # each is fitted once for every class
_LIFTED = {"lower": -math.inf, "upper": math.inf}  # which a model file writes as null


@dataclass(frozen=True)
class Roles:
    """The arguments of `fit_inputs`, with none left open, and the reasons for those proposed."""

    arrival: str
    by: str | None
    case: str | None
    cycle: float | None
    where: tuple[str, ...]
    values: tuple[tuple[str, Input], ...]
    reasons: tuple[Note, ...] = ()

    def __post_init__(self) -> None:
        names = [name for name, _ in self.values]
        if len(names) > MOST_VALUES:
            raise ArgumentError(f"A set takes {MOST_VALUES} values at most, not {len(names)}.")
        for name in [*names, *filter(None, [self.by])]:
            if name in RESERVED or names.count(name) + (name == self.by) > 1:
                raise ArgumentError(
                    f"The name {quoted(name)} is taken, by the set itself or another of its "
                    "columns. Choose another."
                )

    @classmethod
    def of_set(cls, inputs: InputSet) -> Self:
        values = tuple((part.name, input_of(part)) for part in inputs._parts)
        origin, cycle = inputs._origin, inputs.arrivals.clock.cycle
        return cls(origin.arrival, inputs.by, origin.case, cycle, origin.where, values)

    def doubts(self, table: Table) -> list[Ambiguity]:
        """Return the open readings that could change a role. An arrival's 9:15 is a time of day."""
        takers = [Input(self.arrival, differences=True), *(each for _, each in self.values)]
        return [
            doubt
            for doubt in table.ambiguities
            if not doubt.columns
            or any(
                set(doubt.columns) & set(each.columns(table)) and not each.settles(doubt, table)
                for each in takers
            )
        ]

    def arguments(self) -> dict[str, Any]:
        """Return the keywords with which `fit_inputs` proposes nothing."""
        optional = {"case": self.case, "cycle": self.cycle}
        return {
            "arrival": self.arrival,
            "by": self.by or False,
            "where": list(self.where),
            **{name: value for name, value in optional.items() if value is not None},
            "values": dict(self.values),
        }


def input_of(part: Part) -> Input:
    settings = part.settings.items()
    return Input(**{key: _LIFTED.get(key) if x is None else x for key, x in settings})  # type: ignore[arg-type]


def as_values(values: Mapping[str, Input | str]) -> tuple[tuple[str, Input], ...]:
    """Check the caller's values. A column's name stands for the plain `Input` of that column."""
    is_mapping = isinstance(values, Mapping)
    if not is_mapping or not all(
        isinstance(name, str) and name and isinstance(given, Input | str)
        for name, given in values.items()
    ):
        raise ArgumentError(
            'values must map names to inputs, as in {"service": vl.Input("minutes")}.'
        )
    return tuple((name, Input(x) if isinstance(x, str) else x) for name, x in values.items())
