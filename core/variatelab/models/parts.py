"""The parts of a set of inputs: each named value, and where the rows came from."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from variatelab.base.validation import Floats
from variatelab.laws.time.dependence import mean_variance
from variatelab.laws.time.levels import Arma
from variatelab.laws.time.process import Levels
from variatelab.models.univariate import Model, typed

ARRIVAL, GAP = "arrival", "gap"  # the column of a synthetic log, and the field of a record
RESERVED = (ARRIVAL, GAP, "arrivals", "shares")  # the last two are arguments of `replace`


@dataclass(frozen=True)
class Source:
    """The rows of the log that a set was fitted to, so that another log can be taken alike."""

    arrival: str
    case: str | None
    where: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Part:
    """One value of each entity. The first of its `models` is that of all classes together.

    `of_class` gives each class's place among the models. `unit` is None unless the value is known
    to be a time, and `settings` are those of its `Input`, with None for a bound that was lifted.
    """

    name: str
    unit: str | None
    settings: Mapping[str, Any]
    models: tuple[Model, ...]
    of_class: tuple[int, ...]
    is_replaced: bool = False

    @classmethod
    def of(
        cls,
        name: str,
        unit: str | None,
        settings: Mapping[str, Any],
        models: tuple[Model, ...],
        of_class: tuple[int, ...],
    ) -> Self:
        """Keep the settings as a model file can hold them."""
        plain = {key: np.asarray(value).tolist() for key, value in settings.items()}
        lifted = [key for key, value in plain.items() if value in (-math.inf, math.inf)]
        return cls(name, unit, plain | dict.fromkeys(lifted), models, of_class)

    @property
    def used(self) -> list[int]:
        """The places of the models that some class draws from."""
        return sorted(set(self.of_class))

    @property
    def integer(self) -> bool:
        return all(self.models[place].integer for place in self.used)

    def values(self, classes: np.ndarray, levels: Floats) -> NDArray[Any]:
        """Turn each entity's level into a value, by the model of its class."""
        values, places = np.empty(levels.size), np.array(self.of_class)[classes]
        for place in self.used:
            if (rows := np.flatnonzero(places == place)).size:
                values[rows] = self.models[place]._law.ppf(levels[rows])
        return typed(values, self.integer)

    def variants(self, count: int, order: Levels | None, rng: np.random.Generator) -> list[Self]:
        """Return plausible parts. Values that come in streaks say less than independent ones."""
        worth = 1 / max(mean_variance(order), 1) if isinstance(order, Arma) else 1
        columns = [
            model.plausible(count, rng=rng, size=max(round(worth * model._evidence.size), 2))
            if model._evidence and place in self.used
            else [model] * count
            for place, model in enumerate(self.models)
        ]
        return [replace(self, models=models) for models in zip(*columns, strict=True)]

    def for_all(self, model: Model) -> Self:
        return replace(self, models=(model,), of_class=(0,) * len(self.of_class), is_replaced=True)

    def for_class(self, code: int, model: Model) -> Self:
        places = (*self.of_class[:code], len(self.models), *self.of_class[code + 1 :])
        kept = sorted({0, *places})
        models = tuple((*self.models, model)[place] for place in kept)
        return replace(
            self, models=models, of_class=tuple(map(kept.index, places)), is_replaced=True
        )
