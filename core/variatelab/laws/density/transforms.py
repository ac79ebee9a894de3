"""The two transformations T, and the curves that straight lines become under their inverses.

A line has the height y at its own point and the slope b. t is the distance from that point.
"""

from abc import ABC, abstractmethod

import numpy as np

from variatelab.base.validation import Floats

_FLAT = 1e-200  # stands in for a slope of 0


class Transform(ABC):
    c: float
    label: str

    @abstractmethod
    def of_log(self, log: Floats) -> Floats:
        """Return T(f) from ln f."""

    @abstractmethod
    def to_log(self, y: Floats) -> Floats:
        """Return ln f from T(f)."""

    @abstractmethod
    def slope(self, y: Floats, log_slope: Floats) -> Floats:
        """Return the slope of T(f) from its height and the slope of ln f."""

    @abstractmethod
    def area(self, y: Floats, b: Floats, t: Floats) -> Floats:
        """Return the signed area from 0 to t, which is infinite if the line makes no hat."""

    @abstractmethod
    def constants(self, y: Floats, b: Floats, stretch: Floats) -> tuple[Floats, Floats]:
        """Return what `offset` needs, for areas that are given in units of `stretch`."""

    @abstractmethod
    def offset(self, area: Floats, first: Floats, second: Floats) -> Floats:
        """Return the t of each signed area. It may overwrite its arguments."""


class _Logarithm(Transform):
    c, label = 0.0, "ln f"

    def of_log(self, log: Floats) -> Floats:
        return log

    def to_log(self, y: Floats) -> Floats:
        return y

    def slope(self, y: Floats, log_slope: Floats) -> Floats:
        return log_slope

    def area(self, y: Floats, b: Floats, t: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(np.exp(y) * np.where(b == 0, t, np.expm1(b * t) / b))

    def constants(self, y: Floats, b: Floats, stretch: Floats) -> tuple[Floats, Floats]:
        slope = np.where(b == 0, _FLAT, b)
        return slope * stretch * np.exp(-y), slope

    def offset(self, area: Floats, first: Floats, second: Floats) -> Floats:
        area *= first
        np.log1p(area, out=area)
        area /= second
        return area


class _InverseRoot(Transform):
    c, label = -0.5, "−1/√f"

    def of_log(self, log: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(-np.exp(-log / 2))

    def to_log(self, y: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(-2 * np.log(np.maximum(-y, 0)))

    def slope(self, y: Floats, log_slope: Floats) -> Floats:
        return -y * log_slope / 2

    def area(self, y: Floats, b: Floats, t: Floats) -> Floats:
        with np.errstate(all="ignore"):
            end = y + np.where(b == 0, 0, b * t)
            area = np.where(np.isinf(end), 1 / (y * b), t / (y * end))
        return np.where((end < 0) & (y < 0), area, np.copysign(np.inf, t))

    def constants(self, y: Floats, b: Floats, stretch: Floats) -> tuple[Floats, Floats]:
        return 1 / (stretch * y**2), b / y

    def offset(self, area: Floats, first: Floats, second: Floats) -> Floats:
        second *= area
        first -= second
        area /= first
        return area


TRANSFORMS: dict[float, Transform] = {each.c: each for each in (_InverseRoot(), _Logarithm())}
