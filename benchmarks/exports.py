"""How near the exported tables come to their models, over every column of the example data."""

import numpy as np

import variatelab as vl
from variatelab.data.examples import EXAMPLES


def main() -> None:
    tables = [vl.example(name) for name in EXAMPLES]
    columns = [table.values(name) for table in tables for name in table.measurements]
    print(f"{len(columns)} columns. Median and worst of each figure.")
    for tool in ("arena", "python"):
        for method in ("auto", "kde", "elk"):
            rows = []
            for model in (vl.fit(column, method) for column in columns):
                code = vl.to_code(model, tool)
                errors = abs(code.mean - model.mean()), abs(code.std - model.std())
                rows.append([code.points, code.distance, max(errors) / model.std()])
            (points, gap, _), (most, worst, moments) = np.median(rows, 0), np.max(rows, 0)
            print(
                f"{tool:7}{method:5} points {points:.0f}, {most:.0f}; CDF gap {gap:.3%}, "
                f"{worst:.3%}; worst error of the mean or sd {moments:.3%} of the sd"
            )


if __name__ == "__main__":
    main()
