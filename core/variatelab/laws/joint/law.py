"""What a joint law must supply to stand behind a model."""

from abc import ABC, abstractmethod

import numpy as np

from variatelab.base.blocks import BLOCK
from variatelab.base.validation import Floats


class JointLaw(ABC):
    """A way to draw points. As a `Law` does, it keeps its arguments and never changes."""

    holds_observations = True  # the safe answer, for a law that does not say
    block = 2 * BLOCK  # how many points it is best at drawing at once

    @abstractmethod
    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        """Return a new array of shape (size, columns)."""
