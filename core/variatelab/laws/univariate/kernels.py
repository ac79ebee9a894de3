"""The five kernels: the noise that a kernel method adds to an observation."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from scipy import special

from variatelab.base.validation import Floats


@dataclass(frozen=True)
class Kernel:
    """A symmetric noise law, in units of the bandwidth."""

    name: str
    label: str
    variance: float
    alpha: float  # scales a bandwidth so that all kernels smooth alike (Hörmann and Bayar 2000)
    draw: Callable[[np.random.Generator, int], Floats]
    heavy: bool = field(default=False, kw_only=True)  # whether its tail falls only as a power

    def __reduce__(self) -> tuple[Any, ...]:
        # Its functions cannot be pickled, and models must reach worker processes.
        return _named, (self.name,)


@dataclass(frozen=True)
class CompactKernel(Kernel):
    """A kernel whose density is a polynomial from -1 to 1, and 0 outside."""

    density: Polynomial
    reach: int = 1

    def cdf(self, w: Floats) -> Floats:
        return np.asarray(self.density.integ(lbnd=-1)(w.clip(-1, 1)))


@dataclass(frozen=True)
class SmoothKernel(Kernel):
    """A kernel on the whole line, with under 1e-12 of its probability beyond `reach`."""

    cdf: Callable[[Floats], Floats]
    pdf: Callable[[Floats], Floats]
    reach: int


_ALL: list[CompactKernel | SmoothKernel] = [
    SmoothKernel(
        "gaussian",
        "Gaussian",
        variance=1.0,
        alpha=0.776,
        draw=lambda rng, size: rng.standard_normal(size),
        cdf=special.ndtr,
        pdf=lambda w: np.exp(-(w**2) / 2) / math.sqrt(2 * math.pi),
        reach=10,
    ),
    CompactKernel(
        "rectangular",
        "Rectangular",
        variance=1 / 3,
        alpha=1.351,
        draw=lambda rng, size: rng.uniform(-1, 1, size),
        density=Polynomial([0.5]),
    ),
    CompactKernel(
        "epanechnikov",
        "Epanechnikov",
        variance=1 / 5,
        alpha=1.719,
        draw=lambda rng, size: 2 * np.sin(np.arcsin(rng.uniform(-1, 1, size)) / 3),
        density=Polynomial([0.75, 0, -0.75]),
    ),
    SmoothKernel(
        "logistic",
        "Logistic",
        variance=math.pi**2 / 3,
        alpha=0.434,
        draw=lambda rng, size: rng.logistic(size=size),
        cdf=special.expit,
        pdf=lambda w: special.expit(w) * special.expit(-w),
        reach=36,
    ),
    SmoothKernel(
        "student",
        "Student's t (3 df)",
        variance=3.0,
        alpha=0.480,
        draw=lambda rng, size: rng.standard_t(3, size),
        cdf=lambda w: special.stdtr(3, w),
        pdf=lambda w: 6 * math.sqrt(3) / (math.pi * (3 + w**2) ** 2),
        reach=3 * 2**13,
        heavy=True,
    ),
]
KERNELS = {kernel.name: kernel for kernel in _ALL}


def _named(name: str) -> Kernel:
    return KERNELS[name]
