"""How well each held-out score tracks the true error of the methods that it ranks.

Prints the table of statistics.md. Every score sees the same samples, folds and fits.
"""

from collections import defaultdict

import numpy as np
from scipy import stats
from shapes import IRREGULAR, TEXTBOOK, Shape

from variatelab.base.errors import DataError
from variatelab.fitting.comparing.scoring import Folds
from variatelab.fitting.comparing.univariate import options_for
from variatelab.fitting.univariate.fit import build
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.problem import pose

SIZES, SAMPLES = (100, 1000), 3


def rival_scores(x: np.ndarray, folds: np.ndarray, laws: list) -> dict[str, float]:
    """Log-likelihood with a floor, and the continuous ranked probability score."""
    grid = np.unique([np.quantile(x, np.linspace(0, 1, 200)), np.linspace(x[0], x[-1], 200)])
    middles, floor = (grid[1:] + grid[:-1]) / 2, 1 / (x.size * np.ptp(x))
    likelihood = ranked = 0.0
    for fold, law in enumerate(laws):
        held = x[folds == fold]
        likelihood -= np.log(law.pdf(held) + floor).sum()
        ranked += ((law.cdf(middles) - (held[:, None] <= middles)) ** 2 @ np.diff(grid)).sum()
    return {"Log-likelihood with a floor": likelihood, "CRPS": ranked}


def judge(shape: Shape, data: np.ndarray) -> dict[str, tuple[float, float]]:
    """For each score: its rank correlation with the true error, and its pick over the best."""
    problem = pose(data, None, None, False)
    held_out = {cells: Folds(problem, cells) for cells in (20, 50, 200, 500)}
    truth, scores = [], defaultdict(list)
    for name, method in METHODS.items():
        options = options_for(name, "silverman", "gaussian")
        try:
            model = build(name, problem, **options)
        except DataError:
            continue
        truth.append(shape.error(model))
        laws = held_out[200].laws(lambda part, m=method, o=options: m.build(part, **o).law)
        for cells, scorer in held_out.items():
            scores[f"Log score on {cells} cells"].append(scorer.losses(laws).mean())
        for rival, score in rival_scores(problem.ordered, held_out[200].folds, laws).items():
            scores[rival].append(score)
        scores["KS statistic, not held out"].append(stats.ks_1samp(data, model.cdf).statistic)
    return {
        name: (stats.spearmanr(values, truth).statistic, truth[np.argmin(values)] / min(truth))
        for name, values in scores.items()
    }


def main() -> None:
    rng, cells = np.random.default_rng(1), defaultdict(list)
    shapes = [*TEXTBOOK.values(), *IRREGULAR.values()] * SAMPLES
    for size in SIZES:
        results = [judge(shape, shape.draw(size, rng)) for shape in shapes]
        for name in results[0]:
            correlations, regrets = np.transpose([result[name] for result in results])
            cells[name] += [f"{correlations.mean():.2f}", f"{stats.gmean(regrets):.2f}"]
    heads = (f"Correlation, n = {size:,} | Pick ÷ best" for size in SIZES)
    print("| Score |", " | ".join(heads), "|\n|---" + "|--:" * 4 + "|")
    for name, row in cells.items():
        print(f"| {name} |", " | ".join(row), "|")


if __name__ == "__main__":
    main()
