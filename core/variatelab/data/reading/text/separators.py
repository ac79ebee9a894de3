"""Find what separates the cells of a text file.

The start of the file is cut at each likely mark, and once at none. A good cut gives the lines equal
numbers of cells, and leaves their digits inside whole numbers and dates. Commas and spaces also
occur within numbers, so lines such as 1,5 get a closer look.
"""

import re
from dataclasses import dataclass

import numpy as np

from variatelab.base.wording import quoted
from variatelab.data.labels import counts_up
from variatelab.data.reading.cells import Cells
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.report import Report
from variatelab.data.reading.text.digit_groups import Groups, judge_groups
from variatelab.data.reading.text.splitting import NO_SEPARATOR, plain_line_ends, split
from variatelab.data.reading.values.kinds import DATE, NUMBER, TEXT, kinds_of, kinds_table

_MARKS = "\t;|,"  # In a tie, the rarer a mark is inside cells, the likelier it parts them.
_RARE_MARKS = "~^:\x1f"
_COMMENT = re.compile(rb"\s*(#[\s#]|#$|//|%\s)")
_AFTER_SECONDS = re.compile(r":\d\d,(\d+)$")
_SAMPLED_LINES = 400
_SAMPLED_BYTES = 200_000
_SCANNED_LINES = 10 * _SAMPLED_LINES  # Room for long comments above the data.

# Shares of the lines or digits. They fall short of 1 to allow for titles, notes and damaged cells.
_MOST = 0.8
_NEARLY_ALL = 0.9
_ALL_BUT_STRAYS = 0.95
_LEAST_REACH = 0.25  # A mark in fewer lines than this is punctuation.
_POORLY_EXPLAINED = 0.5  # If the usual marks do no better, the rare ones are tried.
_CREDIT_FOR_EVENNESS = 0.25  # So that an even cut scores even in a file with no numbers.
_CLEAN_SPACES_WEIGHT = 1.01  # Just enough to win a tie.
_DOUBTFUL_SPACES_WEIGHT = 0.8  # Spaces must then cut clearly better than any mark.
_LEAST_ROW_NUMBERS = 5  # Fewer may count up by chance.
_ENOUGH_FOR_A_ZERO = 50  # fractions, of which none begins with 0 only once in 200 files
_MILLISECOND_DIGITS = 3  # What logs write after a comma.


@dataclass(frozen=True)
class _Trial:
    """How the start of a file looks when it is cut at one separator."""

    grid: Grid
    width: int
    steadiness: float  # The share of the rows with digits that have the usual width.
    reach: float  # The share that the separator cuts at all.
    explained: float  # The share of the digits that end up in numbers and dates.

    @property
    def fits_header(self) -> bool:
        """Whether the first line has as many names as there are cells in the longest rows."""
        widths = self.grid.widths
        is_text = (kinds_table(self.grid, 1) < NUMBER).all() and self.explained > _NEARLY_ALL
        return bool(is_text and 1 < widths[0] == widths.max() and np.sum(widths == widths[0]) > 2)

    @property
    def score(self) -> float:
        return (self.steadiness + self.reach) / 2 * (_CREDIT_FOR_EVENNESS + self.explained)


def find_separator(text: bytes, decimal: str | None, report: Report) -> str:
    """Return the separator that cuts the lines evenly and leaves their digits in whole values."""
    sample = _sample(text)
    whole = _try(sample, NO_SEPARATOR)
    if whole is None:
        return NO_SEPARATOR
    trials = _trials(sample, _MARKS)
    if not any(_is_convincing(mark, trial, sample) for mark, trial in trials.items()):
        trials |= _trials(sample, " ")
    if all(trial.explained < _POORLY_EXPLAINED for trial in [whole, *trials.values()]):
        rare = _trials(sample, _RARE_MARKS)
        trials |= {m: t for m, t in rare.items() if min(t.explained, t.steadiness) > _NEARLY_ALL}
    if not trials:
        return NO_SEPARATOR
    best = max(trials, key=lambda mark: trials[mark].score * _weight(mark, trials[mark]))
    # A timestamp and a number, as in 2025-03-03 09:00:00,2, also cut cleanly at the space.
    if best == " " and "," in trials and trials[","].fits_header and not trials[" "].fits_header:
        best = "," if trials[","].explained >= trials[" "].explained else best
    elif best == " " and "," in trials and _are_times_and_commas(whole.grid):
        best = ","
    if trials[best].fits_header and trials[best].explained > whole.explained and best != " ":
        return best
    if whole.explained >= _MOST and best in ", ":
        return _one_column_or_more(whole.grid, trials[best], best, decimal, report)
    return best if trials[best].score >= whole.score else NO_SEPARATOR


def _sample(text: bytes) -> bytes:
    lines = plain_line_ends(text[:_SAMPLED_BYTES]).split(b"\n", _SCANNED_LINES)
    if len(lines) > _SCANNED_LINES or (len(text) > _SAMPLED_BYTES and len(lines) > 2):
        lines.pop()  # The rest of the file, or a line that was cut short.
    sample = b"\n".join([line for line in lines if not _COMMENT.match(line)][:_SAMPLED_LINES])
    return sample.decode(errors="ignore").encode()


def _trials(sample: bytes, marks: str) -> dict[str, _Trial]:
    present = [m for m in marks if m.encode() in sample or (m == " " and b"\t" in sample)]
    trials = {mark: _try(sample, mark) for mark in present}
    return {
        mark: trial
        for mark, trial in trials.items()
        if trial and (trial.reach > _LEAST_REACH or trial.fits_header)
    }


