"""Numbers, counts and names as they appear in messages, tables and plots."""

import math
from collections.abc import Sequence

_FLOAT_DIGITS = 16
_TOO_SMALL, _TOO_LARGE = -5, 12  # powers of ten whose zeros are too many to count by eye


def number(value: float, digits: int = 4, *, scale: float | None = None) -> str:
    """Write `value` with a few significant digits, and more if `scale` would be lost.

    `scale` is the size of the differences that matter, such as a standard deviation.

    Examples
    --------
    >>> number(59.70909), number(20828.17), number(1e9 + 2.345, scale=3.0), number(1.5e-7)
    ('59.71', '20,828', '1,000,000,002.3', '1.5e-07')
    """
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return str(value).replace("inf", "∞")
    magnitude = math.floor(math.log10(abs(value)))
    if scale and math.isfinite(scale):
        digits = min(max(digits, magnitude - math.floor(math.log10(scale)) + 2), _FLOAT_DIGITS)
    if not _TOO_SMALL < magnitude < _TOO_LARGE:
        return f"{value:.{digits}g}"
    text = f"{value:,.{max(digits - 1 - magnitude, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def percent(share: float) -> str:
    """Write a share as a percentage that never rounds to none or all by accident.

    Examples
    --------
    >>> percent(0.287), percent(0.0123), percent(0.9991)
    ('29%', '1.2%', '99.9%')
    """
    if 0.995 <= share < 1:
        return f"{math.floor(1000 * share) / 10}%"
    return f"{number(100 * share, 2)}%"


def count(amount: int, noun: str, plural: str | None = None) -> str:
    """Write an amount with its noun.

    Examples
    --------
    >>> count(1, "value"), count(1200, "value")
    ('1 value', '1,200 values')
    """
    return f"{amount:,} {noun if amount == 1 else plural or noun + 's'}"


def listing(items: Sequence[str], limit: int | None = None, *, total: int | None = None) -> str:
    """Join items as a sentence would: at most `limit` of `total`, and a count of the others.

    Examples
    --------
    >>> listing(["a", "b", "c"]), listing(["a", "b", "c"], 2)
    ('a, b and c', 'a, b and 1 more')
    """
    shown = list(items[:limit])
    if (others := (len(items) if total is None else total) - len(shown)) > 0:
        shown.append(f"{others:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def quoted(text: str, limit: int = 40) -> str:
    r"""Quote `text` on one line, without control characters, and cut it if it is long.

    Examples
    --------
    >>> print(quoted("wait\n(min)"), quoted("abcdefgh", limit=5))
    "wait (min)" "abcd…"
    """
    shown = text if len(text) <= limit else text[: limit - 1] + "…"
    return f'"{printable(shown)}"'


def printable(text: str) -> str:
    """Put a space in place of each line break and control character."""
    return "".join(c if c.isprintable() else " " for c in text)


def quoted_names(items: Sequence[str], limit: int = 5) -> str:
    """Quote and join the first few names, and count the others."""
    return listing([quoted(item) for item in items[:limit]], total=len(items))


def moments_in_words(mean: float, std: float) -> str:
    """Say what a law's mean and standard deviation are, if it has them.

    Examples
    --------
    >>> moments_in_words(3, math.inf)
    'Its mean is 3 and its standard deviation infinite.'
    """
    if not math.isfinite(mean):
        return "Its tails are so heavy that it has no finite mean or standard deviation."
    spread = number(std) if math.isfinite(std) else "infinite"
    return f"Its mean is {number(mean, scale=std)} and its standard deviation {spread}."
