"""A parsed formula, and its values."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from functools import partial
from typing import Any

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.density.formulas.operations import COMPARISONS, OPERATIONS, Wide
from variatelab.laws.density.formulas.parsing import LETTERS, NUMBERED, FormulaError, Node, parse

_DIFFERENCES = ("-", "min", "max", *COMPARISONS)
_WITH_ZEROS = ("+", "log", "ln", "log10", "sin", "cos", "tan")


class Formula:
    """`variables` runs from the first to the last that is used: x, y, z, or x1 to x10.

    Examples
    --------
    >>> sign, log = Formula("x^500 * exp(-x)").signed_log([np.array([500.0])])
    >>> sign.tolist(), log.round(1).tolist()
    ([1.0], [2607.3])
    """

    def __init__(self, text: str) -> None:
        self.text, self._tree = text, parse(text)
        used = _variables(self._tree)
        names = NUMBERED if used & set(NUMBERED) else LETTERS
        if not used <= set(names):
            raise FormulaError("Name the variables x, y and z, or x1 to x10, but not both ways.")
        self.variables = names[: max(map(names.index, used), default=-1) + 1]

    def signed_log(self, columns: Sequence[Floats]) -> tuple[Floats, Floats]:
        """Return the sign of each value and the log of its size, however large or small it is."""
        values, zeros = dict(zip(self.variables, columns, strict=False)), np.zeros(len(columns[0]))
        try:
            with np.errstate(all="raise"):
                plain = _plain(self._tree, values)
        except FloatingPointError:
            with np.errstate(all="ignore"):
                _, sign, log = _wide(self._tree, values)
        else:
            with np.errstate(all="ignore"):
                _, sign, log = Wide.of(plain)
        return sign + zeros, log + zeros

    def inner_parts(self) -> list[Callable[[Floats], Floats]]:
        """Return the parts of a formula in one variable whose zeros may mark a narrow feature.

        A peak, a pole, a kink or a jump lies where a part such as x - 1000 comes nearest to 0.
        """
        parts = (
            Node("-", node.operands) if node.head in _DIFFERENCES else node
            for node in _nodes(self._tree)
            if node.head in _DIFFERENCES + _WITH_ZEROS and _variables(node)
        )
        return [partial(self._part, node) for node in dict.fromkeys(parts)]

    def terms(self) -> list["Formula"]:
        """Return what is added up, outside any function. Each term may be a peak of its own."""
        found, waiting = [], [(self._tree, False)]
        for node, added in waiting:
            if added and node.head != "+" and _variables(node):
                found.append(term := copy(self))
                term._tree = node
            if node.head in ("+", "*", "/", "^"):
                count = 2 if node.head in ("+", "*") else 1
                waiting += [(each, node.head == "+") for each in node.operands[:count]]
        return found

    def uses(self, variable: str) -> bool:
        return variable in _variables(self._tree)

    def half_spaces(self, size: int) -> list[Floats]:
        """Return a row (a, b) for each factor that is a condition a·x ≤ b on `size` variables."""
        x = np.vstack([np.zeros(size), np.eye(size)])
        values, rows, factors = dict(zip(self.variables, x.T, strict=False)), [], [self._tree]
        for node in factors:
            if node.head in ("*", "/"):
                factors += node.operands if node.head == "*" else node.operands[:1]
            elif (
                node.head in COMPARISONS
                and _variables(node)
                and all(map(_is_affine, node.operands))
            ):
                with np.errstate(all="ignore"):
                    gaps = _plain(Node("-", node.operands), values)
                    gaps = gaps if node.head in ("<", "<=") else -gaps
                    rows.append(np.append(gaps[1:] - gaps[0], -gaps[0]))
        return [row for row in rows if np.isfinite(row).all() and row[:-1].any()]

    def _part(self, node: Node, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(_plain(node, {self.variables[0]: x}))


def constant(text: str) -> float:
    """Return the value of a formula with no variable, such as 2*pi."""
    tree = parse(text)
    with np.errstate(all="ignore"):
        if _variables(tree) or np.isnan(value := _plain(tree, {})):
            raise FormulaError("It has a variable, or no value.")
    return float(value)


def _is_affine(node: Node) -> bool:
    """Tell whether a node is a constant plus multiples of variables."""
    varying = [each for each in node.operands if _variables(each)]
    scaled = node.head == "*" or node.head == "/" and not _variables(node.operands[1])
    allowed = node.head in ("+", "-", "negative") or scaled and len(varying) == 1
    return not varying or bool(allowed) and all(map(_is_affine, varying))


def _nodes(tree: Node) -> Iterator[Node]:
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        waiting += node.operands


def _variables(tree: Node) -> set[str]:
    return {node.head for node in _nodes(tree) if isinstance(node.head, str) and not node.operands}


def _plain(node: Node, values: dict[str, Floats]) -> Any:
    if not isinstance(node.head, str):
        return np.float64(node.head)
    if not node.operands:
        return values[node.head]
    return OPERATIONS[node.head].plain(*[_plain(each, values) for each in node.operands])


def _wide(node: Node, values: dict[str, Floats]) -> Wide:
    if not node.operands:
        return Wide.of(_plain(node, values))
    return OPERATIONS[str(node.head)].wide(*[_wide(each, values) for each in node.operands])
