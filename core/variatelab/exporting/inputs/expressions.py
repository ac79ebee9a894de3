"""Each value of a set of inputs in a commercial tool's terms, for each class."""

from dataclasses import dataclass, replace
from itertools import count

from variatelab.exporting.one_variable import one_variable
from variatelab.exporting.tools import jaamsim
from variatelab.exporting.written import Code
from variatelab.models.inputs import InputSet
from variatelab.models.parts import Part

ALL = "All"  # in place of a label, where the classes share one model


@dataclass(frozen=True)
class Expression:
    """`name` is that of the object which the code defines, in a tool that has such objects."""

    value: str
    labels: list[str]
    unit: str | None
    name: str
    code: Code

    @property
    def lines(self) -> list[str]:
        """The code without its comments, which the workbook says once for all."""
        return [line for line in self.code.splitlines() if line and not line.startswith("#")]


def expressions(
    inputs: InputSet, tool: str, points: int | None, units: dict[str, str | None]
) -> list[Expression]:
    """Return one for each model that some class draws from. `units` has each value's."""
    found = []
    seeds = {jaamsim.seed(jaamsim.object_name(inputs.arrivals.name, "Gaps"))}
    for part in inputs._parts:
        for place in part.used:
            labels = _labels(inputs, part, place)
            title = f"{part.name} {labels[0]}" if len(labels) == 1 < len(part.used) else part.name
            title = _with_a_seed_of_its_own(title, seeds)
            model, unit = replace(part.models[place], name=title), units[part.name]
            code = one_variable(model, tool, points, unit or "none")
            name = jaamsim.object_name(title, "Dist")
            found.append(Expression(part.name, labels, unit, name, code))
    return found


def _labels(inputs: InputSet, part: Part, place: int) -> list[str]:
    if len(part.used) == 1:
        return [ALL]
    return [str(x) for x, own in zip(inputs.classes, part.of_class, strict=True) if own == place]


def _with_a_seed_of_its_own(title: str, taken: set[int]) -> str:
    """JaamSim's seed follows from the name, so a new seed means a new name as well."""
    for attempt in count(1):
        # The number leads, since a long name is cut.
        own = title if attempt == 1 else f"v{attempt} {title}"
        if (seed := jaamsim.seed(jaamsim.object_name(own, "Dist"))) not in taken:
            break
    taken.add(seed)
    return own
