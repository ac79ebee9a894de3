"""Which data a page is about, written into its link and read back in another browser.

An example travels with its column, its rows and the settings of its model. Whatever cannot travel
leaves a mark in the address, so that the person who opens it is told.
"""

import json
import math
from collections.abc import Callable, Container, Hashable
from contextlib import suppress
from dataclasses import fields
from typing import Any

from pages.shared import controls, data, link, models, state
from pages.shared.data import Sample, Source
from variatelab.base.errors import Refusal
from variatelab.data.examples import EXAMPLES
from variatelab.data.reading.options import SECONDS_IN
from variatelab.data.selection import Selection
from variatelab.laws.univariate.kernels import KERNELS

Valid = Callable[[Any], bool]
_EXAMPLE, _COLUMN, _PREFIX = "example", "column", "data."
_LEFT_BEHIND = f"{_PREFIX}unsent"
_SUBJECT = [field.name for field in fields(Selection) if field.name != "column"]


def _among(options: Container[Any], kind: type = str) -> Valid:
    return lambda value: type(value) is kind and value in options


def _is_flag(value: Any) -> bool:
    return isinstance(value, bool)


def _is_bound(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isfinite(value))


def _is_texts(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, str) for each in value)


# The choices that travel, by their names in a link, with the values that each can take.
_OF_FILE: dict[str, tuple[Callable[[Source], state.Choice[Any]], Valid]] = {
    "rows": (lambda source: source.conditions, _is_texts),
    "time_unit": (lambda source: source.choices.unit, _among(SECONDS_IN)),
    "no_breaks": (lambda source: source.choices.skip_breaks, _is_flag),
}
_OF_SAMPLE: dict[str, tuple[Callable[[Sample], state.Choice[Any]], Valid]] = {
    "no_outliers": (lambda sample: sample.of_rows.drop_outliers, _is_flag),
    "lower": (lambda sample: sample.of_column.lower, _is_bound),
    "upper": (lambda sample: sample.of_column.upper, _is_bound),
    "integer": (lambda sample: sample.of_column.integer, _is_flag),
    "kernel": (lambda sample: sample.of_column.kernel, _among(KERNELS)),
    "rule": (lambda sample: sample.of_rows.rule, _among(controls.RULES)),
    "notch": (lambda sample: sample.of_rows.notch, _among(models.NOTCHES, int)),
    "bandwidth": (
        lambda sample: sample.of_rows.own_bandwidth,
        lambda value: _is_bound(value) and (value is None or value >= 0),
    ),
}
SETTINGS = (
    _EXAMPLE,
    _COLUMN,
    _LEFT_BEHIND,
    *(_PREFIX + name for name in (*_SUBJECT, *_OF_FILE, *_OF_SAMPLE)),
)


class _Arrival:
    def __init__(self) -> None:
        self.wanted: dict[str, str] = {}  # by the link, until it has been compared with the data
        self.stand_in: Hashable = None  # the key of a sample that is not the sender's


def receive() -> None:
    """Turn to the data that are named in the link with which this visit began."""
    wanted = {name: text for name, text in link.arrived_with().items() if name in SETTINGS}
    if not wanted:
        return
    state.of_visit(_Arrival).wanted = wanted
    if wanted.get(_EXAMPLE) not in EXAMPLES:
        return
    data.files().use(source := Source.of_example(wanted[_EXAMPLE]))
    given = _decoded(wanted)
    _choose(_OF_FILE, source, given)
    with suppress(Refusal):  # `send` then finds that the data differ, or the page says why
        subject = {name: given[name] for name in _SUBJECT if name in given}
        if subject or _COLUMN in wanted:
            selection = Selection(wanted.get(_COLUMN), **subject).named(source.table())
            selection.take(source.table())
            source.choices.subject.set(selection)
        _choose(_OF_SAMPLE, data.sample(), given)


def send(sample: Sample) -> None:
    """Put the data into the address, and say so if they are not those that a link meant."""
    arrival, described = state.of_visit(_Arrival), _described(sample)
    if not arrival.wanted.items() <= described.items():
        arrival.stand_in = sample.key
    arrival.wanted = {}
    if sample.key == arrival.stand_in:
        described[_LEFT_BEHIND] = "1"
        link.not_the_senders(
            "Their data, or their choices about them, did not travel with the link."
        )
    elif data.files().lost:
        link.not_the_senders(
            "The link was made with uploaded data, which neither travel nor outlast a reload, so "
            "this is an example. If you have the file, upload it on Home."
        )
        described = {}
    link.put_all(dict.fromkeys(SETTINGS) | described)


def what_a_link_carries(sample: Sample) -> str:
    if sample.source.example is None:
        return "A link does not carry your own data."
    if data.files().lost:
        return "Upload other data on Home."
    if _has_more_than_travels(sample):
        return "A link names this example, but not your file options or the offers that you took."
    return "A link carries this example. Upload other data on Home."


def _described(sample: Sample) -> dict[str, str]:
    if sample.source.example is None:
        return {}
    settings = data.subject().settings()
    named = {_EXAMPLE: sample.source.example}
    if "column" in settings:
        named[_COLUMN] = settings.pop("column")
    choices = {name: find(sample.source) for name, (find, _) in _OF_FILE.items()}
    choices |= {name: find(sample) for name, (find, _) in _OF_SAMPLE.items()}
    settings |= {name: choice.value for name, choice in choices.items() if choice.chosen}
    named |= {_PREFIX + name: json.dumps(value) for name, value in settings.items()}
    return named | {_LEFT_BEHIND: "1"} if _has_more_than_travels(sample) else named


def _has_more_than_travels(sample: Sample) -> bool:
    reread = any(value is not None for value in sample.source.choices.keywords.values())
    return reread or bool(sample.of_rows.accepted.value)


def _decoded(wanted: dict[str, str]) -> dict[str, Any]:
    given = {}
    for name, text in wanted.items():
        if name.startswith(_PREFIX):
            with suppress(ValueError, RecursionError):
                given[name.removeprefix(_PREFIX)] = json.loads(text)
    return given


def _choose(table: dict[str, tuple[Any, Valid]], subject: object, given: dict[str, Any]) -> None:
    for name, (find, is_valid) in table.items():
        if name in given and is_valid(given[name]):
            find(subject).set(given[name])
