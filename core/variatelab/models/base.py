"""What every kind of model has in common."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from variatelab.base.blocks import head
from variatelab.base.errors import ArgumentError
from variatelab.base.files import replacing
from variatelab.base.notes import Note
from variatelab.base.validation import Seed, as_generator, as_size, as_whole
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.law import Law
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.time.process import Process
from variatelab.models.pictures.svg import Plot

MOST_PLAUSIBLE = 10_000  # models, of up to some tens of kilobytes each
_MOST_OBSERVED = 10**15


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ModelBase(ABC):
    """A law, the words that describe it, and one endless run of variates for each seed.

    A model never changes. One whose variates depend on the earlier ones keeps that state in the
    generator that `_endless_blocks` returns, so `sample`, `blocks` and `stream` give one
    unbroken run, and two runs never disturb each other.
    """

    kind: ClassVar[str]  # its name in a model file

    _law: Law | JointLaw | Process
    method: str
    label: str = ""  # of the method, in plain words; empty if the description says it all
    description: str
    notes: tuple[Note, ...] = ()
    _bandwidth: float | None = None
    _evidence: Evidence | None = None  # None if it rests on no observations, or does not say

    @abstractmethod
    def _endless_blocks(self, rng: np.random.Generator) -> Iterator[NDArray[Any]]:
        """Yield finished variates, in blocks whose sizes never depend on how many are wanted."""

    @abstractmethod
    def _fault(self) -> str | None:
        """Try out a model from an edited file, and say what is wrong with it, if anything is."""

    @abstractmethod
    def _variants(self, evidence: Evidence, count: int, rng: np.random.Generator) -> list[Self]:
        """Return the models of `plausible`."""

    @abstractmethod
    def _plots(self) -> list[Plot]:
        """Return pictures of the model by itself."""

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from variatelab.models.pictures.notebook import as_html  # Jinja is slow to import

        return as_html(self.introduction(), self._plots(), self.notes)

    def plausible(self, count: int, *, rng: Seed = None, size: int | None = None) -> list[Self]:
        """Return `count` models that the same data could as well have come from.

        The spread of any figure over them shows how sure that figure is. `size` takes the place
        of the number of observations, or of days for arrivals, to ask what more data would do.
        """
        count = as_whole("The number of plausible models", count, 1, MOST_PLAUSIBLE)
        evidence = self._evidence
        if size is not None:
            size = as_whole("size", size, 2, _MOST_OBSERVED)
            evidence = replace(evidence, size=size) if evidence else Evidence(size)
        if evidence is None:
            raise ArgumentError(
                "This model does not say how many observations it rests on: it comes from a "
                "formula, estimates, shares, a steady-state run or an older model file. Give the "
                "number as size."
            )
        return self._variants(evidence, count, as_generator(rng))

    def _variant(self, **changes: Any) -> Self:
        description = f"A plausible variant of this model: {self.description}"
        return replace(self, **{"description": description, **changes})

    def blocks(self, size: int, *, rng: Seed = None) -> Iterator[NDArray[Any]]:
        """Yield the variates of `sample` as arrays, a block at a time, in constant memory."""
        return head(self._endless_blocks(as_generator(rng)), as_size(size))

    @property
    def bandwidth(self) -> float:
        """A kernel model's b, before any variance correction. A joint one's is in deviations."""
        if self._bandwidth is None:
            raise AttributeError(f"Only kernel models have a bandwidth; this is {self.method!r}.")
        return self._bandwidth

    @property
    def envelope(self) -> Any:
        """The hat of a model that draws from a density by rejection."""
        if (found := getattr(self._law, "envelope", None)) is None:
            raise AttributeError(f"Only rejection has an envelope; this is {self.method!r}.")
        return found

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a JSON file that `load` opens. A failure leaves any old file as it was."""
        from variatelab.models.storage.model_file import to_bytes  # slow: pydantic and every law

        content = to_bytes(self)
        with replacing(Path(path)) as stream:
            stream.write(content)

    @property
    def contains_observations(self) -> bool:
        """Whether the model, and so its file, holds the observations that it was made from."""
        return self._law.holds_observations

    def introduction(self, emphasis: str = "") -> str:
        """Return the description, led by the label between marks of `emphasis`."""
        if not self.label:
            return self.description
        marked = f"{emphasis}{self.label}{emphasis}"
        if self.description.startswith(self.label):  # as a family's does
            return marked + self.description.removeprefix(self.label)
        return f"{marked}: {self.description}"
