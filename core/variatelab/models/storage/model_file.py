"""A model as versioned JSON, and back. It knows models only by their attributes."""

import dataclasses
import hashlib
import json
import math
import numbers
from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple, Protocol, get_args

import numpy as np

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.version import release
from variatelab.base.wording import quoted
from variatelab.data.reading.content import MODEL_FORMAT
from variatelab.laws.density.law import DensityLaw
from variatelab.laws.density.several.law import LogConcave
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.law import Law
from variatelab.laws.time.process import Process
from variatelab.laws.univariate.kernels import Kernel
from variatelab.models.storage.labels import LABELS
from variatelab.models.storage.laws.declaring import LAWS
from variatelab.models.storage.records import Damage, built, checked, choice, record, validated
from variatelab.models.storage.versions import VERSIONS

VERSION = max(VERSIONS)  # the one that is written
_PRIVATE = (
    "law",
    "bandwidth",
    "origin",
    "lower",
    "upper",
    "evidence",
    "parts",
)  # as _law, and so on
_KINDS_WITHIN = {"marginal": "univariate", "arrivals": "arrivals"}  # by the name of their entry
_ENVELOPE = record(
    dict,
    format=choice([MODEL_FORMAT]),
    version=checked(int, VERSIONS.__contains__, "a version that was ever written"),
    written_by=str,
    contains_observations=bool,
    checksum=str | None,
    kind=str,
    model=dict,
)


class Savable(Protocol):
    """A model. It also has an attribute for each entry in the record of its kind."""

    kind: ClassVar[str]

    @property
    def _law(self) -> Law | JointLaw | Process: ...

    @property
    def contains_observations(self) -> bool: ...


class Contents(NamedTuple):
    """A file whose entries have each been checked. `edited` says that it has no checksum."""

    kind: str
    body: Any
    edited: bool

    def attributes(self, make: Callable[[str, dict[str, Any]], Any]) -> dict[str, Any]:
        """Build the law, and return it with the rest of the model's attributes.

        `make` builds any model within this one, from its kind and its attributes.
        """
        found = _attributes(built(self.body), make)
        if "label" not in found:  # as in version 1
            found["label"] = LABELS[self.kind].get(found["method"], "")
        return found


def to_bytes(model: Savable) -> bytes:
    body = _body(model)
    document = {
        "format": MODEL_FORMAT,
        "version": VERSION,
        "written_by": release(),
        "contains_observations": model.contains_observations,
        "checksum": _checksum(body),
        "kind": model.kind,
        "model": body,
    }
    return f"{_laid_out(document)}\n".encode()


def from_bytes(content: bytes) -> Contents:
    document = _parsed(content)
    if type(version := document.get("version")) is int and version > VERSION:
        raise DataError(
            f"The model file has format version {version}, from "
            f"{quoted(str(document.get('written_by')))}. This is {release()}, which reads "
            f"versions up to {VERSION}. Upgrade Variate Lab to open it."
        )
    envelope = validated(_ENVELOPE, document, "it")
    kind, kinds = envelope.kind, VERSIONS[envelope.version]
    if kind not in kinds:
        raise Damage(f'"kind" is not one of {", ".join(kinds)}')
    body = validated(kinds[kind], envelope.model, "the model")
    if envelope.checksum is not None and envelope.checksum != _checksum(envelope.model):
        raise Damage('it has changed since it was saved (if you edited it, set "checksum" to null)')
    return Contents(kind, body, edited=envelope.checksum is None)


def privacy_note(model: Savable) -> str:
    if getattr(model, "contains_order", False):
        return (
            "The model file holds the observations in their order, as ranks or rescaled. Share it "
            "only as you would share them."
        )
    if isinstance(model._law, Process) and model._law.holds_observations:
        return "The model file holds what was observed of the arrivals, rescaled and in no order."
    if model.contains_observations:
        return "The model file contains the observations. Share it only as you would share them."
    if isinstance(model._law, DensityLaw | LogConcave):
        return "The model file holds the formula."
    return (
        "The model file does not list the observations, though its figures can reveal some, such "
        "as the smallest and the largest."
    )


