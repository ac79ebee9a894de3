"""What a file holds for each kind of model, in each version of the format."""

import re
from functools import partial
from typing import Any

from variatelab.base.notes import Note
from variatelab.base.validation import LARGEST
from variatelab.data.reading.options import SECONDS_IN
from variatelab.laws.joint.hull.law import Inversion
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.law import Law
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.time.arrivals import ArrivalLaw
from variatelab.laws.time.entities import Entities
from variatelab.laws.time.process import Levels
from variatelab.laws.univariate.rounded import LARGEST_WHOLE
from variatelab.models.clock import Clock, is_zone
from variatelab.models.storage import records as r
from variatelab.models.storage.laws import density, joint, time, univariate  # noqa: F401 (for LAWS)
from variatelab.models.storage.laws.declaring import ALL_BOUNDS, LAWS

LAW, JOINT, HULL, LEVELS = (
    r.one_of([record for law, record in LAWS.items() if issubclass(law, base)])
    for base in (Law, JointLaw, Inversion, Levels)
)

_METHOD = r.checked(str, re.compile(r"\w{1,40}", re.ASCII).fullmatch, "a method's name")
_NOTES = r.listed(r.record(Note, kind=str, text=str, warning=bool))
_SHARE = r.checked(r.NUMBER, lambda share: 0 <= share <= 1, "from 0 to 1")
_SIZE = r.checked(int, lambda size: 1 <= size <= LARGEST_WHOLE, "a number of observations")
_A_DAY = r.checked(r.NUMBER, lambda size: 0 < size <= LARGEST_WHOLE, "a number of arrivals"), 1.0
_SEEN = r.record(Evidence, size=_SIZE, watched=r.listed(_SHARE), a_day=_A_DAY)
_EVIDENCE = _SEEN | None, None  # may be absent
_FURTHEST_ORIGIN = 10**9  # days or cycles


def _are_names(names: list[Any]) -> bool:
    others = (x for x in names if not (type(x) is str or type(x) is int and abs(x) < LARGEST))
    return all(type(x) is list and _are_names(x) for x in others)


def _are_labels(labels: list[Any]) -> bool:
    kinds = set(map(type, labels))
    small = kinds <= {int, float} and all(abs(label) <= LARGEST_WHOLE for label in labels)
    return (small or kinds in ({str}, {bool})) and len(set(labels)) == len(labels)


def _kinds(of_joint: dict[str, Any], **words: Any) -> dict[str, Any]:
    """Return the record of each `kind` of model, given the entries that differ by version."""
    shared = {
        "method": _METHOD,
        "description": str,
        **words,
        "bandwidth": r.NUMBER | None,
    }
    return {
        "univariate": r.record(
            dict,
            name=str | None,
            **shared,
            integer=bool,
            parameters=dict[str, r.NUMBER],
            origin=r.record(dict, fingerprint=str, estimated=r.WHOLE | None) | None,
            law=LAW,
        ),
        "joint": r.record(
            dict,
            columns=r.checked(list, _are_names, "a list of names") | None,
            **shared,
            integer=list[bool],
            **of_joint,
            **ALL_BOUNDS,
            law=JOINT,
        ),
    }


VERSIONS = {
    1: _kinds({}, notes=r.listed(r.converted(str, partial(Note, "saved")))),
    2: _kinds(
        {"classes": r.listed(r.checked(list, _are_labels, "a list of different labels"))},
        label=str,
        notes=_NOTES,
        evidence=_EVIDENCE,
    ),
}
# `contains_order` is for the reader. It follows from the law.
_OVER_TIME = {"method": _METHOD, "label": str, "description": str, "notes": _NOTES}
_OVER_TIME |= {"contains_order": bool, "evidence": _EVIDENCE}
VERSIONS[2] |= {
    "series": r.record(dict, **_OVER_TIME, marginal=VERSIONS[2]["univariate"], law=LEVELS),
    "arrivals": r.record(
        dict,
        name=str | None,
        **_OVER_TIME,
        poisson_pvalue=r.NUMBER,
        clock=r.record(
            Clock, cycle=r.POSITIVE | None, zone=r.checked(str, is_zone, "a time zone") | None
        ),
        origin=r.checked(int, lambda day: abs(day) < _FURTHEST_ORIGIN, "a day within reach"),
        law=LAWS[ArrivalLaw],
    ),
}


def _set_agrees(e: Any) -> bool:
    classes, law = max(len(e.classes), 1), e.law
    names = [*(part["name"] for part in e.parts), *([] if e.by is None else [e.by])]
    weekdays = e.arrivals["clock"].weekdays
    return (
        bool(e.by) == bool(e.classes)
        and len({"", "arrival", *names}) == len(names) + 2
        and law.mix.shape in [(law.periods, classes), (weekdays * law.periods, classes)]
        and len(law.orders) == len(e.parts)
        and len(law.correlations) == classes * bool(e.parts)
        and all(len(part["of_class"]) == classes for part in e.parts)
    )


_PART = r.record(
    dict,
    lambda e: max(e.of_class) < len(e.models),
    name=str,
    unit=r.choice(SECONDS_IN) | None,
    settings=dict[str, str | bool | int | float | list[str] | None],
    models=r.listed(VERSIONS[2]["univariate"], least=1),
    of_class=r.listed(r.WHOLE, least=1),
    is_replaced=bool,
)
VERSIONS[2]["inputs"] = r.record(
    dict,
    _set_agrees,
    **_OVER_TIME | {"evidence": _SEEN},
    origin=r.record(dict, arrival=str, case=str | None, where=r.listed(str)),
    by=str | None,
    classes=r.checked(list, _are_labels, "a list of different labels"),
    arrivals=VERSIONS[2]["arrivals"],
    parts=r.listed(_PART),
    law=LAWS[Entities],
)
