"""What each joint method keeps. Prints the tables of statistics.md."""

import numpy as np

import variatelab as vl
from variatelab.fitting.comparing.joint import held_out
from variatelab.fitting.joint.problem import as_rows, pose_joint

METHODS = {
    "Recommended": ("auto", {}),
    "Hull, local weights": ("hull", {}),
    "Hull, published weights": ("hull", {"weights": "published"}),
    "KDEVC": ("kdevc", {}),
    "Taylor–Thompson": ("taylor_thompson", {}),
}
SIZES = {100: 100, 1000: 20, 10_000: 5}  # with the number of data sets


def correlation(method: str, options: dict[str, str], size: int, seed: int) -> float:
    rng = np.random.default_rng(seed)
    data = rng.multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], size)
    return np.corrcoef(vl.fit_joint(data, method, **options).sample(20_000, rng=rng).T)[0, 1]


def main() -> None:
    print(
        "| Method | n = 100 | 1,000 | 10,000 | Geyser | Crash helmet |\n|---|--:|--:|--:|--:|--:|"
    )
    problems = [
        pose_joint(as_rows(vl.example(name).frame), None, None, None)
        for name in ("geyser", "mcycle")
    ]
    for label, (method, options) in METHODS.items():
        cells = [
            f"{np.mean([correlation(method, options, size, seed) for seed in range(sets)]):.2f}"
            for size, sets in SIZES.items()
        ]
        cells += [f"{held_out(method, each, **options).accuracy.mean():.0%}" for each in problems]
        print(f"| {label} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
