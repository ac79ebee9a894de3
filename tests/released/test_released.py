"""What version 0.1 promised. The records beside this file only ever grow: never rewrite an entry.

Its flags are in cli/test_released_flags.py, and its model files in models/version_1.
"""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import variatelab as vl
from tests.app.driving import opened, words
from tests.released.interface import public_names

NAMES, LINKS = (
    json.loads(Path(__file__).with_name(name).read_text("utf-8"))
    for name in ("names.json", "links.json")
)


def test_every_call_that_was_possible_still_is():
    now = public_names()
    assert NAMES.keys() - now.keys() == set()
    for name, before in NAMES.items():
        if before is not None:
            by_position = [each for each in before if not each.startswith("*")]
            assert now[name][: len(by_position)] == by_position, name
            assert set(before) <= set(now[name]), name
            assert all("=" in new or "**" in new for new in set(now[name]) - set(before)), name


def test_every_refusal_is_still_a_value_error():
    assert all(issubclass(x, ValueError) for x in (vl.DataError, vl.DensityError, vl.FormulaError))


@pytest.fixture(scope="module")
def app():
    return opened()


@pytest.mark.parametrize("link", LINKS)
def test_an_address_opens_with_the_same_settings_and_takes_the_same_values(link, app):
    page, _, query = link.partition("?")
    app.switch_page(f"pages{page}.py" if page != "/" else "app.py").run()
    app.query_params = dict(parse_qsl(query))
    assert not app.run().exception and "could not be used" not in words(app)
    widgets = {getattr(each, "key", None): each for each in app}
    for name, (value, *options) in LINKS[link].items():
        widget = widgets[f"link {name}"]
        assert widget.value == value, name
        assert all(widget.format_func(option) in widget.options for option in options), name
