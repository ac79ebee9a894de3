"""A printed figure, and how near to it ours should be."""

import math
from typing import NamedTuple


class Published(NamedTuple):
    value: float
    se: float = math.nan


class Expectation(NamedTuple):
    """The range in which a full-size result agrees. Without one, it cannot be checked."""

    low: float = math.nan
    high: float = math.nan
    reason: str = ""
    reproduces: bool = True

    def known_to_differ(self, reason: str) -> "Expectation":
        return self._replace(reason=reason, reproduces=False)


def within(centre: float, margin: float) -> Expectation:
    return Expectation(centre - margin, centre + margin)


def unchecked(reason: str) -> Expectation:
    return Expectation(reason=reason)
