"""The table of records, by the class of law that each one stores."""

from collections.abc import Callable
from typing import Any

from variatelab.models.storage import records as r

LAWS: dict[type, Any] = {}
BOUNDS = {"lower": r.LOWER, "upper": r.UPPER}
ALL_BOUNDS = {"lower": r.LOWERS, "upper": r.UPPERS}
# Pydantic looks there for "LAW", "JOINT" and "HULL", once all the laws are known.
_NAMESPACE = "variatelab.models.storage.versions"


def declare(
    label: str, law: type, agrees: Callable[[Any], object] | None, /, **entries: Any
) -> None:
    LAWS[law] = r.record(law, agrees, __module__=_NAMESPACE, type=label, **entries)
