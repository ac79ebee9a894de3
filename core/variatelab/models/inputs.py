"""The object that users hold for all the inputs of a simulation."""

import itertools
import keyword
import re
import warnings
from collections import namedtuple
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from variatelab.base.errors import ArgumentError, DataWarning
from variatelab.base.memory import check_room
from variatelab.base.validation import Floats, Seed, as_floats, as_generator, as_size
from variatelab.base.wording import count, listing, quoted, quoted_names
from variatelab.laws.plausible import entities
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.time.entities import Entities
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.base import ModelBase
from variatelab.models.clock import WEEKDAYS
from variatelab.models.parts import ARRIVAL, GAP, Part, Source
from variatelab.models.pictures import plots
from variatelab.models.pictures.svg import Plot
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model

# Some entities: a day, their times from its beginning, their classes' codes, and each value.
Batch = tuple[int, Floats, np.ndarray, list[NDArray[Any]]]
_CHANGED = " Some parts were then replaced."


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class InputSet(ModelBase):
    """Arrivals, each with its class and its values. `fit_inputs` makes one.

    The arrivals, the classes and each value have their own random streams, so with one seed,
    replacing one value's model leaves all else as it was.

    Attributes
    ----------
    arrivals
        The `ArrivalModel`.
    by, classes
        The name of the column of classes, and their labels; or None and no labels.
    names
        Those of the values. `inputs[name]` is the `Model` of one over all classes, and
        `inputs[name, label]` is the one that a class draws from.

    Examples
    --------
    >>> from variatelab import example, fit_inputs
    >>> inputs = fit_inputs(example("help_desk"))
    >>> list(inputs.between("2026-06-01", "2026-06-08", rng=42))
    ['arrival', 'topic', 'service', 'patience']
    >>> next(inputs.stream(42))._fields
    ('gap', 'topic', 'service', 'patience')
    """

    kind = "inputs"

    _law: Entities
    arrivals: ArrivalModel
    by: str | None
    classes: tuple[Any, ...]
    _parts: tuple[Part, ...]
    _origin: Source

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(part.name for part in self._parts)

    @property
    def units(self) -> dict[str, str | None]:
        """Each value's unit of time, or None if the log does not show it to be a time."""
        return {part.name: part.unit for part in self._parts}

    @property
    def columns(self) -> tuple[str, ...]:
        """Those of a synthetic log."""
        return (ARRIVAL, *filter(None, [self.by]), *self.names)

    def __getitem__(self, key: str | tuple[str, Any]) -> Model:
        if not isinstance(key, tuple):
            return self._part(key).models[0]
        part = self._part(key[0])
        return part.models[part.of_class[self._code(key[1])]]

    def shares(self, *, by_time: bool = False) -> Any:
        """Return each class's share of all arrivals, or a table of those in each hour of a week."""
        self._need_classes()
        if not by_time:
            return pd.Series(self._overall_shares, pd.Index(self.classes, name=self.by))
        periods, clock = self._law.periods, self.arrivals.clock
        starts = [clock.in_words(period / periods) for period in range(periods)]
        index = pd.Index(starts, name="from")
        if not clock.cycle:
            index = pd.MultiIndex.from_product([WEEKDAYS, starts], names=["weekday", "from"])
        mix = np.resize(self._law.mix, (len(index), len(self.classes)))
        return pd.DataFrame(mix, index, pd.Index(self.classes, name=self.by))

    def replace(
        self,
        *,
        arrivals: ArrivalModel | None = None,
        shares: Mapping[Any, float] | None = None,
        **values: Model | SeriesModel | Mapping[Any, Model],
    ) -> Self:
        """Return a set with other arrivals, other shares at all hours, or other models of values.

        A value takes a `Model` for all classes, or a mapping from some classes to theirs. It then
        depends on the other values as it did. A `SeriesModel` also brings its own order.
        """
        if not isinstance(arrivals, ArrivalModel | None):
            raise ArgumentError("The arrivals must be a model that fit_arrivals has made.")
        if arrivals and arrivals.clock.cycle != self.arrivals.clock.cycle:
            raise ArgumentError("The new arrivals must have the same clock and cycle as the old.")
        law, parts, orders = self._law, list(self._parts), list(self._law.orders)
        for name, given in values.items():
            place = self._parts.index(self._part(name))
            parts[place] = self._replaced(parts[place], given)
            if isinstance(given, SeriesModel):
                orders[place] = given._law
        mix, periods = (law.mix, law.periods) if shares is None else (self._mix_of(shares), 1)
        return replace(
            self,
            _law=Entities(mix, periods, law.correlations, orders),
            arrivals=arrivals or self.arrivals,
            _parts=tuple(parts),
            description=self.description.removesuffix(_CHANGED) + _CHANGED,
        )

    def between(self, start: Any, end: Any, *, rng: Seed = None) -> pd.DataFrame:
        """Return a synthetic log from `start` up to `end`, with a row for each arrival."""
        first, last = self.arrivals._span(start, end)
        size = (last - first) * self.arrivals._law.a_day * len(self.columns)
        check_room(size, "values", "stream", "--from START --until END")
        return self._log(self._until(as_generator(rng), start, last), start)

    def sample(self, size: int, *, rng: Seed = None, start: Any = None) -> pd.DataFrame:
        """Return the first `size` rows from `start`, by default a Monday's midnight."""
        check_room(as_size(size) * len(self.columns), "values", "stream", f"-n {as_size(size)}")
        return self._log(self._first(as_generator(rng), start, as_size(size)), start)

    def stream(self, rng: Seed = None, start: Any = None, unit: str = "seconds") -> Iterator[Any]:
        """Return an endless iterator of named records: the `gap` before an arrival, and the rest.

        `unit` is that of the gaps, and each value keeps its own, as in `units`. A name that Python
        would not take gets underscores.
        """
        scale = self.arrivals._gap_scale(unit)
        if others := [
            f"{quoted(x)} in {own}" for x, own in self.units.items() if own not in (None, unit)
        ]:
            text = f"The gaps are in {unit}, but {listing(others)}. Convert them to one clock."
            warnings.warn(text, DataWarning, stacklevel=2)
        record: Any = namedtuple("Entity", self._fields)  # type: ignore[misc]
        for_gaps, batches = itertools.tee(self._batches(as_generator(rng), start))
        gaps = self.arrivals._gaps(self.arrivals._start(start), (each[:2] for each in for_gaps))
        columns = (
            [scale * before, *self._columns(batch)[1:]]
            for before, batch in zip(gaps, (each for each in batches if each[1].size), strict=True)
        )
        return itertools.chain.from_iterable(
            map(record._make, zip(*(column.tolist() for column in each), strict=True))
            for each in columns
        )

    @property
    def contains_observations(self) -> bool:
        """Whether any part, and so the model file, holds observations."""
        models = [self.arrivals, *(model for part in self._parts for model in part.models)]
        return self._law.holds_observations or any(each.contains_observations for each in models)

    @property
    def contains_order(self) -> bool:
        """Whether any part holds observations in their order."""
        return self._law.holds_order or self.arrivals.contains_order

    def __repr__(self) -> str:
        classes = f", {count(len(self.classes), 'class', 'classes')}" if self.by else ""
        return f"<InputSet of {self.arrivals!r}{classes}: {', '.join(self.names) or 'no values'}>"

    @property
    def _is_changed(self) -> bool:
        return self.description.endswith(_CHANGED)

    @property
    def _fields(self) -> list[str]:
        fields = [GAP]
        for name in self.columns[1:]:
            field = re.sub(r"\W+", "_", name).strip("_")
            if not field.isidentifier():
                field = f"value_{re.sub(r'[^0-9A-Za-z]+', '_', field)}"
            while keyword.iskeyword(field) or field in fields:
                field += "_"
            fields.append(field)
        return fields

    @property
    def _overall_shares(self) -> Floats:
        shares = self._arrivals_by_period() @ self._law.mix
        return np.asarray(shares / shares.sum())

    def _arrivals_by_period(self) -> Floats:
        """Return the mean arrivals of a week in each row of the mix."""
        rates, law = self.arrivals._law.rates, self._law
        shares = rates.repeat(law.periods, axis=1) / law.periods
        counts = shares.reshape(-1, len(law.mix), rates.shape[1]).sum(axis=(0, 2))
        return np.asarray(counts)

    def _part(self, name: str) -> Part:
        if name not in self.names:
            known = quoted_names(self.names, 20) or "none"
            raise ArgumentError(f"There is no value {quoted(str(name))}. The set has {known}.")
        return self._parts[self.names.index(name)]

    def _need_classes(self) -> None:
        if not self.by:
            raise ArgumentError("This set has no classes.")

    def _code(self, label: Any) -> int:
        self._need_classes()
        if label not in self.classes:
            known = ", ".join(map(repr, self.classes))
            raise ArgumentError(f"There is no class {label!r}. The classes are {known}.")
        return self.classes.index(label)

    def _replaced(self, part: Part, given: Any) -> Part:
        if isinstance(given, Model | SeriesModel):
            return part.for_all(given if isinstance(given, Model) else given.marginal)
        if not isinstance(given, Mapping) or not all(isinstance(x, Model) for x in given.values()):
            raise ArgumentError(
                f"{quoted(part.name)} takes a model of one variable, a series, or a mapping from "
                "classes to models."
            )
        for label, model in given.items():
            part = part.for_class(self._code(label), model)
        return part

    def _mix_of(self, shares: Mapping[Any, float]) -> Floats:
        given, mix = dict(shares), np.zeros((1, len(self.classes)))
        mix[0, list(map(self._code, given))] = as_floats("The shares", list(given.values()))
        if not (np.isfinite(mix).all() and mix.min() >= 0 and mix.any()):
            raise ArgumentError("The shares must be 0 or more, and not all 0.")
        return np.asarray(mix / mix.sum())

    def _batches(self, rng: np.random.Generator, start: Any) -> Iterator[Batch]:
        # The arrivals draw their seeds first, so they are those that their own model would give.
        run, wall = self.arrivals._run(rng, start), self.arrivals.clock.wall(start)
        run = itertools.chain([next(run)], run)
        mark = self._law.marking(self.names, int(rng.integers(2**63)))
        for day, times in run:
            classes, levels = mark(day, wall(day + times) - day if wall else times)
            pairs = zip(self._parts, levels, strict=True)
            yield day, times, classes, [part.values(classes, own) for part, own in pairs]

    def _until(self, rng: np.random.Generator, start: Any, last: float) -> Iterator[Batch]:
        for batch in self._batches(rng, start):
            day, times = batch[:2]
            within = int(np.searchsorted(times, last - day))
            yield _head(batch, within)
            if within < times.size or day >= last:
                return

    def _first(self, rng: np.random.Generator, start: Any, size: int) -> Iterator[Batch]:
        for batch in self._batches(rng, start):
            yield _head(batch, size)
            if (size := size - batch[1].size) <= 0:
                return

    def _columns(self, batch: Batch, spell: Callable[[str], Any] = str) -> list[NDArray[Any]]:
        """Return a batch as the columns of a log. `spell` rewrites labels of text."""
        day, times, classes, values = batch
        labels = np.array(self.classes)
        if labels.dtype.kind == "U":
            labels = np.array([spell(label) for label in self.classes], dtype=object)
        of_class = [labels[classes]] if self.by else []
        return [self.arrivals.clock.readings(day, times), *of_class, *values]

    def _log(self, batches: Iterator[Batch], start: Any) -> pd.DataFrame:
        def coded(batch: Batch) -> list[NDArray[Any]]:
            day, times, classes, values = batch
            return [self.arrivals.clock.readings(day, times), classes, *values]

        times, codes, *values = map(np.concatenate, zip(*map(coded, batches), strict=True))
        log: dict[str, Any] = {ARRIVAL: self.arrivals.clock.labelled(times, start)}
        if self.by:
            log[self.by] = pd.Categorical.from_codes(codes, pd.Index(self.classes))
        log |= dict(zip(self.names, values, strict=True))
        return pd.DataFrame(log)

    def _endless_blocks(self, rng: np.random.Generator) -> Iterator[NDArray[Any]]:
        for batch in self._batches(rng, None):
            yield np.column_stack([column.astype(object) for column in self._columns(batch)])

    def _variants(self, evidence: Evidence, count: int, rng: np.random.Generator) -> list[Self]:
        if evidence != self._evidence:
            raise ArgumentError("Each part of a set has its own size. Ask that part.")
        variants = [self._variant()] * count
        for source in self._sources():
            variants = self._varied(source, variants, rng)
        return variants

    def _sources(self) -> dict[str, int]:
        """Return the observations behind each part that has any, by the part's name."""
        assert self._evidence
        found = {}
        if behind_arrivals := self.arrivals._evidence:
            found["arrivals"] = behind_arrivals.observations
        if len(self.classes) > 1:
            found["shares"] = self._evidence.size
        for part in self._parts:
            behind = [part.models[place]._evidence for place in part.used]
            if sizes := [each.size for each in behind if each]:
                found[part.name] = sum(sizes)
        return found

    def _varied(self, source: str, sets: list[Self], rng: np.random.Generator) -> list[Self]:
        """Give each of these copies of the set a plausible variant of one part."""
        assert self._evidence
        if source == "arrivals":
            models = self.arrivals.plausible(len(sets), rng=rng)
            return [replace(each, arrivals=own) for each, own in zip(sets, models, strict=True)]
        if source == "shares":
            sizes = self._arrivals_by_period()
            sizes *= self._evidence.size / sizes.sum()
            return [replace(each, _law=entities.remixed(each._law, sizes, rng)) for each in sets]
        place = self.names.index(source)
        parts = self._parts[place].variants(len(sets), self._law.orders[place], rng)
        return [
            replace(each, _parts=(*each._parts[:place], part, *each._parts[place + 1 :]))
            for each, part in zip(sets, parts, strict=True)
        ]

    def _plots(self) -> list[Plot]:
        found = self.arrivals._plots()
        if self.by:
            found.append(plots.of_shares([*map(str, self.classes)], self._overall_shares, self.by))
        for part in self._parts:
            found.append(plots.of_law(part.models[0]._law, part.name))
            found[-1].caption += (
                " It is that of all classes together." if len(part.used) > 1 else ""
            )
        return found

    def _fault(self) -> str | None:
        models = [self.arrivals, *(model for part in self._parts for model in part.models)]
        return next(filter(None, (model._fault() for model in models)), None)


def _head(batch: Batch, size: int) -> Batch:
    day, times, classes, values = batch
    return day, times[:size], classes[:size], [each[:size] for each in values]
