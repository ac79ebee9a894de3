"""Saving and opening a model, as versioned JSON."""

import hashlib
import json
import numbers
import os
import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from variatelab.distribution import Law
from variatelab.errors import DataError
from variatelab.files import replacing
from variatelab.joint.law import JointLaw
from variatelab.joint.model import JointModel
from variatelab.model import Model, Origin
from variatelab.reading.content import MODEL_FORMAT, is_model_file
from variatelab.rejection.law import DensityLaw
from variatelab.rejection.several.law import LogConcave
from variatelab.resolution import is_whole
from variatelab.storage import fields as f
from variatelab.storage.laws import law_field
from variatelab.version import release
from variatelab.wording import quoted

FORMAT, VERSION = MODEL_FORMAT, 1
_EDITED = "The file was edited, so these words may be out of date."


def _label_written(label: object) -> Any:
    if isinstance(label, tuple):
        return [_label_written(part) for part in label]
    return int(label) if isinstance(label, numbers.Integral) else str(label)


def _label_read(stored: Any, name: str) -> Any:
    f.require(type(stored) in (str, int, list), f"{name} is not a list of names")
    return _LABELS.read(stored, name) if isinstance(stored, list) else stored


_LABELS = f.listed(f.Field(_label_read, _label_written))
_SHARED = {
    "method": f.checked(f.TEXT, re.compile(r"\w{1,40}", re.ASCII).fullmatch, "a method's name"),
    "description": f.TEXT,
    "notes": f.listed(f.TEXT),
    "_bandwidth": f.optional(f.NUMBER),
}
# By attribute. In the file, names have no leading underscore.
_MODELS: dict[str, tuple[type, dict[str, f.Field]]] = {
    "univariate": (
        Model,
        {
            "name": f.optional(f.TEXT),
            **_SHARED,
            "integer": f.FLAG,
            "parameters": f.named(f.NUMBER),
            "_origin": f.optional(
                f.record(Origin, fingerprint=f.TEXT, estimated=f.optional(f.WHOLE))
            ),
            "_law": law_field(Law),
        },
    ),
    "joint": (
        JointModel,
        {
            "columns": f.optional(_LABELS),
            **_SHARED,
            "integer": f.listed(f.FLAG),
            "_lower": f.LOWERS,
            "_upper": f.UPPERS,
            "_law": law_field(JointLaw),
        },
    ),
}
_ENVELOPE = {
    "format": f.TEXT,
    "version": f.WHOLE,
    "written_by": f.TEXT,
    "contains_observations": f.FLAG,
    "checksum": f.optional(f.TEXT),
    "kind": f.choice(_MODELS),
    "model": f.OBJECT,
}


def to_bytes(model: Model | JointModel) -> bytes:
    kind = "univariate" if isinstance(model, Model) else "joint"
    fields = _MODELS[kind][1]
    body = f.write_record([getattr(model, key) for key in fields], _as_stored(fields))
    values = FORMAT, VERSION, release(), model.contains_observations, _checksum(body), kind, body
    return f"{_laid_out(f.write_record(values, _ENVELOPE))}\n".encode()


def save(model: Model | JointModel, path: str | os.PathLike[str]) -> None:
    content = to_bytes(model)
    with replacing(Path(path)) as stream:
        stream.write(content)


def load(source: str | os.PathLike[str] | bytes | IO[bytes] | IO[str]) -> Any:
    """Open a saved `Model` or `JointModel`, from a path, bytes or an open file.

    The file is only data: nothing in it is run. The same seed gives the same values as before.

    Raises
    ------
    DataError
        If it is no model file, is damaged, or needs a newer release.
    """
    content = _content(source)
    if not is_model_file(content):
        raise DataError(
            f"The file is {'not a model file' if content.strip() else 'empty'}. A model file is "
            "written by a model's `save`; a file of observations is read by `read_table`."
        )
    try:
        return _model(_document(content))
    except f.Damage as fault:
        raise DataError(
            f"The model file is damaged: {fault}. Use another copy, or save the model again."
        ) from None


def privacy_note(model: Model | JointModel) -> str:
    if model.contains_observations:
        return "The model file contains the observations. Share it only as you would share them."
    if isinstance(model._law, DensityLaw | LogConcave):
        return "The model file holds the formula."
    return (
        "The model file does not list the observations, though its figures can reveal some, such "
        "as the smallest and the largest."
    )


def _content(source: Any) -> bytes:
    if isinstance(source, str | os.PathLike):
        return Path(source).read_bytes()
    if hasattr(source, "seekable") and source.seekable():
        source.seek(0)
    content = source.read() if hasattr(source, "read") else source
    if not isinstance(content, str | bytes | bytearray | memoryview):
        raise ValueError(f"source must be a path, bytes or a file, not {type(source).__name__}.")
    return content.encode() if isinstance(content, str) else bytes(content)


def _document(content: bytes) -> dict[str, Any]:
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        if not error.doc.rstrip().endswith("}") or error.pos >= len(error.doc.rstrip()):
            raise f.Damage("it ends too early, as when a copy is cut off") from None
        raise f.Damage(f"it is not valid JSON at line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise f.Damage("it is not valid JSON") from None
    f.require(document.get("format") == FORMAT, f'its "format" is not "{FORMAT}"')
    version = f.WHOLE.read(document.get("version"), 'its "version"')
    if version > VERSION:
        raise DataError(
            f"The model file has format version {version}, from "
            f"{quoted(str(document.get('written_by')))}. This is {release()}, which reads "
            f"versions up to {VERSION}. Upgrade Variate Lab to open it."
        )
    f.require(version > 0, 'its "version" is 0')
    return f.read_record(document, _ENVELOPE, "it")


def _model(document: dict[str, Any]) -> Model | JointModel:
    kind, fields = _MODELS[document["kind"]]
    try:
        if document["checksum"] not in (None, _checksum(document["model"])):
            raise f.Damage(
                'it has changed since it was saved (if you edited it, set "checksum" to null)'
            )
        with warnings.catch_warnings(action="ignore"):
            values = f.read_record(document["model"], _as_stored(fields), "the model").values()
            model: Model | JointModel = kind(**dict(zip(fields, values, strict=True)))
            _try_out(model)
        if document["checksum"] is None and _EDITED not in model.description:
            model = replace(model, description=f"{model.description} {_EDITED}")
    except f.Damage:
        raise
    except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError) as error:
        raise f.Damage("its parts do not make a model") from error
    return model


def _try_out(model: Model | JointModel) -> None:
    drawn = model._law.draw(8, np.random.default_rng(0))
    f.require(not np.isnan(drawn).any(), "its law gives no numbers")
    if isinstance(model, Model):
        f.require(not model.integer or is_whole(drawn), '"integer" is true, but its law is not')
    else:
        lists = (
            model.integer,
            model._lower,
            model._upper,
            model.integer if model.columns is None else model.columns,
        )
        f.require(set(map(len, lists)) == {drawn.shape[1]}, "its lists of columns differ in length")


def _as_stored(fields: dict[str, f.Field]) -> dict[str, f.Field]:
    return {key.lstrip("_"): field for key, field in fields.items()}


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
