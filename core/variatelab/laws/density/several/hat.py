"""What both kinds of hat offer, and rejection under either."""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from variatelab.base.errors import DensityError
from variatelab.base.validation import Floats
from variatelab.laws.density.several.frame import Frame

_PILOT, _MOST_AT_ONCE = 40_000, 8192
_ROUNDING, _NEGLIGIBLE = 1e-4, -30.0  # in the log of the density
_LEAST_ACCEPTED = 0.002  # a million variates would otherwise take many minutes
NO_HAT = (
    "No hat of finite volume was found. The density may not be integrable, or it may end abruptly "
    "where it is still high. Give bounds that hold it."
)


class JointHat(ABC):
    """Tangent planes above the log of a density of several variables."""

    _frame: Frame
    _volumes: Floats  # of its pieces, in the frame's units

    @abstractmethod
    def _candidates(self, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return points under the hat, and the log of its height at each, in the frame's units."""

    @property
    def pieces(self) -> int:
        """How many polygons or cones it has."""
        return self._volumes.size

    @property
    def volume(self) -> float:
        """The volume under it, in the density's own units."""
        log = math.log(self._volumes.sum()) + np.linalg.slogdet(self._frame.axes)[1]
        with np.errstate(over="ignore"):
            return float(np.exp(log + self._frame.top))

    @cached_property
    def acceptance(self) -> float:
        """The share of candidates that are accepted, estimated from 40,000 of them."""
        rng = np.random.default_rng(0)
        return float(np.mean([self._tried(_PILOT // 5, rng)[1].mean() for _ in range(5)]))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.pieces:,}, with {self.acceptance:.1%} accepted>"

    def _check(self) -> None:
        if self.acceptance < _LEAST_ACCEPTED:
            raise DensityError(
                f"Under {_LEAST_ACCEPTED:.1%} of candidates would be accepted. The density may be "
                "confined to a small part of its bounds; narrow them."
            )

    def _draw(self, size: int, rng: np.random.Generator) -> Floats:
        found, wanted = [], size
        while wanted > 0:
            # A few more than should be needed, so that one round is usually enough.
            tries = min(int(1.05 * wanted / self.acceptance) + 8, _MOST_AT_ONCE)
            z, chances = self._tried(tries, rng)
            found.append(z[rng.random(tries) < chances])
            wanted -= len(found[-1])
        return self._frame.to_x(np.concatenate(found)[:size])

    def _tried(self, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return candidates, with the chance that each is accepted."""
        z, hat = self._candidates(size, rng)
        log = self._frame.log(z)
        if (above := (log - hat > _ROUNDING) & (log > _NEGLIGIBLE)).any():
            raise self._frame.not_concave(z[above][0])
        return z, np.exp(np.minimum(log - hat, 0))
