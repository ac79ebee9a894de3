"""A run of cells, and the trick that lets Python read a million of them quickly.

A cell's shape is its text with every digit written as 9. A column has few shapes however long it
is, so a regular expression looks at each shape once, and numpy then picks the digits out of all
the cells that have it.
"""

import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from variatelab.data.reading.limits import CHUNK

_TO_NINES = bytes.maketrans(b"012345678", b"999999999")
_LONGEST_VALUE = 100  # Longer cells are text, and would only slow the patterns down.
_SAMPLE_SIZE = 1_000  # Enough cells to tell what a column holds.
_PART_SIZE = 125_000  # Enough cells to be worth a thread.


@dataclass(frozen=True)
class Cells:
    """Trimmed text in an Arrow array. `typed` marks what a workbook stored as a value."""

    text: pa.StringArray
    typed: np.ndarray

    @classmethod
    def written(cls, text: pa.StringArray) -> "Cells":
        """Make the cells of a text file, none of which is typed."""
        return cls(text, np.zeros(len(text), bool))

    def __len__(self) -> int:
        return len(self.text)

    def __getitem__(self, position: int | np.integer) -> str:
        return str(self.text[int(position)].as_py())

    def take(self, positions: np.ndarray) -> "Cells":
        """Return the cells at `positions`."""
        return Cells(self.text.take(positions), self.typed[positions])

    def tolist(self) -> list[str]:
        """Return the cells as Python strings."""
        return list(self.text.to_pylist())

    @cached_property
    def sample(self) -> "Cells":
        """Some of the cells that are not empty, from all over the run."""
        filled = None if self.filled.all() else np.flatnonzero(self.filled)
        total = len(self if filled is None else filled)
        # Fixed but irregular positions, so that a pattern in the rows cannot hide.
        chosen = np.sort(
            np.random.default_rng(0).choice(total, min(_SAMPLE_SIZE, total), replace=False)
        )
        return self.take(chosen if filled is None else filled[chosen])

    def matches(self, pattern: str) -> np.ndarray:
        """Say which cells hold a match of `pattern`, in any letter case."""
        return to_mask(pc.match_substring_regex(self.text, pattern, ignore_case=True))

    def may_hold(self, pattern: str) -> bool:
        """Search all the cells as one text, which is quicker than searching each."""
        whole = strings(self.data, np.array([0, len(self.data)]))
        return bool(pc.match_substring_regex(whole, pattern, ignore_case=True)[0].as_py())

    def equals(self, text: str) -> np.ndarray:
        """Say which cells equal `text`."""
        return to_mask(pc.equal(self.text, text))

    def among(self, texts: list[str]) -> np.ndarray:
        """Say which cells equal one of `texts`."""
        return to_mask(pc.is_in(self.text, pa.array(texts, pa.string())))

    def holds(self, character: str) -> bool:
        """Say whether any cell holds an ASCII character."""
        starts = range(0, len(self.data), CHUNK)
        return any((self.data[start : start + CHUNK] == ord(character)).any() for start in starts)

    @cached_property
    def offsets(self) -> np.ndarray:
        """Where each cell starts in `data`, and where the last one ends."""
        offsets = self._offsets_in_buffer()
        return offsets - offsets[0] if offsets[0] else offsets

    @cached_property
    def data(self) -> np.ndarray:
        """The bytes of the cells, end to end."""
        offsets = self._offsets_in_buffer()
        return np.frombuffer(self.text.buffers()[2] or b"", np.uint8)[offsets[0] : offsets[-1]]

    @cached_property
    def filled(self) -> np.ndarray:
        """Which cells are not empty."""
        offsets = self._offsets_in_buffer()
        return np.asarray(offsets[1:] > offsets[:-1])

    @cached_property
    def shapes(self) -> tuple[list[str], np.ndarray]:
        """The distinct shapes, and each cell's position among them."""
        encoded = strings(
            self.data.tobytes().translate(_TO_NINES), self.offsets
        ).dictionary_encode()
        return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()

    def matching(self, *patterns: re.Pattern[str]) -> Iterator["Alike"]:
        """Group by shape the cells whose whole shape matches one of `patterns`."""
        shapes, codes = self.shapes
        order = np.argsort(codes.astype(np.min_scalar_type(len(shapes))), kind="stable")
        bounds = np.append(0, np.cumsum(np.bincount(codes)))
        for code, shape in enumerate(shapes):
            if match := match_shape(shape, *patterns):
                rows = order[bounds[code] : bounds[code + 1]]
                alike = self if len(shapes) == 1 else self.take(rows)
                yield Alike(match, rows, alike.data.reshape(len(rows), -1))

    def _offsets_in_buffer(self) -> np.ndarray:
        if not len(self):
            return np.zeros(1, np.int32)
        return np.frombuffer(self.text.buffers()[1], np.int32, len(self) + 1, 4 * self.text.offset)


