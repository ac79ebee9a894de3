"""The labels of a log axis, as Chromium lays them out."""

import itertools

import numpy as np
import pytest
from plotly.offline import get_plotlyjs

from pages.parts.several.figures import observed
from pages.shared.figures import densities, scatter
from variatelab.analysis.plot_data.scatter import axis_for
from variatelab.analysis.plot_data.window import window_for

LABELS_BY_AXIS = """async ([figure, width]) => {
    const {data, layout} = JSON.parse(figure);
    layout.xaxis.automargin = layout.yaxis.automargin = true;
    const plot = await Plotly.newPlot("plot", data, {...layout, width});
    return [...plot.querySelectorAll("g.xaxislayer-above, g.yaxislayer-above")].map(axis =>
        [...axis.querySelectorAll("text")].map(label =>
            ({text: label.textContent, ...label.getBoundingClientRect().toJSON()})));
}"""
GAP = 3  # pixels


@pytest.fixture(scope="module")
def blank(window):
    with window.new_page() as page:
        page.set_content('<div id="plot"></div>')
        page.add_script_tag(content=get_plotlyjs())
        yield page


def charts(values):
    yield densities.overlay("x", values, [], window_for(values, log=True), log_height=True)
    axis = axis_for(values, values, values[:0], whole=True, log=True)
    points = np.column_stack([values] * 3)
    yield observed(["x", "y"], [axis] * 2, points[:, :2], values > 0, {})
    yield scatter.matrix(["x", "y", "z"], [axis] * 3, None, points, values.size)


def apart(a, b):
    across = max(a["left"], b["left"]) - min(a["right"], b["right"])
    return across >= GAP or max(a["top"], b["top"]) >= min(a["bottom"], b["bottom"])


@pytest.mark.parametrize("width", [340, 1000])
@pytest.mark.parametrize(
    ("lowest", "decades"),
    [(2e4, 0.5), (1e3, 1), (1e3, 2), (1e-4, 3), (1, 5), (1e-3, 9), (1e-9, 30)],
)
def test_labels_do_not_collide(blank, lowest, decades, width):
    for place, chart in enumerate(charts(lowest * np.logspace(0, decades, 50))):
        axes = blank.evaluate(LABELS_BY_AXIS, [chart.figure.to_json(), width])
        assert place or len(axes[0]) >= 2
        for a, b in (pair for labels in axes for pair in itertools.combinations(labels, 2)):
            assert apart(a, b) and a["text"] != b["text"], (chart.alt, a["text"], b["text"])
