"""Find what separates the cells of a text file."""

import re
from dataclasses import dataclass

import numpy as np

from variatelab.reading.grid import Grid
from variatelab.reading.kinds import NUMBER, TEXT, kinds_of, kinds_table
from variatelab.reading.report import Report
from variatelab.reading.roles import counts_up
from variatelab.reading.splitting import NO_SEPARATOR, plain_line_ends, split
from variatelab.wording import quoted

_MARKS = "\t;|,"  # In a tie, the rarer a mark is inside cells, the likelier it parts them.
_RARE_MARKS = "~^:\x1f"
_COMMENT = re.compile(rb"\s*(#[\s#]|#$|//|%\s)")
_SAMPLED_LINES = 400
_SAMPLED_BYTES = 200_000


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
        is_text = (kinds_table(self.grid, 1) < NUMBER).all() and self.explained > 0.9
        return bool(is_text and 1 < widths[0] == widths.max() and np.sum(widths == widths[0]) > 2)

    @property
    def score(self) -> float:
        return (self.steadiness + self.reach) / 2 * (0.25 + self.explained)


def find_separator(text: bytes, decimal: str | None, report: Report) -> str:
    """Return the separator that cuts the lines evenly and leaves their digits in whole values."""
    sample = _sample(text)
    whole = _try(sample, NO_SEPARATOR)
    if whole is None:
        return NO_SEPARATOR
    trials = _trials(sample, _MARKS)
    if not any(_is_convincing(mark, trial, sample) for mark, trial in trials.items()):
        trials |= _trials(sample, " ")
    if whole.explained < 0.5 and all(trial.explained < 0.5 for trial in trials.values()):
        rare = _trials(sample, _RARE_MARKS)
        trials |= {m: t for m, t in rare.items() if t.explained > 0.9 and t.steadiness > 0.9}
    if not trials:
        return NO_SEPARATOR
    best = max(trials, key=lambda mark: trials[mark].score * _weight(mark, trials[mark]))
    if trials[best].fits_header and trials[best].explained > whole.explained and best != " ":
        return best
    if whole.explained >= 0.8 and best in ", ":
        return _one_column_or_more(whole.grid, trials[best], best, decimal, report)
    return best if trials[best].score >= whole.score else NO_SEPARATOR


def _sample(text: bytes) -> bytes:
    lines = plain_line_ends(text[:_SAMPLED_BYTES]).split(b"\n", 10 * _SAMPLED_LINES)
    if len(lines) > 10 * _SAMPLED_LINES or (len(text) > _SAMPLED_BYTES and len(lines) > 2):
        lines.pop()
    sample = b"\n".join([line for line in lines if not _COMMENT.match(line)][:_SAMPLED_LINES])
    return sample.decode(errors="ignore").encode()


def _trials(sample: bytes, marks: str) -> dict[str, _Trial]:
    present = [m for m in marks if m.encode() in sample or (m == " " and b"\t" in sample)]
    trials = {mark: _try(sample, mark) for mark in present}
    return {
        mark: trial
        for mark, trial in trials.items()
        if trial and (trial.reach > 0.25 or trial.fits_header)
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
    return 1.01 if trial.explained > 0.95 and trial.steadiness > 0.9 else 0.8


def _is_convincing(mark: str, trial: _Trial, sample: bytes) -> bool:
    """Say whether a mark cuts so well that spaces must be part of the cells."""
    if trial.width == 1 or trial.steadiness < 0.8 or not trial.explained:
        return False
    inside_numbers = len(re.findall(rb"(?<=\d),\d", sample))
    return mark != "," or inside_numbers < 0.8 * sample.count(b",")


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
        return mark if named and mark == "," else NO_SEPARATOR
    marked = np.flatnonzero(values.matches(mark))
    if not len(marked):
        return mark if named else NO_SEPARATOR
    if mark == "," and decimal == "." and values.matches(r",(\d{1,2}|\d{4,})$").any():
        return mark
    # As cells of their own, the 05 of 1,05 and the 000 of 1 000 would not be written so.
    could_be_cut = cut.width > 1 and not values.matches(rf"{mark}0\d").any()
    if named and mark == "," and ", " not in str(heading):
        several = True
    elif not could_be_cut or cut.steadiness < 0.9 or (mark == "," and decimal):
        several = False
    elif heading is not None:
        several = named and mark == " " and not values.matches(",").any()
    else:
        leading = [cell.split(mark)[0] for cell in values.tolist()]
        numbered = len(leading) >= 5 and all(map(str.isdecimal, leading))
        numbered = numbered and counts_up(np.array(leading, float))
        hundreds = cut.width > 2 and all(len(cell) == 3 for cell in leading)
        several = numbered or hundreds or (mark == " " and not values.matches(",").any())
    # A header that agrees with the choice leaves no doubt.
    if several and named and mark == "," and cut.steadiness == 1:
        return mark
    if several or named or (heading is None and could_be_cut and cut.steadiness >= 0.9):
        _offer_the_other(values[marked[0]], mark, several, report)
    return mark if several else NO_SEPARATOR


def _offer_the_other(example: str, mark: str, several: bool, report: Report) -> None:
    name = "comma" if mark == "," else "space"
    readings = [("none", "one number"), (name, f"separate numbers with a {name} between them")]
    (chosen, meaning), (other, other_meaning) = readings[::-1] if several else readings
    message = f"The line {quoted(example)} is read as {meaning}. It may be {other_meaning}."
    report.ambiguous("separator", chosen, other, message)
