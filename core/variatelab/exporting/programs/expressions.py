"""A formula's tree in the notation of Python or R."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from variatelab.exporting.digits import literal
from variatelab.exporting.programs.calls import Expression
from variatelab.laws.density.formulas.operations import COMPARISONS
from variatelab.laws.density.formulas.parsing import Node

_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "negative": 3, "^": 4}  # the higher, the tighter
_ATOM = 5


@dataclass(frozen=True)
class Spelling:
    """`names` has the functions and operators that differ from the formula's own."""

    opening: str
    column: str
    first_column: int
    names: Mapping[str, str]

    def function(self, expression: Expression) -> str:
        return self.opening + self._written(expression.tree, expression.variables)

    def _written(self, node: Node, variables: Sequence[str], at_least: int = 0) -> str:
        """Add brackets if the node binds less tightly than its place needs."""
        if not isinstance(node.head, str):
            return literal(node.head)
        if not node.operands:
            return self.column.format(variables.index(node.head) + self.first_column)
        name, binding = self.names.get(node.head, node.head), _BINDING.get(node.head, _ATOM)
        if binding == _ATOM:
            inner = [self._written(each, variables) for each in node.operands]
            if node.head in COMPARISONS:  # as a number, since numpy's flags do not add up
                return f"(1.0 * ({inner[0]} {name} {inner[1]}))"
            return f"{name}({', '.join(inner)})"
        text = self._written(node.operands[-1], variables, binding + 1)
        if node.head == "negative":
            text = f"-{text}"
        else:
            left = self._written(node.operands[0], variables, binding + (node.head == "^"))
            text = f"{left} {name} {text}"
        return f"({text})" if binding < at_least else text


def heads(node: Node) -> set[str]:
    """Return the names of the operations in a tree."""
    return {str(node.head)}.union(*map(heads, node.operands)) if node.operands else set()


_IN_NUMPY = ("exp", "log", "log10", "sqrt", "abs", "sin", "cos", "tan", "sinh", "cosh", "tanh")
IN_PYTHON = Spelling(
    "lambda x: ",
    "x[{}]",
    0,
    {name: f"np.{name}" for name in _IN_NUMPY}
    | {"^": "**", "ln": "np.log", "atan": "np.arctan", "min": "np.minimum", "max": "np.maximum"},
)
IN_R = Spelling("function(x) ", "x[, {}]", 1, {"ln": "log", "min": "pmin", "max": "pmax"})
