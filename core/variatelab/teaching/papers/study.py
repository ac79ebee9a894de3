"""What a study is made of: one replication, how to sum many up, and what to expect of them."""

import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from variatelab.base.validation import Floats
from variatelab.teaching.papers.expectations import Expectation, Published
from variatelab.teaching.papers.summaries import Summary

TRUTH = "truth"


class Cell(NamedTuple):
    """A place in a study's table. `n` is None where the number of observations plays no part."""

    case: str
    n: int | None
    measure: str
    method: str


Figures = Mapping[str, float | tuple[float, ...]]  # by measure
Outcome = dict[Cell, float | tuple[float, ...]]


@dataclass(frozen=True)
class Replication:
    """One repeat of one setting, with random numbers that depend on nothing else."""

    setting: str
    n: int
    methods: tuple[str, ...]
    kernel: str
    seed: int
    number: int

    def rng(self, purpose: str) -> np.random.Generator:
        """Each purpose has its own stream, so leaving a method out moves no other's result."""
        name = zlib.crc32(f"{self.setting}/{purpose}".encode())
        key = name, self.n, self.number
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=key))

    def cell(self, measure: str, method: str, case: str | None = None) -> Cell:
        return Cell(case or self.setting, self.n, measure, method)

    def outcome(self, made: Mapping[str, Any], figures: Callable[[Any], Figures]) -> Outcome:
        """Return the cells for the same `figures` of what each method has `made`."""
        every = ((method, figures(made[method])) for method in self.methods)
        return {self.cell(m, method): x for method, each in every for m, x in each.items()}


@dataclass(frozen=True, kw_only=True)
class Study:
    """A published experiment. `replicate` runs it once, for one of `settings` and of `sizes`."""

    title: str
    paper: str
    place: str  # in the paper
    setup: str
    finding: str  # of the full-size run
    methods: Mapping[str, str]  # names, and their labels
    settings: tuple[str, ...]
    sizes: tuple[int, ...]
    size_range: tuple[int, int] | None = (20, 10_000)  # None if the data are given
    replications: int
    quick_replications: int
    replicate: Callable[[Replication], Outcome]
    expect: Callable[[Cell, Published], Expectation] | None = None  # None if nothing is printed
    summaries: Mapping[str, Summary] = field(default_factory=dict)  # by measure; else the mean
    exact: Callable[[], dict[Cell, float]] = dict  # the figures that need no simulation
    points: Callable[[Replication], dict[str, Floats]] | None = None  # for scatterplots
    axes: tuple[str, str] = ("x", "y")
    lead: str = ""  # the measure that shows the finding best, if it is not the first
    ideals: Mapping[str, float] = field(default_factory=dict)  # by measure, where there is one
    terms: str = ""  # what the methods' labels mean
    logarithmic: bool = False
    takes_kernel: bool = False
