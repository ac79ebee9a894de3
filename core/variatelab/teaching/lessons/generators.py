"""The sources of uniform numbers that the lessons offer."""

import operator
from dataclasses import dataclass

import numpy as np

from variatelab.base.validation import Floats
from variatelab.randomness.congruential import LinearCongruential
from variatelab.teaching.lessons.typed import whole_number

PARAMETERS = ("seed", "a", "c", "m")
OWN = "own"


@dataclass(frozen=True)
class Preset:
    """A generator's seed, a, c and m as they would be typed. PCG64 has only a seed."""

    label: str
    about: str
    typed: tuple[str, ...]


PRESETS = {
    "textbook": Preset(
        "The textbook's", "Small enough to work by hand.", ("27", "17", "43", "87653")
    ),
    "tiny": Preset("A tiny one", "Its whole cycle can be seen.", ("7", "5", "3", "16")),
    "randu": Preset("RANDU", "IBM's generator of the 1960s.", ("1", "65539", "0", "2^31")),
    "minstd": Preset(
        "The minimal standard", "From Park and Miller (1988).", ("1", "16807", "0", "2^31-1")
    ),
    "pcg64": Preset("numpy's PCG64", "What this app uses for your variates.", ("42",)),
    OWN: Preset("My own", "Type the constants from your exercise.", ("27", "17", "43", "100")),
}


@dataclass(frozen=True)
class Pcg64:
    seed: int

    def uniforms(self, size: int) -> Floats:
        return np.random.default_rng(self.seed).random(size)


def generator_from(typed: tuple[str, ...]) -> LinearCongruential | Pcg64:
    values = {name: whole_number(text, name) for name, text in zip(PARAMETERS, typed, strict=False)}
    return Pcg64(**values) if len(values) == 1 else LinearCongruential(**values)


def creeping(size: int, seed: int) -> Floats:
    """Return numbers that are each exactly uniform, though each is a short step from the last."""
    steps = np.random.default_rng(seed).random(size)
    steps[1:] *= 0.4
    return np.asarray(np.cumsum(steps) % 1)


def planes_used(generator: LinearCongruential, normal: tuple[int, int, int], size: int) -> int:
    """Count the planes with this normal that the triples of the first `size` numbers lie on."""
    x = generator.integers(size)
    return len({sum(map(operator.mul, normal, x[i : i + 3])) for i in range(size - 2)})


def projected(points: Floats, normal: tuple[int, int, int], degrees: float) -> Floats:
    """Return a flat view of points in the unit cube. At 0 degrees, planes show edge on."""
    across = np.array(normal, dtype=float) / np.linalg.norm(np.array(normal, dtype=float))
    # Any direction will do for up, if it is along none of the cube's edges.
    up = np.array([0.25, 0.35, 0.9])
    up -= (up @ across) * across
    up /= np.linalg.norm(up)
    angle = np.radians(degrees)
    turned = np.cos(angle) * across + np.sin(angle) * np.cross(up, across)
    return np.asarray((points - 0.5) @ np.column_stack([turned, up]))
