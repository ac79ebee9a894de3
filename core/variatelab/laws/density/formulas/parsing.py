"""From text to a tree of operations, or to a message that points at the mistake."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from variatelab.base.errors import Refusal
from variatelab.base.wording import printable, quoted
from variatelab.laws.density.formulas.operations import COMPARISONS, FUNCTIONS

LONGEST, DEEPEST = 500, 30
LETTERS = ("x", "y", "z")
NUMBERED = tuple(f"x{place}" for place in range(1, 11))
_CONSTANTS = {"pi": math.pi, "π": math.pi, "e": math.e}
_SPELLINGS = {"**": "^", "−": "-", "–": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">="}
_RAISED = {"²": 2.0, "³": 3.0}
_TOKEN = re.compile(
    r"(?P<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)|(?P<name>[A-Za-z_][A-Za-z0-9_]*|π)"
    r"|(?P<mark>\*\*|<=|>=|\S)"
)


class Node(NamedTuple):
    """An operation's name with its operands. A leaf is a number, or a variable's name."""

    head: str | float
    operands: tuple["Node", ...] = ()


class FormulaError(Refusal):
    """A formula cannot be read. `problem` says why, and `pointer` shows where."""

    def __init__(self, problem: str, pointer: str = "") -> None:
        super().__init__("\n".join(filter(None, [problem, pointer])))
        self.problem, self.pointer = problem, pointer


class _Token(NamedTuple):
    kind: str
    text: str
    place: int


def parse(text: str) -> Node:
    if len(text) > LONGEST:
        raise FormulaError(f"The formula has {len(text):,} characters, and the most is {LONGEST}.")
    if not text.strip():
        raise FormulaError("The formula is empty. Write one such as x^2 * exp(-x).")
    return _Parser(text).formula()


class _Parser:
    """Recursive descent: a method for each level of precedence, from the loosest down."""

    def __init__(self, text: str) -> None:
        found = _TOKEN.finditer(text)
        tokens = [_Token(m.lastgroup or "", _SPELLINGS.get(m[0], m[0]), m.start()) for m in found]
        self._waiting = [_Token("end", "", len(text.rstrip())), *reversed(tokens)]
        self._text, self._depth = text, 0

    def formula(self) -> Node:
        tree = self._sum()
        if self._next.kind != "end":
            raise self._unexpected()
        return tree

    @property
    def _next(self) -> _Token:
        return self._waiting[-1]

    def _take(self, *marks: str) -> str | None:
        return self._waiting.pop().text if self._next.text in marks else None

    def _comparison(self) -> Node:
        left = self._sum()
        if not (mark := self._take(*COMPARISONS)):
            return left
        start, right = self._next, self._sum()
        if not (second := self._take(*COMPARISONS)):
            return Node(mark, (left, right))
        # The middle is used twice, so nesting chains in it would double the work each time.
        if right.operands:
            raise self._error("only a variable can stand between two comparisons.", start)
        return Node("*", (Node(mark, (left, right)), Node(second, (right, self._sum()))))

    def _sum(self) -> Node:
        return self._chain(lambda: self._chain(self._signed, "*", "/"), "+", "-")

    def _chain(self, operand: Callable[[], Node], *marks: str) -> Node:
        tree = operand()
        while mark := self._take(*marks):
            tree = Node(mark, (tree, operand()))
        return tree

    def _signed(self) -> Node:
        """A power binds tighter than a sign before it, and from the right: -2^3^2 is -(2^9)."""
        if sign := self._take("-", "+"):
            with self._deeper():
                return Node("negative", (self._signed(),)) if sign == "-" else self._signed()
        base = self._atom()
        if raised := self._take(*_RAISED):
            return Node("^", (base, Node(_RAISED[raised])))
        if self._take("^"):
            with self._deeper():
                return Node("^", (base, self._signed()))
        return base

    def _atom(self) -> Node:
        token = self._next
        if token.text == "(":
            return self._bracketed(1, "a pair of brackets", self._comparison)[0]
        if token.kind not in ("number", "name"):
            hint = " Write |x| as abs(x)." if token.text == "|" else ""
            raise self._error(f'a number, a name or "(" should come here.{hint}', token)
        self._waiting.pop()
        if token.kind == "number":
            if math.isinf(value := float(token.text)):
                raise self._error("this number is too large: the limit is 1.8e308.", token)
            return Node(value)
        if token.text in FUNCTIONS:
            if self._next.text != "(":
                raise self._error(f"{token.text} needs brackets after it.", token)
            return Node(
                token.text, self._bracketed(FUNCTIONS[token.text].arity, token.text, self._sum)
            )
        if token.text in _CONSTANTS:
            return Node(_CONSTANTS[token.text])
        if token.text in LETTERS + NUMBERED:
            return Node(token.text)
        raise self._error(f"{quoted(token.text)} is not known. {self._instead(token.text)}", token)

    def _bracketed(self, wanted: int, owner: str, part: Callable[[], Node]) -> tuple[Node, ...]:
        opening = self._waiting.pop()
        with self._deeper():
            parts = [part()]
            while self._take(","):
                parts.append(part())
        if self._next.kind == "end":
            raise self._error("this bracket is never closed.", opening)
        if not self._take(")"):
            raise self._unexpected()
        if len(parts) != wanted:
            needs = "two values" if wanted == 2 else "one value, and the decimal mark is a point"
            raise self._error(f"{owner} takes {needs}.", opening)
        return tuple(parts)

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > DEEPEST:
            raise self._error(f"the formula is nested over {DEEPEST} deep.", self._next)
        yield
        self._depth -= 1

    def _instead(self, name: str) -> str:
        if self._next.text == ".":
            return "Write a function with no prefix, as in exp(x)."
        known = [*FUNCTIONS, *_CONSTANTS, *LETTERS]
        if name.lower() in known:
            return f"Did you mean {name.lower()}?"
        if self._next.text == "(":
            return f"The functions are {', '.join(FUNCTIONS)}."
        return "The variable is x (then y and z, or x1 to x10). Write a parameter as its number."

    def _unexpected(self) -> FormulaError:
        token = self._next
        if token.text in (*COMPARISONS, "and", "or", "&"):
            return self._error("each condition needs its own brackets: (x > 0) * (x < 1).", token)
        if token.kind != "mark" or token.text == "(":
            return self._error("an operator is missing before this. A product needs *.", token)
        problems = {")": "this bracket closes nothing.", ",": "the decimal mark is a point."}
        return self._error(problems.get(token.text, f"{quoted(token.text)} has no use."), token)

    def _error(self, problem: str, token: _Token) -> FormulaError:
        start = max(token.place - 40, 0)
        shown = printable(self._text[start : token.place + 30])
        pointer = f"{shown}\n{' ' * (token.place - start)}^"
        return FormulaError(f"At character {token.place + 1}: {problem}", pointer)
