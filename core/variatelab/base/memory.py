"""Refusing a request that could not be held in memory."""

from variatelab.base.errors import ArgumentError

MOST_HELD = 250_000_000  # numbers: 2 GB, and as much again while they are put together


def check_room(size: float, what: str, method: str, flags: str) -> None:
    """Refuse to return so many at once, and name the `method` and the `flags` that stream them."""
    if size > MOST_HELD:
        raise ArgumentError(
            f"About {size:,.0f} {what} would take {8 * size / 1e9:,.0f} GB of memory, and the most "
            f"at once is {MOST_HELD:,}. Use `{method}`, or save the model and run `variatelab "
            f"sample MODEL.json {flags}`, which need little."
        )
