"""Writing a program: its entry points, the routines that it needs, and its data."""

import math
import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import jinja2
import numpy as np

from variatelab.exporting.digits import literal
from variatelab.exporting.programs.calls import Call, Expression
from variatelab.exporting.programs.expressions import IN_PYTHON, IN_R, Spelling, heads

_FOLDER = Path(__file__).parent
_WIDTH = 88  # of a line, before it is indented
_MODULES = ("collections", "itertools", "math", "statistics")
_COMMENTS = re.compile(r'""".*?"""|#[^\n]*', re.DOTALL)
_DEFINED = re.compile(r"^(?:def )?(\w+)(?:\(| <- )", re.MULTILINE)
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(_FOLDER / "entries"),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


class Language(ABC):
    """Its routines are in `routines/*.EXTENSION.txt`, with two empty lines between them."""

    extension: ClassVar[str]
    indent: ClassVar[str]
    assigns: ClassVar[str]
    equals: ClassVar[str]  # between an argument's name and its value
    constants: ClassVar[Mapping[str, str]]  # for None, the flags and infinity
    spelling: ClassVar[Spelling]
    usage: ClassVar[Mapping[str, str]]  # for each kind of model

    def program(self, entries: str, data: Mapping[str, Any]) -> str:
        """Join the code that users call, the routines that it needs, and the data by name."""
        tables = [f"{name} {self.assigns} {self.value(value)}" for name, value in data.items()]
        needed = self._needed(_names_in(entries) | self._routines_in(list(data.values())))
        ending = "# The model's data.\n" + "\n".join(tables)
        return "\n\n\n".join([entries.strip(), *needed, ending]) + "\n"

    def entries(self, kind: str, **facts: Any) -> str:
        """Return the functions that users call, for a kind of model."""
        return _TEMPLATES.get_template(f"{kind}.{self.extension}.jinja").render(facts)

    def value(self, value: Any) -> str:
        """Write data. Users' text is escaped, so it can only ever be text."""
        if isinstance(value, Call):
            named = (f"{k}{self.equals}{self.value(v)}" for k, v in value.arguments.items())
            if not value.arguments:
                return value.routine
            return self._enclosed("partial(", [value.routine, *named], ")")
        if isinstance(value, Expression):
            return self.spelling.function(value)
        if isinstance(value, np.ndarray):
            return self._array(value)
        if isinstance(value, list | tuple):
            return self._list([self.value(each) for each in value])
        if isinstance(value, str):
            return self._text(value)
        if value is None or isinstance(value, bool | np.bool_):
            return self.constants[str(value)]
        if isinstance(value, int | np.integer):
            return str(value)
        if math.isinf(value):
            return ("-" if value < 0 else "") + self.constants["inf"]
        return literal(value)

    @abstractmethod
    def _array(self, values: np.ndarray) -> str:
        """Write a vector, or a matrix row by row."""

    @abstractmethod
    def _list(self, items: Sequence[str]) -> str: ...

    @abstractmethod
    def _text(self, text: str) -> str: ...

    def _numbers(self, values: np.ndarray) -> str:
        """Write a vector's items over as many lines as they need."""
        line = ", ".join(map(self.value, values.tolist()))
        if len(line) <= _WIDTH:
            return line
        return re.sub(rf"(.{{1,{_WIDTH}}})(?: |$)", r"\1\n", line).rstrip()

    def _enclosed(self, opening: str, items: Sequence[str], closing: str) -> str:
        line = ", ".join(items)
        if len(line) <= _WIDTH - len(opening) and "\n" not in line:
            return f"{opening}{line}{closing}"
        lines = textwrap.indent(",\n".join(items), self.indent)
        return f"{opening}\n{lines}\n{closing}"

    @cached_property
    def _routines(self) -> dict[str, str]:
        files = sorted((_FOLDER / "routines").glob(f"*.{self.extension}.txt"))
        texts = (text for file in files for text in file.read_text("utf-8").split("\n\n\n"))
        return {_DEFINED.findall(text)[0]: text for text in texts}

    def _routines_in(self, value: Any) -> set[str]:
        if isinstance(value, Call):
            return {"partial", value.routine} | self._routines_in(list(value.arguments.values()))
        if isinstance(value, Expression):
            return heads(value.tree)
        if isinstance(value, list | tuple):
            return set().union(*map(self._routines_in, value))
        return set()

    def _needed(self, names: set[str]) -> list[str]:
        """Return these routines and those that they call, in the order of their files."""
        while True:
            texts = [text.strip() for name, text in self._routines.items() if name in names]
            if (called := _names_in("\n".join(texts))) <= names:
                return texts
            names = names | called


