"""Another way to take or model an input's values, which the user may choose."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Offer:
    """A few words, and the arguments of `Input` that they stand for.

    The app draws it as a button or as an entry in a list, and the command prints its flags.
    """

    label: str
    settings: Mapping[str, Any] = field(hash=False)
