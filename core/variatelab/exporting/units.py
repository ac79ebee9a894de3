"""The unit of time that an export assumes when it is given none."""

from variatelab.data.naming import unit_named

_USUAL = "minutes"


def unit_of(name: str | None) -> str:
    return unit_named(name or "") or _USUAL