def _names_in(code: str) -> set[str]:
    """Return the names that the code calls, other than methods."""
    return set(re.findall(r"(?<![\w.])(\w+)\(", _COMMENTS.sub("", code)))


class Python(Language):
    extension, indent, assigns, equals = "py", "    ", "=", "="
    constants: ClassVar = {"None": "None", "True": "True", "False": "False", "inf": "np.inf"}
    spelling = IN_PYTHON
    usage: ClassVar = {
        "joint": "Call sample(1000, rng=42), or take next() of stream(42). It needs only numpy.",
        "series": "Call sample(1000, rng=42), or take next() of stream(42). It needs only numpy.",
        "arrivals": "Call between(start, end, rng=42) for times, or for SimPy take next() of "
        "stream(42) for gaps. It needs only numpy.",
    }

    def program(self, entries: str, data: Mapping[str, Any]) -> str:
        """The entries need no imports: those that they use are added."""
        body = super().program(entries, data)
        code = _COMMENTS.sub("", body.partition("\n# The model's data.\n")[0])
        imports = [f"import {name}\n" for name in _MODULES if f"{name}." in code]
        imports.append("from functools import partial\n")
        return f"{''.join(imports)}\nimport numpy as np\n\n\n{body}"

    def _array(self, values: np.ndarray) -> str:
        rows = [self._numbers(values)] if values.ndim == 1 else list(map(self._row, values))
        return self._enclosed("np.array([", rows, "], float)" if values.dtype.kind == "f" else "])")

    def _row(self, values: np.ndarray) -> str:
        return "[" + self._numbers(values).replace("\n", "\n ") + "]"

    def _list(self, items: Sequence[str]) -> str:
        return self._enclosed("[", items, "]")

    def _text(self, text: str) -> str:
        return repr(str(text))


class BaseR(Language):
    extension, indent, assigns, equals = "R", "  ", "<-", " = "
    constants: ClassVar = {"None": "NULL", "True": "TRUE", "False": "FALSE", "inf": "Inf"}
    spelling = IN_R
    usage: ClassVar = {
        "joint": "Call set.seed(42), then variates(1000) for a data frame. It needs no package.",
        "series": "Call set.seed(42), then variates(1000). It needs no package.",
        "arrivals": "Call set.seed(42), then between(start, end) for times, or stream() for a "
        "function that gives gaps. It needs no package.",
    }

    def _array(self, values: np.ndarray) -> str:
        if values.ndim == 1:
            return self._enclosed("c(", [self._numbers(values)], ")")
        shape = f"), ncol = {values.shape[1]}, byrow = TRUE)"
        return self._enclosed("matrix(c(", list(map(self._numbers, values)), shape)

    def _list(self, items: Sequence[str]) -> str:
        return self._enclosed("list(", items, ")")

    def _text(self, text: str) -> str:
        """Escapes read the same in any locale. R's strings cannot hold a NUL or half a pair."""
        holdable = re.sub("[\0\ud800-\udfff]", "\ufffd", text)
        escaped = re.sub(r'[^ -~]|["\\]', lambda found: rf"\U{{{ord(found[0]):x}}}", holdable)
        return f'"{escaped}"'


LANGUAGES: dict[str, Language] = {"python": Python(), "r": BaseR()}
