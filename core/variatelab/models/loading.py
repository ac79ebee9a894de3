"""Opening a model file."""

import os
from pathlib import Path
from typing import IO, Any, get_args

import numpy as np

from variatelab.base.errors import ArgumentError, DataError, Refusal
from variatelab.data.reading.content import is_model_file
from variatelab.models.inputs import InputSet
from variatelab.models.kinds import AnyModel
from variatelab.models.parts import Part, Source
from variatelab.models.storage.model_file import Contents, from_bytes
from variatelab.models.storage.records import Damage
from variatelab.models.univariate import Origin

_EDITED = " The file was edited, so these words may be out of date."
_KINDS = {kind.kind: kind for kind in get_args(AnyModel)}


def load(source: str | os.PathLike[str] | bytes | IO[bytes] | IO[str]) -> Any:
    """Open a saved model of any kind, from a path, bytes or an open file.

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
        return _model(from_bytes(content))
    except (Damage, RecursionError) as error:
        fault = error if isinstance(error, Damage) else "its parts are nested too deeply"
        raise DataError(
            f"The model file is damaged: {fault}. Use another copy, or save the model again."
        ) from None


def _content(source: Any) -> bytes:
    if isinstance(source, str | os.PathLike):
        return Path(source).read_bytes()
    if hasattr(source, "seekable") and source.seekable():
        source.seek(0)
    content = source.read() if hasattr(source, "read") else source
    if not isinstance(content, str | bytes | bytearray | memoryview):
        raise ArgumentError(f"source must be a path, bytes or a file, not {type(source).__name__}.")
    return content.encode() if isinstance(content, str) else bytes(content)


def _model(contents: Contents) -> AnyModel:
    """Build the model. A saved one worked when it was saved, but an edited one is tried out."""
    on_error: Any = "raise" if contents.edited else "ignore"
    try:
        with np.errstate(all=on_error, under="ignore"):
            attributes = contents.attributes(_made)
            if contents.edited:
                words = attributes["description"].removesuffix(_EDITED)  # from an earlier edit
                attributes["description"] = words + _EDITED
            model: AnyModel = _made(contents.kind, attributes)
            fault = model._fault() if contents.edited else None
    except Refusal as refusal:  # of a law, such as that a formula is no density
        reason = str(refusal).splitlines()[0].removesuffix(".")
        fault = reason[0].lower() + reason[1:]
    except (ArithmeticError, np.linalg.LinAlgError):
        fault = "its numbers are too extreme, or too much alike, to compute with"
    if fault:
        raise Damage(fault)
    return model


def _made(kind: str, attributes: dict[str, Any]) -> Any:
    if kind == InputSet.kind:
        attributes["_origin"] = Source(**attributes["_origin"])
        attributes["_parts"] = tuple(Part(**each) for each in attributes["_parts"])
    elif isinstance(origin := attributes.get("_origin"), dict):
        attributes["_origin"] = Origin(**origin)
    model: Any = _KINDS[kind](**attributes)
    return model
