"""What a file holds for each kind of model, in each version of the format."""

import re
from functools import partial
from typing import Any

from variatelab.base.notes import Note
from variatelab.base.validation import LARGEST
from variatelab.laws.joint.hull.law import Inversion
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.law import Law
from variatelab.laws.univariate.rounded import LARGEST_WHOLE
from variatelab.models.storage import records as r
from variatelab.models.storage.laws import density, joint, univariate  # noqa: F401 (they fill LAWS)
from variatelab.models.storage.laws.declaring import ALL_BOUNDS, LAWS

LAW, JOINT, HULL = (
    r.one_of([record for law, record in LAWS.items() if issubclass(law, base)])
    for base in (Law, JointLaw, Inversion)
)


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
        "method": r.checked(str, re.compile(r"\w{1,40}", re.ASCII).fullmatch, "a method's name"),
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
        notes=r.listed(r.record(Note, kind=str, text=str, warning=bool)),
    ),
}
