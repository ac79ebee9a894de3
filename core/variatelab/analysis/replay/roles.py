"""Which of a set's values the queue takes as service and as patience, and in what unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from variatelab.analysis.replay.queue import HOURS, Demand
from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.validation import check_choice
from variatelab.base.wording import quoted, quoted_names
from variatelab.data.reading.options import SECONDS_IN
from variatelab.fitting.inputs.roles import PATIENCE, SERVICE
from variatelab.models.inputs import InputSet
from variatelab.models.parts import Part

_LEAST_LOAD = 0.3  # servers' worth of work in the busiest hour, below which a queue is no topic


@dataclass(frozen=True)
class Queueing:
    """The names of the values that a server is held for, one after another, and of the patience."""

    service: tuple[str, ...]
    patience: str | None
    hours_in: dict[str, float]  # one unit of each of those values
    unit: str | None  # that of the first, or None for a simulator's clock
    assumed: str | None  # the unit of those whose own is not known
    notes: tuple[Note, ...]

    @classmethod
    def of(
        cls,
        inputs: InputSet,
        service: str | Sequence[str] | None = None,
        patience: str | Literal[False] | None = None,
        unit: str | None = None,
    ) -> Self:
        if patience is None and PATIENCE in inputs.names:
            patience = PATIENCE
        phases = (service,) if isinstance(service, str) else tuple(service or ())
        phases = phases or _likeliest(inputs, patience or None)
        names = [*phases, patience] if patience else [*phases]
        for name in names:
            part = inputs._part(name)
            if min(part.models[place].support()[0] for place in part.used) < 0:
                raise DataError(
                    f"{quoted(name)} can be negative, so it is no length of time. Leave out the "
                    "rows where it is, or choose another value."
                )
        if cycle := inputs.arrivals.clock.cycle:
            return cls(
                phases, patience or None, dict.fromkeys(names, HOURS / cycle), None, None, ()
            )
        notes = []
        if unit is not None:
            check_choice("unit", unit, SECONDS_IN)
        elif unknown := [name for name in names if not inputs.units[name]]:
            known = (inputs.units[name] for name in names)
            unit = next(filter(None, known), None) or _likeliest_unit(inputs, phases)
            text = f"The log shows no unit for {quoted_names(unknown)}, so {unit} are assumed."
            notes.append(Note("unit", text, warning=True))
        units = {name: str(inputs.units[name] or unit) for name in names}
        hours = {name: SECONDS_IN[own] / SECONDS_IN["hours"] for name, own in units.items()}
        return cls(phases, patience or None, hours, units[phases[0]], unit, tuple(notes))

    @property
    def hour(self) -> float:
        """An hour, in the unit in which waits are reported."""
        return 1 / self.hours_in[self.service[0]]

    def demand(self, arrivals: np.ndarray, values: dict[str, np.ndarray]) -> Demand:
        """Put some entities' values into hours."""
        services = np.sum([values[name] * self.hours_in[name] for name in self.service], axis=0)
        patience = np.full(arrivals.size, np.inf)
        if self.patience:
            patience = values[self.patience] * self.hours_in[self.patience]
        return Demand(arrivals, services, patience)


def _likeliest(inputs: InputSet, patience: str | None) -> tuple[str, ...]:
    """Return the service, with the phases that join it without a wait between."""
    times = [x for x in inputs._parts if x.name != patience and (x.unit or x.name == SERVICE)]
    if not times:
        raise DataError(
            "No value is known to be a service time, so no queue can check the set. Choose or add "
            "one that says how long each arrival keeps a server busy."
        )
    phases = [min(times, key=lambda part: part.name != SERVICE)]
    for _ in times:
        for part in (each for each in times if each not in phases):
            if _follows(phases[-1], part):
                phases.append(part)
            elif _follows(part, phases[0]):
                phases.insert(0, part)
    return tuple(part.name for part in phases)


def _follows(first: Part, second: Part) -> bool:
    """Between the events of a case lie waits as well, so only columns count."""
    end = first.settings.get("end")
    return end is not None and end == second.settings.get("start") and "case" not in first.settings


def _likeliest_unit(inputs: InputSet, phases: tuple[str, ...]) -> str:
    """Return the smallest unit in which the work would keep anybody busy."""
    rates = inputs.arrivals._law.rates
    a_second = rates.max() * rates.shape[1] / SECONDS_IN["days"]
    load = a_second * sum(inputs[name].ppf(0.5) for name in phases)
    return next((x for x, seconds in SECONDS_IN.items() if load * seconds >= _LEAST_LOAD), "days")