@dataclass(frozen=True)
class Alike:
    """The cells of one shape: its `match`, their positions, and a row of bytes for each."""

    match: re.Match[str]
    rows: np.ndarray
    text: np.ndarray

    def shape_of(self, group: str) -> str:
        """Return what a group matched, or nothing if it is absent."""
        return (self.match[group] or "") if group in self.match.re.groupindex else ""

    def bytes_of(self, group: str) -> np.ndarray:
        """Return every cell's bytes for a group that is present."""
        start, end = (len(self.match.string[:i].encode()) for i in self.match.span(group))
        return self.text[:, start:end]

    def whole(self, group: str) -> np.ndarray:
        """Return a group of digits as whole numbers, or zeros if it is absent."""
        total = np.zeros(len(self.rows), np.int32)
        if self.shape_of(group):
            for digit in self.bytes_of(group).T:
                total *= 10
                total += digit - ord("0")
        return total.astype(np.int64)

    def real(self, group: str, decimal: str = ".,") -> np.ndarray:
        """Return a group as numbers, without the marks that are not in `decimal`."""
        shape = self.shape_of(group).encode()
        if not shape:
            return np.zeros(len(self.rows))
        text = self.bytes_of(group).copy()
        text[:, [chr(byte) in decimal for byte in shape]] = ord(".")
        text[:, [chr(byte) in "dD" for byte in shape]] = ord("e")
        text = text[:, [chr(byte) in "9eEdD+-" + decimal for byte in shape]]
        offsets = np.arange(len(text) + 1) * text.shape[1]
        return np.asarray(strings(text.tobytes(), offsets).cast(pa.float64()))


def match_shape(shape: str, *patterns: re.Pattern[str]) -> re.Match[str] | None:
    """Return the match of the first pattern that fits the whole shape."""
    if "9" in shape and len(shape) <= _LONGEST_VALUE:
        for pattern in patterns:
            if match := pattern.fullmatch(shape):
                return match
    return None


def shape_of(text: str) -> str:
    """Write every digit as 9.

    Examples
    --------
    >>> shape_of("$1,250.75")
    '$9,999.99'
    """
    return text.encode().translate(_TO_NINES).decode()


def strings(data: bytes | np.ndarray, offsets: np.ndarray) -> pa.StringArray:
    """View UTF-8 bytes as the strings that lie between consecutive offsets."""
    buffer = pa.py_buffer(offsets.astype(np.int32, copy=False))
    return pa.StringArray.from_buffers(len(offsets) - 1, buffer, pa.py_buffer(data))


def cast(text: pa.StringArray, kind: pa.DataType) -> np.ndarray | None:
    """Convert with Arrow, on every core if the array is long. One bad cell gives None."""

    def convert(part: pa.StringArray) -> np.ndarray:
        return np.asarray(part.cast(kind).to_numpy(zero_copy_only=False))

    try:
        start = convert(text[:_SAMPLE_SIZE])  # Arrow is slow to fail on a long array.
        if len(text) <= _SAMPLE_SIZE:
            return start.copy()
        parts = [text[i : i + _PART_SIZE] for i in range(0, len(text), _PART_SIZE)]
        with ThreadPoolExecutor(min(pa.cpu_count(), len(parts))) as pool:
            return np.concatenate(list(pool.map(convert, parts)))
    except pa.ArrowInvalid:
        return None


def to_mask(flags: pa.BooleanArray) -> np.ndarray:
    """Turn Arrow's booleans into numpy's."""
    return np.asarray(flags.to_numpy(zero_copy_only=False), dtype=bool)
