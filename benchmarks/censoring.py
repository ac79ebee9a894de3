"""How close a model of censored values comes to known shapes, for README.md."""

import numpy as np
from scipy import stats
from shapes import IRREGULAR, TEXTBOOK, Shape

import variatelab as vl

SIZE, SAMPLES = 300, 8
FAMILIES = ("weibull", "lognormal", "gamma")
CELLS = 25


def errors(shape: Shape, rng: np.random.Generator) -> list[float]:
    """Return the errors of our model, the curve, the likeliest family, and ignoring the flags."""
    edges = shape.edges[7::8]  # every eighth of the 200 cells
    lives, limits = shape.draw(SIZE, rng), rng.uniform(0, 3 * edges[14], SIZE)
    times, cut = np.minimum(lives, limits), limits < lives
    families = [vl.fit(times, name, censored=cut) for name in FAMILIES]
    heights = [np.log(np.where(cut, each.sf(times), each.pdf(times))).sum() for each in families]
    cdfs = [
        vl.fit(times, censored=cut).cdf,
        stats.ecdf(stats.CensoredData.right_censored(times, cut)).cdf.evaluate,
        families[int(np.argmax(heights))].cdf,
        vl.fit(times).cdf,
    ]
    seen = edges[edges < np.quantile(times, 0.95)]
    truth = np.diff(np.arange(seen.size + 1) / CELLS, append=1)
    return [np.abs(np.diff(cdf(seen), prepend=0, append=1) - truth).sum() / 2 for cdf in cdfs]


def main() -> None:
    rng = np.random.default_rng(1)
    print("| Shapes | Error | ÷ Kaplan–Meier | ÷ best family | ÷ ignoring the flags |")
    print("|---|--:|--:|--:|--:|")
    for title, shapes in (("textbook", TEXTBOOK), ("other", IRREGULAR)):
        positive = [shape for shape in shapes.values() if shape.draw(10**6, rng).min() > 0]
        means = [np.mean([errors(each, rng) for _ in range(SAMPLES)], axis=0) for each in positive]
        ours, *others = np.exp(np.log(means).mean(axis=0))
        ratios = " | ".join(f"{ours / other:.2f}" for other in others)
        print(f"| {len(positive)} {title} | {ours:.3f} | {ratios} |")


if __name__ == "__main__":
    main()
