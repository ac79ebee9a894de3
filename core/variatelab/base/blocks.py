"""Drawing in blocks whose sizes never depend on how many variates are wanted.

That is what makes a preview the head of its download.
"""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Blocks of this size stay in the processor's cache. The first are smaller, so that a few
# variates cost little. All are even, so that pairs never straddle two.
BLOCK = 16_384
_FIRST_BLOCKS = (64, 192, 768, 3072, 12_288)


def block_sizes(full: int = BLOCK) -> Iterator[int]:
    return itertools.chain(_FIRST_BLOCKS, itertools.repeat(full))


def head(endless: Iterator[NDArray[Any]], size: int) -> Iterator[NDArray[Any]]:
    """Yield blocks until they hold `size` variates."""
    while size:
        block = next(endless)[:size]
        size -= len(block)
        yield block


def recut(blocks: Iterator[NDArray[Any]]) -> Iterator[NDArray[Any]]:
    """Yield the same values in full blocks, and then the rest."""
    held: list[NDArray[Any]] = []
    size = 0
    for block in blocks:
        held.append(block)
        size += len(block)
        while size >= BLOCK:
            joined = np.concatenate(held)
            yield joined[:BLOCK]
            held, size = [joined[BLOCK:]], size - BLOCK
    if size:
        yield np.concatenate(held)


def gather(blocks: Iterator[NDArray[Any]], target: NDArray[Any]) -> NDArray[Any]:
    """Fill `target` with the blocks, and return it."""
    start = 0
    for block in blocks:
        target[start : start + len(block)] = block
        start += len(block)
    return target