def _body(model: Savable) -> dict[str, Any]:
    body = {}
    for name in VERSIONS[VERSION][model.kind].model_fields:
        value = getattr(model, _attribute(name))
        body[name] = _column_names(value) if name == "columns" and value else _plain(value)
    return body


def _attributes(
    entries: dict[str, Any], make: Callable[[str, dict[str, Any]], Any]
) -> dict[str, Any]:
    def within(kind: str, stored: dict[str, Any]) -> Any:
        return make(kind, _attributes(stored, make))

    found = {_attribute(name): x for name, x in entries.items() if name != "contains_order"}
    for name in found.keys() & _KINDS_WITHIN:
        found[name] = within(_KINDS_WITHIN[name], found[name])
    for part in found.get("_parts", ()):
        part["models"] = tuple(within("univariate", each) for each in part["models"])
    return found


def _attribute(entry: str) -> str:
    return f"_{entry}" if entry in _PRIVATE else entry


def _plain(value: Any) -> Any:
    """Turn a part of a model into what JSON can hold."""
    match value:
        case Law() | JointLaw() | Process():
            if (kind := LAWS.get(type(value))) is None:
                name = type(value).__name__
                raise ArgumentError(f"A model file cannot hold a law of the class {name}.")
            _, *entries = kind.model_fields
            label = get_args(kind.model_fields["type"].annotation)[0]
            return {"type": label} | {name: _plain(getattr(value, name)) for name in entries}
        case Note():
            return {"kind": value.kind, "text": str(value), "warning": value.warning}
        case Kernel():
            return value.name
        case np.ndarray() if np.isfinite(value).all():
            return value.tolist()
        case np.ndarray() | list() | tuple():
            return [_plain(x) for x in value]
        case dict():
            return {key: _plain(x) for key, x in value.items()}
        case float():
            return None if math.isinf(value) else float(value)
    if hasattr(value, "_law"):  # a model within another
        return _body(value)
    if dataclasses.is_dataclass(value):
        return _plain(vars(value))
    if callable(value):
        raise ArgumentError(
            "A model of a Python function cannot be saved, since a model file holds no code. Write "
            "the density as a formula in text, or export the model with to_code."
        )
    return value.item() if isinstance(value, np.generic) else value


def _column_names(names: object) -> Any:
    if isinstance(names, tuple):
        return [_column_names(part) for part in names]
    return int(names) if isinstance(names, numbers.Integral) else str(names)


def _parsed(content: bytes) -> dict[str, Any]:
    try:
        return dict(json.loads(content))
    except json.JSONDecodeError as error:
        if not error.doc.rstrip().endswith("}") or error.pos >= len(error.doc.rstrip()):
            raise Damage("it ends too early, as when a copy is cut off") from None
        raise Damage(f"it is not valid JSON at line {error.lineno}") from None
    except (ValueError, RecursionError):  # bytes that are no text, or endless digits or brackets
        raise Damage("it is not valid JSON") from None


def _checksum(body: dict[str, Any]) -> str:
    """Digest the values, not their spelling, so that a reformatted file still opens."""
    digest = hashlib.sha256()

    def add(value: Any) -> None:
        if isinstance(value, dict):
            add([[key, value[key]] for key in sorted(value)])
        elif isinstance(value, list):
            digest.update(b"[")
            if set(map(type, value)) <= {float, int}:
                digest.update((np.array(value, dtype="<f8") + 0.0).tobytes())
            else:
                for each in value:
                    add(each)
            digest.update(b"]")
        elif type(value) in (float, int):
            digest.update(np.array(value + 0.0, dtype="<f8").tobytes())
        else:
            digest.update(json.dumps(value).encode())

    add(body)
    return digest.hexdigest()


def _laid_out(value: Any, indent: str = "") -> str:
    """Write JSON with a line for each entry of an object, and each list on one line."""
    if not isinstance(value, dict) or not value:
        return json.dumps(value, allow_nan=False)
    inner = indent + "  "
    lines = (f"{inner}{json.dumps(key)}: {_laid_out(x, inner)}" for key, x in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
