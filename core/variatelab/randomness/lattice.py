"""The spectral test in three dimensions."""

import itertools
from collections.abc import Sequence


def shortest_normal(a: int, m: int) -> tuple[int, int, int]:
    """Return the shortest whole vector h, not 0, with h₀ + h₁a + h₂a² a multiple of m.

    The basis is reduced greedily, which in three dimensions finds the shortest (Semaev 2001).
    """
    basis = [[m, 0, 0], [-(a % m), 1, 0], [-(a * a % m), 0, 1]]
    while True:
        u, v, w = sorted(basis, key=_square)
        while _square(v := _less(v, u, _nearest(_dot(u, v), _square(u)))) < _square(u):
            u, v = v, u
        area = _square(u) * _square(v) - _dot(u, v) ** 2
        i = _nearest(_dot(w, u) * _square(v) - _dot(w, v) * _dot(u, v), area)
        j = _nearest(_dot(w, v) * _square(u) - _dot(w, u) * _dot(u, v), area)
        steps = itertools.product((-1, 0, 1), repeat=2)
        w = min((_less(_less(w, u, i + di), v, j + dj) for di, dj in steps), key=_square)
        if _square(w) >= _square(v):
            x, y, z = max(u, [-part for part in u])
            return x, y, z
        basis = [u, v, w]


def _dot(u: Sequence[int], v: Sequence[int]) -> int:
    return sum(x * y for x, y in zip(u, v, strict=True))


def _square(u: Sequence[int]) -> int:
    return _dot(u, u)


def _less(u: Sequence[int], v: Sequence[int], times: int) -> list[int]:
    return [x - times * y for x, y in zip(u, v, strict=True)]


def _nearest(top: int, bottom: int) -> int:
    return (2 * top + bottom) // (2 * bottom)