def _try(sample: bytes, separator: str) -> _Trial | None:
    grid = split(sample, separator)
    if not len(grid):
        return None
    cells, rows, _ = grid.flat()
    shapes, codes = cells.shapes
    digits = np.array([shape.count("9") for shape in shapes])[codes]
    explained = digits[kinds_of(cells) >= NUMBER].sum() / max(digits.sum(), 1)
    judged = grid.take(np.unique(rows[digits > 0])) if digits.any() else grid
    width = judged.usual_width()
    reach = 1.0 if separator == NO_SEPARATOR else np.mean(judged.widths > 1)
    return _Trial(grid, width, float(np.mean(judged.widths == width)), float(reach), explained)


def _weight(mark: str, trial: _Trial) -> float:
    """Distrust spaces, which also cut up text, unless they leave nothing unexplained."""
    if mark != " ":
        return 1.0
    is_clean = trial.explained > _ALL_BUT_STRAYS and trial.steadiness > _NEARLY_ALL
    return _CLEAN_SPACES_WEIGHT if is_clean else _DOUBTFUL_SPACES_WEIGHT


def _is_convincing(mark: str, trial: _Trial, sample: bytes) -> bool:
    """Say whether a mark cuts so well that spaces must be part of the cells."""
    if trial.width == 1 or trial.steadiness < _MOST or not trial.explained:
        return False
    inside_numbers = len(re.findall(rb"(?<=\d),\d", sample))
    return mark != "," or inside_numbers < _MOST * sample.count(b",")


def _one_column_or_more(
    whole: Grid, cut: _Trial, mark: str, decimal: str | None, report: Report
) -> str:
    """Decide for lines such as 1,5 or 12 345, each of which is one value, or else several."""
    lines = whole.column(0)
    is_value = kinds_of(lines) >= NUMBER
    values = lines.take(np.flatnonzero(is_value))
    if len(cut.grid) != len(whole):
        return mark
    first = int(is_value.argmax())
    heading = lines[first - 1] if first and kinds_of(lines)[first - 1] == TEXT else None
    named = heading is not None and cut.width == cut.grid.widths[first - 1] > 1
    if values.matches(r"[^-+.,0-9 ]|[0-9]-").any():
        if mark == "," and heading is None and not decimal:
            return _fraction_or_column(values, report)
        return mark if named and mark == "," else NO_SEPARATOR
    marked = np.flatnonzero(values.matches(mark))
    if not len(marked):
        return mark if named else NO_SEPARATOR
    if mark == "," and decimal == "." and values.matches(r",(\d{1,2}|\d{4,})$").any():
        return mark
    # As cells of their own, the 05 of 1,05 and the 000 of 1 000 would not be written so.
    could_be_cut = cut.width > 1 and not values.matches(rf"{mark}0\d").any()
    could_be_cut = could_be_cut and cut.steadiness >= _NEARLY_ALL
    groups = judge_groups(values.tolist(), mark, has_heading=heading is not None and not named)
    if mark == "," and decimal:
        groups = Groups.THOUSANDS
    if groups is Groups.SEPARATE or (named and mark == "," and ", " not in str(heading)):
        several = True
    elif not could_be_cut or (mark == "," and decimal):
        several = False
    elif heading is not None:
        several = named and mark == " " and not values.matches(",").any()
    else:
        leading = [cell.split(mark)[0] for cell in values.tolist()]
        numbered = len(leading) >= _LEAST_ROW_NUMBERS and all(map(str.isdecimal, leading))
        numbered = numbered and counts_up(np.array(leading, float))
        several = numbered or (mark == " " and not values.matches(",").any())
    # A header that agrees with the choice leaves no doubt.
    if several and named and mark == "," and cut.steadiness == 1:
        return mark
    if several or named or groups is Groups.DOUBTFUL or (heading is None and could_be_cut):
        name = "comma" if mark == "," else "space"
        meanings = {"none": "one number", name: f"separate numbers with a {name} between them"}
        line = f"The line {quoted(values[marked[0]])}"
        report.either("separator", line, meanings, name if several else "none")
    return mark if several else NO_SEPARATOR


def _are_times_and_commas(whole: Grid) -> bool:
    lines = whole.column(0)
    are_such = (kinds_of(lines) == DATE) & lines.matches(_AFTER_SECONDS.pattern)
    return bool(are_such.mean() >= _NEARLY_ALL)


def _fraction_or_column(values: Cells, report: Report) -> str:
    """Decide for lines such as 09:00:00,25 without a header: a second's fraction, or a number."""
    lines = values.tolist()
    found = [match[1] for line in lines if (match := _AFTER_SECONDS.search(line))]
    if len(found) < _NEARLY_ALL * len(lines) or any(re.match(r"0\d", each) for each in found):
        return NO_SEPARATOR
    # A clock writes every fraction to the same length, and one in ten of them begins with 0.
    lengths = set(map(len, found))
    is_dated = bool((kinds_of(values) == DATE).any())
    lacks_zeros = len(found) >= _ENOUGH_FOR_A_ZERO and not any(e.startswith("0") for e in found)
    several = len(lengths) > 1 or lacks_zeros or (is_dated and lengths != {_MILLISECOND_DIGITS})
    meanings = {"none": "one time with a fraction of a second", "comma": "a time and a number"}
    line = f"The line {quoted(lines[0])}"
    report.either("separator", line, meanings, "comma" if several else "none")
    return "," if several else NO_SEPARATOR
