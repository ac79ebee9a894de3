"""Match the header to the width of the rows, and give every column a name of its own."""

import re

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.wording import count, quoted, quoted_names
from variatelab.data.labels import counts_up
from variatelab.data.reading import limits
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.layout.header import Layout
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.kinds import NUMBER, kinds_of

_NEARLY_ALL = 0.9  # The share of the rows that settles a width. The others are ragged.
_JUDGED_LABELS = 200  # Enough rows to show a pattern, and few enough to read in Python.
_JUDGED_LONG_ROWS = 50


def header_names(layout: Layout, report: Report) -> list[str]:
    """Return a name for each column of the body, or an empty string where there is none."""
    body = layout.body
    names = _merge(layout.header)
    reach = body.reach()
    if body.separator is None:
        width = max(int(body.widths.max()), len(names))
    elif not names:
        width = body.usual_width()
        if np.mean(reach <= width) < _NEARLY_ALL:
            width = int(np.quantile(reach, _NEARLY_ALL, method="higher"))
    else:
        names = _fit(names, body, reach, report)
        width = len(names)
    # Separators at the ends of the lines make no columns.
    last_name = max((index + 1 for index, name in enumerate(names) if name), default=0)
    width = min(width, max(last_name, int(reach.max())))
    limits.check_columns(width)
    limits.check_cells(width * len(body))
    return (names + [""] * width)[:width]


def unique(names: list[str], report: Report) -> list[str]:
    """Name the nameless columns by position, and number the repeats of a name.

    Examples
    --------
    >>> unique(["a", "", "a", "a (2)"], Report())
    ['a', 'column 2', 'a (3)', 'a (2)']
    """
    taken, result, renamed = set(names), {}, []
    copies: dict[str, int] = {}
    for position, name in enumerate(names, 1):
        new = base = name or f"column {position}"
        while new in result or (new != name and new in taken):
            copies[base] = copies.get(base, 1) + 1
            new = f"{base} ({copies[base]})"
        result[new] = position
        if name and new != name:
            renamed.append(new)
    if renamed:
        report.note("names", f"Repeated names are numbered: {quoted_names(renamed, 3)}.")
    return list(result)


def _merge(header: list[list[str]]) -> list[str]:
    """Take the names from the header's first row, and fill its gaps from the other rows."""
    names = list(header[0]) if header else []
    for row in header[1:]:
        names = [name or other for name, other in zip(names, row + names[len(row) :], strict=False)]
    # Without the look-behind, a long run of spaces would take quadratic time.
    return [re.sub(r"(?<!\s)\s*[\n\r\t]\s*", " ", name) for name in names]


def _fit(names: list[str], body: Grid, reach: np.ndarray, report: Report) -> list[str]:
    """Deal with a header that has fewer or more cells than most rows."""
    usual = body.usual_width()
    if body.separator == " " and len(names) > body.widths.max():
        # The names hold spaces themselves, so only an even share of words can be trusted.
        each, left_over = divmod(len(names), usual)
        if not left_over:
            return [" ".join(names[i : i + each]) for i in range(0, len(names), each)]
        report.note(
            "names",
            f"The header {quoted(' '.join(names))} has {len(names):,} words for "
            f"{count(usual, 'column')}, so the columns are numbered instead.",
        )
        return [""] * usual
    too_long = np.flatnonzero(reach > len(names))
    if 2 * len(too_long) < len(body) or len(too_long) < 2:
        return names
    is_one_short = usual == len(names) + 1 and len(too_long) > _NEARLY_ALL * len(body)
    if is_one_short and _starts_with_row_names(body):
        report.note(
            "names", "The header is one name short, so the first column is taken to have none."
        )
        return ["", *names]
    if body.separator == ",":
        _refuse_numbers_cut_at_commas(body, too_long, len(names))
    width = max(usual, int(np.median(reach[too_long])))
    report.note(
        "names",
        f"The header has {count(len(names), 'name')} for {width:,} columns. "
        "They are given to the first columns: check that they fit.",
    )
    return names + [""] * (width - len(names))


def _starts_with_row_names(body: Grid) -> bool:
    """Recognise the row labels that R and pandas write under no name."""
    first = body.take(slice(_JUDGED_LABELS)).column(0)
    labels = first.tolist()
    if all(re.fullmatch("[0-9]{1,15}", label) for label in labels):
        return counts_up(np.array(labels, float))
    return body.separator != "," and not (kinds_of(first) == NUMBER).any()


def _refuse_numbers_cut_at_commas(body: Grid, too_long: np.ndarray, names: int) -> None:
    rows = too_long[:_JUDGED_LONG_ROWS]
    if all(re.search(r"(^|,)\W?\d+,(\d+|\d{3}\.\d+)(,|$)", body.text(row)) for row in rows):
        raise DataError(
            f"Line {body.lines[rows[0]]:,} ({quoted(body.text(rows[0]))}) and most others have "
            f"more cells than the {count(names, 'name')} in the header. Commas seem to stand both "
            "between and inside the numbers. Save the file with semicolons or quotes, or name "
            "every column."
        )
