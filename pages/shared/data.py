"""From the visitor's choices to the table and the values that every page works on."""

import hashlib
import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import streamlit as st
from pandas.util import hash_pandas_object

import variatelab as vl
from pages.shared import link, state
from pages.shared.choices import ColumnChoices, FileChoices, HeaderChoices, RowChoices
from variatelab.analysis import subjects as shapes
from variatelab.analysis.findings.observed import SETTLED_BY, Observed
from variatelab.base.validation import Floats
from variatelab.data.conditions import suggested
from variatelab.data.examples import EXAMPLES, example_bytes
from variatelab.data.offer import Offer
from variatelab.data.roles import Role
from variatelab.data.selection import Selection
from variatelab.exporting.report import recipe
from variatelab.fitting.univariate.problem import inferred_lower, looks_like_counts

FIRST_EXAMPLE = "service_times"
# These settings are in the unit of the values, and were chosen on seeing one set of rows.
_AMOUNTS = {"lower", "upper", "step", "censored_from"}


class _Outcome:
    def __init__(self) -> None:
        self.gave_values = False


@dataclass(frozen=True, eq=False)
class Source:
    """An upload, a paste or an example. The choices about it live, and end, with it."""

    name: str
    content: bytes
    example: str | None = None  # its key, if it is one
    store: state.Store = field(default_factory=state.Store)

    @classmethod
    def of_example(cls, name: str) -> Self:
        return cls(EXAMPLES[name].title, example_bytes(name), name)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def choices(self) -> FileChoices:
        return self.store.of(FileChoices)

    @property
    def conditions(self) -> state.Choice[list[str]]:
        return self.store.of(HeaderChoices, about=tuple(self.table().log.names)).conditions

    @property
    def table_key(self) -> Hashable:
        return self.digest, *self.choices.keywords.values()

    def table(self) -> vl.Table:
        def read() -> vl.Table:
            with st.spinner("Reading the file…"):
                return vl.read_table(self.content, **self.choices.keywords)

        table = state.remember(f"table {self.example}", self.table_key, read)
        self.store.of(_Outcome).gave_values |= bool(table.measurements)
        return table

    @property
    def gave_values(self) -> bool:
        """Whether any reading of it has found something to model."""
        return self.store.of(_Outcome).gave_values

    def described(self) -> recipe.Source:
        """Return what a report says of the file."""
        name = f"{self.example}.csv" if self.example else self.name
        return recipe.Source(name, self.digest, self.choices.keywords, self.example)

    def column_key(self, name: str) -> Hashable:
        """Identify a column by its content, so that another reading of the rest keeps it."""
        table = self.table()
        digests: dict[str, str] = state.remember(f"digests {self.example}", self.table_key, dict)
        if name not in digests:
            hashes = hash_pandas_object(table.frame[name], index=False).to_numpy()
            digests[name] = hashlib.sha256(hashes.tobytes()).hexdigest()
        return name, digests[name], self.choices.unit.value if table.is_timestamp(name) else None


class Files:
    """What the visitor has brought, and which data are in use."""

    def __init__(self) -> None:
        self.in_use = Source.of_example(FIRST_EXAMPLE)
        self.own: Source | None = None  # kept while an example is tried
        self.earlier: Source | None = None  # kept so that a mistaken upload loses no work
        self.saved_model: Source | None = None
        # A reload starts a new visit, and only the address remembers that there were data.
        self.lost = link.has(link.UPLOADED)

    def use(self, source: Source) -> None:
        self.in_use, self.lost = source, False
        if source.example is None and source is not self.own:
            if self.own is not None and self.own.gave_values:
                self.earlier = self.own
            elif source is self.earlier:
                self.earlier = None
            self.own = source
        link.mark_uploaded(source.example is None)
        state.forget_results()

    def remove(self, source: Source) -> None:
        """Forget one of the visitor's files. If it was in use, turn to the other, or an example."""
        if source is self.own:
            self.own = self.earlier
        self.earlier = None
        if source is self.in_use:
            self.use(self.own or Source.of_example(FIRST_EXAMPLE))
        else:
            state.forget_results()


@dataclass(frozen=True, eq=False)
class Sample(Observed):
    """The chosen values, where they are from, and the choices about them."""

    key: Hashable
    source: Source
    of_column: ColumnChoices
    of_rows: RowChoices

    @property
    def findings(self) -> list[vl.Finding]:
        """The findings, less those about a bound that the visitor has typed since."""
        choices, is_settled = self.of_column, {"step": False}
        is_settled["upper"] = choices.upper.value is not None
        is_settled["lower"] = limits(self).lower_argument(choices) is not None
        found = super().findings
        return [f for f in found if not (f.kind in SETTLED_BY and is_settled[SETTLED_BY[f.kind]])]


