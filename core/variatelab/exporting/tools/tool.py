"""What defines a tool that models are exported to."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from variatelab.base.validation import Floats
from variatelab.exporting.digits import literals
from variatelab.exporting.formula import FamilyForm
from variatelab.exporting.tables.table import QuantileTable

SHORT, LONG = 30, 1000  # points: for an expression in a text box, and for a file


@dataclass(frozen=True)
class Tool:
    """Templates take a `FamilyForm`'s numbers by name. One that has no `{shift}` has it added.

    `table` also takes whether the values are whole numbers. A family's expression goes into
    `function`. A tool with a `comment` mark gets a file, and the others one line to paste. One
    that `redraws` keeps a bound by drawing again, and the others by taking the bound itself.
    """

    label: str
    usage: str
    families: Mapping[str, str] = field(default_factory=dict)
    at_least: str = ""
    at_most: str = ""
    table: Callable[[QuantileTable, bool], str] | None = None
    extension: str = "txt"
    function: str = "{}"
    comment: str | None = None
    redraws: bool = False
    points: int = SHORT
    lead: str = ""
    accepted: Callable[[QuantileTable], QuantileTable] = lambda table: table  # if continuous

    def has(self, formula: FamilyForm) -> bool:
        return formula.family in self.families

    def expression(self, formula: FamilyForm, terms: Mapping[str, str]) -> str:
        """Write a family with these terms, which are its numbers or the cells that hold them."""
        template = self.families[formula.family]
        if formula.numbers["shift"] and "{shift}" not in template:
            template = f"{{shift}} + {template}"
        for side, clamp in (("lower", self.at_least), ("upper", self.at_most)):
            template = clamp.replace("{}", template) if side in formula.clamps else template
        return template.format_map(terms)


def wrapped(values: Floats) -> str:
    """Write a list of numbers, indented, over as many lines as it needs."""
    return textwrap.indent(textwrap.fill(literals(values), 74, break_on_hyphens=False), "    ")
