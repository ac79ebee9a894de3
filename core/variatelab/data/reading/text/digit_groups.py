"""Tell lines of three-digit numbers, as in a table of random digits, from thousands."""

import re
from enum import Enum
from statistics import median_high

from variatelab.data.reading.text.splitting import FIXED_SPACES

_GROUP = 3  # digits
_MOST_IN_A_NUMBER = 5  # groups. A float keeps no more than these 15 digits.
_LEAST_ROUND = 0.1  # Amounts often have 000 as a group, and random digits once in a thousand.
_NEARLY_ALL = 0.9  # of the lines, which allows for a slip in typing
_JUDGED_BYTES = 4000


class Groups(Enum):
    THOUSANDS = "nothing speaks against one number a line"
    DOUBTFUL = "one number a line is likelier"
    SEPARATE = "separate numbers are likelier"


def judge_groups(lines: list[str], mark: str, *, has_heading: bool) -> Groups:
    """Say what lines such as 594 028 515 are, each of which could be one number.

    Examples
    --------
    >>> judge_groups(["594 028", "097 798"], " ", has_heading=False).name
    'SEPARATE'
    >>> judge_groups(["594 028", "1 250 000"], " ", has_heading=False).name
    'THOUSANDS'
    """
    if not all(re.fullmatch(rf"\d+({mark}\d+)*", line) for line in lines):
        return Groups.THOUSANDS
    rows = [line.split(mark) for line in lines]
    later = [group for row in rows for group in row[1:]]
    width = median_high(map(len, rows))
    if width == 1 or later.count("000") > _LEAST_ROUND * len(later):
        return Groups.THOUSANDS
    if width > _MOST_IN_A_NUMBER:
        return Groups.SEPARATE
    if sum(len(row[0]) == _GROUP for row in rows) < _NEARLY_ALL * len(rows):
        return Groups.DOUBTFUL if width == _MOST_IN_A_NUMBER else Groups.THOUSANDS
    if width == 2 and mark == ",":  # which may be a decimal mark, even in 097,798
        return Groups.THOUSANDS if has_heading else Groups.DOUBTFUL
    # No one writes a zero before an amount. A heading makes one column likelier by one group.
    is_padded = any(row[0].startswith("0") for row in rows)
    evidence = width - 1 if has_heading else width
    if is_padded or evidence > 2:
        return Groups.SEPARATE
    return Groups.DOUBTFUL if evidence > 1 else Groups.THOUSANDS


def with_plain_spaces(text: bytes) -> bytes:
    """Let no-break spaces, as copied from a web page, part groups that may be separate numbers."""
    start = text[:_JUDGED_BYTES].decode(errors="ignore")
    for space in FIXED_SPACES:
        lines = [line.strip() for line in start.splitlines() if space in line]
        if lines and judge_groups(lines[:-1] or lines, space, has_heading=False) is Groups.SEPARATE:
            return text.replace(space.encode(), b" ")
    return text
