"""What a joint law must supply to stand behind a model."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from variatelab.checks import Floats


class JointLaw(ABC):
    """A way to draw points. It does no validation, and never changes once it is built."""

    arguments: tuple[Any, ...]  # of its constructor, which a model file stores

    @abstractmethod
    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        """Return a new array of shape (size, columns)."""
