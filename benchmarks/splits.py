"""How often "Split by" says to model classes apart: its false alarms and its power."""

import numpy as np
import pandas as pd

from variatelab.fitting.split.classes import Split

SAMPLES = 400


def lives(rng, code):
    return rng.exponential(size=code.size)


def scaled(factor):
    return lambda rng, code: lives(rng, code) * np.where(code, factor, 1)


def stopped(draw, *scales):
    """Observe each class for a random time with its own mean."""

    def observe(rng, code):
        real, limit = draw(rng, code), rng.exponential(np.resize(scales, code.max() + 1)[code])
        return np.minimum(real, limit), real > limit

    return observe


def with_tail(rng, code):
    return lives(rng, code) * np.where(code * (rng.random(code.size) < 0.02), 20, 1)


CASES = {
    "Alike: two classes of 10": ([10, 10], lives),
    "Alike: 12 classes of 5 to 1,000": ([1000, 200, 50, 20, 10, 8, 6, 5, 5, 5, 5, 5], lives),
    "Alike: counts, nine in ten of them 0": ([300, 30, 10], lambda r, c: r.poisson(0.1, c.size)),
    "Alike: Pareto tails": ([200, 50, 20], lambda r, c: r.pareto(1.2, c.size)),
    "Alike: 90% censored": ([500, 50, 20, 10], stopped(lives, 0.11)),
    "Alike: 10% and 67% censored": ([200, 30], stopped(lives, 9, 0.5)),
    "Alike: 67% and 10% censored": ([200, 30], stopped(lives, 0.5, 9)),
    "Means 3% apart, 30,000 values": ([15_000, 14_970, 20, 10], scaled(1.03)),
    "The same, half censored": ([15_000, 14_970, 20, 10], stopped(scaled(1.03), 1)),
    "Means 15% apart, 30,000 values": ([15_000, 15_000], scaled(1.15)),
    "Means 50% apart, 100 each": ([100, 100], scaled(1.5)),
    "One mean twice the other, 30 each": ([30, 30], scaled(2)),
    "The same, 100 each and half censored": ([100, 100], stopped(scaled(2), 1.4)),
    "A class of 10 in 1,000 with three times the mean": ([990, 10], scaled(3)),
    "Equal means, one spread twice the other, 50 each": ([50, 50], lambda r, c: r.normal(9, 1 + c)),
    "2% of one class 20 times as long, 1,000 each": ([1000, 1000], with_tail),
}

for name, (sizes, draw) in CASES.items():
    rng, code, told = np.random.default_rng(1), np.repeat(np.arange(len(sizes)), sizes), 0
    labels = pd.Series(code).astype(str)
    for _ in range(SAMPLES):
        drawn = draw(rng, code)
        values, censored = drawn if isinstance(drawn, tuple) else (drawn, None)
        told += bool(Split.of(values.astype(float), labels, censored).apart)
    print(f"| {name} | {told / SAMPLES:.1%} |", flush=True)
