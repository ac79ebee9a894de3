"""Helpers that drive the app without a browser."""

import io
import json
import re
from pathlib import Path
from urllib.parse import parse_qsl

import pandas as pd
from streamlit.testing.v1 import AppTest

from pages.shared import frame
from pages.shared.frame import HOME, MENU

ROOT = Path(__file__).parents[2]
HOSTILE = "![x](http://127.0.0.1:9/x.png) <b>x</b>"


# Every file that a page has offered, by its address. The fixture in conftest.py fills it.
OFFERED = {}
_TITLES = {path: title for group in MENU.values() for path, (title, _) in group.items()}


def opened(text=None):
    app = AppTest.from_file(ROOT / HOME, default_timeout=120).run()
    return app if text is None else upload(app, text)


def upload(app, content, name="data.csv"):
    content = content.encode() if isinstance(content, str) else content
    assert not app.file_uploader[0].set_value((name, content, "text/csv")).run().exception
    return app


def visit(app, page, link=None):
    """Follow the menu's link to a page, or the link with this label, settings and all."""
    label = link or _TITLES[page]
    proto = next(each.proto for each in app.get("page_link") if each.proto.label.startswith(label))
    app.query_params = dict(parse_qsl(proto.query_string, keep_blank_values=True))
    assert not app.switch_page(page).run().exception
    return app


def downloaded(app, label=r"Download \d"):
    button = next(each for each in app.get("download_button") if re.match(label, each.label))
    return OFFERED[button.proto.url]


def variates(app):
    """The download of variates. Python's own parser gives every digit back."""
    return pd.read_csv(io.BytesIO(downloaded(app)), dtype=str).map(float)


def lasso(app, monkeypatch, x, y, action):
    """Press a button with a box drawn on the scatterplot, which this driver cannot draw itself."""
    box = {"xref": "x", "yref": "y", "x": x, "y": y}
    with monkeypatch.context() as patch:
        patch.setattr(frame, "plot_for_selection", lambda *_: {"lasso": [], "box": [box]})
        press(app.run(), action)
    return app.run()


def words(app):
    kinds = ("text", "markdown", "caption", "info", "success", "warning", "error", "subheader")
    return "\n".join(element.value for kind in kinds for element in getattr(app, kind))


def figure(app, place=0):
    return json.loads(app.get("plotly_chart")[place].proto.spec)


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception
    return app
