"""What defines a tool that models are exported to."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from variatelab.base.validation import Floats
from variatelab.exporting.digits import literals
from variatelab.exporting.formula import FamilyForm
from variatelab.exporting.tables.table import QuantileTable

SHORT, LONG = 30, 1000  # points: for an expression in a text box, and for a file


@dataclass(frozen=True)
class Tool:
    """Templates take a `FamilyForm`'s numbers by name. One that has no `{shift}` has it added.

    `table` also takes whether the values are whole numbers. A tool with a `function` to put a
    family's expression in gets a file with comments, and the others one line to paste.
    """

    label: str
    usage: str
    families: Mapping[str, str]
    at_least: str
    at_most: str
    table: Callable[[QuantileTable, bool], str]
    extension: str = "txt"
    function: str | None = None
    points: int = SHORT
    lead: str = ""
    accepted: Callable[[QuantileTable], QuantileTable] = lambda table: table  # if continuous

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
