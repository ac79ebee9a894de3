"""Which release this is."""

from importlib import metadata


def release() -> str:
    return f"Variate Lab {metadata.version('variatelab')}"
