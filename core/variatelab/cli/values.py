"""The types of flags' values. What one refuses is a bad flag, with exit status 2."""

import argparse
from collections.abc import Callable

from variatelab.base.errors import Refusal


def checked(check: Callable[[str], object]) -> Callable[[str], str]:
    """Make a flag's type that keeps the text, unless one of the engine's checks refuses it."""

    def argument(text: str) -> str:
        try:
            check(text)
        except Refusal as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        return text

    return argument


def condition(text: str) -> None:
    from variatelab.data.conditions import check_condition  # slow: it imports pandas

    check_condition(text)


def whole(text: str) -> int:
    try:
        value = int(text) if text.isdecimal() else float(text)
        if value >= 0 and value == int(value):
            return int(value)
    except (ValueError, OverflowError):
        pass
    raise argparse.ArgumentTypeError(f"give a whole number, 0 or more, such as 10000; not {text!r}")


def number_or_rule(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def corners(text: str) -> list[tuple[float, float]]:
    try:
        pairs = (corner.split(",") for corner in text.replace(", ", ",").split())
        return [(float(x), float(y)) for x, y in pairs]
    except ValueError:
        raise argparse.ArgumentTypeError(f'write it like "0,0 10,0 5,8"; not {text!r}') from None


def named(text: str) -> tuple[str, str]:
    name, _, rest = (part.strip() for part in text.partition("="))
    if not name or not rest:
        raise argparse.ArgumentTypeError(f"begin with a name and =, as service=...; not {text!r}")
    return name, rest


def staffing(text: str) -> int | list[int]:
    servers = [whole(part.strip()) for part in text.split(",")]
    return servers if len(servers) > 1 else servers[0]