@dataclass(frozen=True)
class Limits:
    """The lower bound and the whole-number switch that the library would infer."""

    lower: float | None
    integer: bool

    @classmethod
    def of(cls, values: Floats, *, whole: bool = False) -> Self:
        lower = inferred_lower(values.min(keepdims=True))
        return cls(lower if math.isfinite(lower) else None, whole or looks_like_counts(values))

    def suggest(self, choices: ColumnChoices) -> None:
        choices.lower.suggest(self.lower)
        choices.integer.suggest(self.integer)

    def lower_argument(self, choices: ColumnChoices) -> float | None:
        """Return the lower bound as the library takes it, where None means the inferred one."""
        if choices.lower.value == self.lower:
            return None
        return -math.inf if choices.lower.value is None else choices.lower.value

    def integer_argument(self, choices: ColumnChoices, method: str) -> bool | None:
        """The same for the switch. Only the recommended method infers it, and then says why."""
        inferred = self.integer and method == "auto"
        return None if choices.integer.value == inferred else choices.integer.value


def files() -> Files:
    return state.of_visit(Files)


def source() -> Source:
    return files().in_use


def subjects() -> dict[str, Selection]:
    current = source()
    return state.remember("subjects", current.table_key, lambda: shapes.subjects(current.table()))


def subject() -> Selection:
    """Return what the visitor chose to model, unless another reading has taken its columns away."""
    table, chosen = source().table(), source().choices.subject.value
    if chosen is not None and set(chosen.columns(table)) <= set(table.log.names):
        is_usable = chosen.counts or chosen.column is None or chosen.column in table.measurements
        if is_usable:
            return chosen
    return next(iter(subjects().values()))


def ready_conditions() -> list[str]:
    current = source()
    return state.remember("conditions", current.table_key, lambda: suggested(current.table()))


def where(of: Source) -> list[str]:
    return list(of.conditions.value)


def sample() -> Sample:
    current, chosen = source(), subject()
    table, choices, rows = current.table(), current.choices, where(current)
    is_daily = chosen.start is None and table.role(str(chosen.column)) == Role.DATES
    choices.unit.suggest("days" if is_daily else "minutes")
    unit = choices.unit.value if chosen.has_unit(table) else "seconds"
    about = _identity(current, chosen, unit)
    of_column = current.store.of(ColumnChoices, about)
    of_rows = current.store.of(RowChoices, about=(about, tuple(rows), chosen.censored))
    wanted = vl.Input(**chosen.settings()).replace(
        where=rows,
        unit=unit,
        skip_breaks=choices.skip_breaks.value and chosen.takes_gaps(table),
        drop_outliers=of_rows.drop_outliers.value,
    )
    for offer in of_rows.accepted.value:
        wanted = wanted.replace(**offer.settings)
    key = current.table_key, wanted

    def take() -> Sample:
        observed = vars(Observed.of(table, wanted))
        return Sample(**observed, key=key, source=current, of_column=of_column, of_rows=of_rows)

    taken = state.remember("sample", key, take)
    limits(taken).suggest(of_column)
    return taken


def _identity(of: Source, chosen: Selection, unit: str) -> Hashable:
    """Identify the values. A plain column shares its choices with the page Several variables."""
    values = chosen.replace(censored=None)
    if values.column is not None and values == Selection(values.column):
        return of.column_key(values.column)
    return values, unit, *map(of.column_key, values.columns(of.table()))


def accept(offer: Offer, of: Sample) -> None:
    """Follow a finding's offer, by changing the choice that it is about."""
    choices, settings = of.source.choices, dict(offer.settings)
    amounts = {name: settings.pop(name) for name in _AMOUNTS & settings.keys()}
    accepted = of.of_rows.accepted
    others = [each for each in accepted.value if each.settings.keys().isdisjoint(amounts)]
    given = {name: value for name, value in amounts.items() if value is not None}
    accepted.set([*others, Offer(offer.label, given)] if given else others)
    if not settings:
        return
    if settings == {"skip_breaks": True}:
        choices.skip_breaks.set(True)
    elif settings.keys() == {"where"}:
        of.source.conditions.set(list(settings["where"]))
    else:
        choices.subject.set(subject().replace(**settings))


def limits(taken: Sample) -> Limits:
    def infer() -> Limits:
        is_packed = bool(taken.pack) and taken.input.step is None
        return Limits.of(taken.values, whole=is_packed or taken.input.per_day)

    return state.remember("limits", taken.key, infer)
