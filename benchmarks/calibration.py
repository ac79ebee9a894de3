"""How often family_test rejects a true family at the 5% level. For statistics.md."""

import numpy as np

import variatelab as vl

SAMPLES = 400


def positive(values: np.ndarray) -> np.ndarray:
    return values[values > 0]


CASES = {
    "Gamma, n = 100": ("gamma", lambda r: r.gamma(3, size=100)),
    "Weibull, n = 12": ("weibull", lambda r: r.weibull(1.5, 12)),
    "Normal(10, 2), rounded, n = 200": ("normal", lambda r: r.normal(10, 2, 200).round()),
    "Exponential with mean 5, rounded, zeros dropped, n = 500, as a gamma": (
        "gamma",
        lambda r: positive(r.exponential(5, 500).round()),
    ),
    "Uniform(0, 10), rounded, n = 200": ("uniform", lambda r: r.uniform(0, 10, 200).round()),
    "Lognormal, rounded, n = 300": ("lognormal", lambda r: r.lognormal(3, 0.5, 300).round()),
    "Poisson with mean 3, n = 100": ("poisson", lambda r: r.poisson(3, 100)),
    "Geometric with p = 0.3, n = 100": ("geometric", lambda r: r.geometric(0.3, 100) - 1),
}


def main() -> None:
    rng = np.random.default_rng(1)
    print("| True law | Rejected |\n|---|--:|")
    for name, (family, draw) in CASES.items():
        tests = (
            vl.goodness.family_test(draw(rng), family, replicates=199, rng=rng)
            for _ in range(SAMPLES)
        )
        print(f"| {name} | {np.mean([test.pvalue <= 0.05 for test in tests]):.1%} |")


if __name__ == "__main__":
    main()
