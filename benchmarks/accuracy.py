"""How close the recommended method comes to known shapes, beside KDEVC and kde1d.

Prints two tables of README.md.
"""

import numpy as np
from pyvinecopulib.core import Kde1d
from shapes import IRREGULAR, TEXTBOOK, Shape

import variatelab as vl

SAMPLES = {100: 40, 1000: 12}


def errors(shape: Shape, size: int, rng: np.random.Generator) -> np.ndarray:
    """The mean error of the three methods, on the same samples."""
    rows = []
    for _ in range(SAMPLES[size]):
        data = shape.draw(size, rng)
        peer = Kde1d(xmin=0.0) if data.min() >= 0 else Kde1d()
        peer.fit(data)
        rows.append([shape.error(model) for model in (vl.fit(data), vl.fit(data, "kdevc"), peer)])
    return np.mean(rows, axis=0)


def main() -> None:
    rng = np.random.default_rng(2000)
    for shapes in (TEXTBOOK, IRREGULAR):
        heads = (f"Error, n = {size:,} | ÷ KDEVC | ÷ kde1d" for size in SAMPLES)
        print("\n| Shape |", " | ".join(heads), "|\n|---" + "|--:" * 6 + "|")
        rows = {}
        for name, shape in shapes.items():
            results = (errors(shape, size, rng) for size in SAMPLES)
            rows[name] = np.ravel([[ours, ours / a, ours / b] for ours, a, b in results])
        rows["**Geometric mean**"] = np.exp(np.log(list(rows.values())).mean(axis=0))
        for name, row in rows.items():
            cells = (f"{x:.2f}" if i % 3 else f"{x:.3f}" for i, x in enumerate(row))
            print(f"| {name} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
