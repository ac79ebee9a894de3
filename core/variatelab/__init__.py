"""Turn observed data into random variates.

Names load on first use, so that the command line can print its help without importing pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from variatelab.datasets import example
    from variatelab.errors import DataError, DataWarning
    from variatelab.model import Model
    from variatelab.reading.reader import read_table
    from variatelab.reading.table import Table
    from variatelab.selection.fitting import fit

__all__ = ["DataError", "DataWarning", "Model", "Table", "example", "fit", "read_table"]

_HOMES = {
    "DataError": "errors",
    "DataWarning": "errors",
    "Model": "model",
    "Table": "reading.table",
    "example": "datasets",
    "fit": "selection.fitting",
    "read_table": "reading.reader",
}

if not TYPE_CHECKING:  # or type checkers would accept any name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return __all__
