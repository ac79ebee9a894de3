"""Widgets whose values live in the page's address, so that a link shows the same screen.

Streamlit's own binding would write an option's label, and rewording it would break old links.
A value that equals its default is left out of the address, so defaults must not change.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from pages.shared import state

T = TypeVar("T")
UPLOADED = "uploaded"  # in the address while the visitor's own data are in use
SAVED_MODEL = "saved"  # in the address while a model file is on view
_STEP = "step"
_LONGEST = 4000  # characters; servers and mail programs refuse much longer addresses


class _Addresses:
    """The settings that each page was left with, by its title, for the menu to lead back to."""

    def __init__(self) -> None:
        self.page = ""  # the one that is open
        self.latest: dict[str, dict[str, str]] = {}
        self.in_menu: dict[str, dict[str, str]] = {}
        self.uploaded = has(UPLOADED)
        self.too_long: dict[str, str] = {}  # text that does not fit in an address, by setting


def open_page(title: str) -> None:
    addresses, settings = state.of_visit(_Addresses), _settings()
    if title != addresses.page:  # other pages show the data's generator, so links must lead to it
        addresses.latest.get(addresses.page, {}).pop(SAVED_MODEL, None)
    # What is typed just before a click on the menu can arrive after the next menu was drawn.
    if title != addresses.page and settings in ({}, addresses.in_menu.get(title)):
        settings = addresses.latest.get(title, {})
    addresses.page, addresses.latest[title] = title, settings
    _show(settings)


def in_menu(title: str) -> dict[str, str]:
    """Return the address with which the menu leads back to a page."""
    addresses = state.of_visit(_Addresses)
    addresses.in_menu[title] = addresses.latest.get(title, {})
    return marked(addresses.in_menu[title])


def marked(settings: dict[str, str]) -> dict[str, str]:
    """Add the mark by which a reload can tell that it has lost the visitor's data."""
    return settings | {UPLOADED: "1"} if state.of_visit(_Addresses).uploaded else settings


def mark_uploaded(uploaded: bool) -> None:
    state.of_visit(_Addresses).uploaded = uploaded


def choice(
    label: str,
    name: str,
    options: Mapping[str, str],
    *,
    default: str | None = None,
    resets: Iterable[str] = (),
    explicit: bool = False,
) -> str:
    """With `explicit`, a choice of the default is written too."""
    default = default or next(iter(options))
    bound = _bind(label, name, default, _among(list(options)), resets, explicit)
    return str(st.selectbox(label, list(options), format_func=options.__getitem__, **bound))


def tabs(label: str, name: str, options: Mapping[str, str]) -> str:
    bound = _bind(label, name, next(iter(options)), _among(list(options)))
    shown: dict[str, Any] = {"required": True, "label_visibility": "collapsed"}
    return str(
        st.segmented_control(
            label, list(options), format_func=options.__getitem__, **shown, **bound
        )
    )


def notch(label: str, name: str, options: Sequence[T], default: T) -> T:
    bound = _bind(label, name, default, _among(options))
    chosen: Any = st.select_slider(label, options, format_func="{:,g}".format, **bound)
    return options[options.index(chosen)]


def number(
    label: str, name: str, default: float, low: float, high: float, step: float | None = None
) -> Any:
    """A box for a whole number if the default is one, and otherwise for any number."""
    kind = type(default)

    def read(text: str) -> float:
        if not low <= (value := kind(text)) <= high:
            raise ValueError(text)
        return value

    shown: dict[str, Any] = {"format": "%d" if kind is int else "%g", "step": step or kind(1)}
    return st.number_input(label, low, high, **shown, **_bind(label, name, default, read))


def toggle(label: str, name: str, *, help: str | None = None) -> bool:
    return st.toggle(label, help=help, **_bind(label, name, False, _among([False, True])))


def text(label: str, name: str, default: str, *, help: str | None = None) -> str:
    return st.text_input(label, help=help, **_bind(label, name, default, str)) or ""


def long_text(label: str, name: str, default: str) -> str:
    """A box for pasted text. What is too long for the address stays in the visitor's session."""
    too_long, write = state.of_visit(_Addresses).too_long, _writer(name, default)

    def take(typed: str) -> None:
        too_long[name] = typed if len(typed) > _LONGEST else ""
        write(typed)

    if too_long.get(name):
        st.caption("This is too long to go in a link.")
    shown = too_long.get(name) or st.query_params.get(name, default)
    return st.text_area(label, **state.bind(f"link {name}", shown, take)) or ""


def step(steps: int, opening: int) -> int:
    """Return the step of an animation, which the browser writes into the address."""
    text = st.query_params.get(_STEP, "")
    return int(text) - 1 if text in map(str, range(1, steps + 1)) else opening % steps


def value(name: str, wanted: str) -> str | None:
    """Return `wanted` if that is the address's value for this setting."""
    return wanted if st.query_params.get(name) == wanted else None


def put(name: str, setting: object) -> None:
    """Change a setting, as its widget would. None takes it out of the address."""
    _change(state.of_visit(_Addresses).page, {name: setting})


def has(*names: str) -> bool:
    return any(name in st.query_params for name in names)


def _bind(
    label: str,
    name: str,
    default: T,
    read: Callable[[str], T],
    resets: Iterable[str] = (),
    explicit: bool = False,
) -> dict[str, Any]:
    """Give a widget the address's value, and return the arguments that write it back."""
    value, omitted = default, None if explicit else default
    if name in st.query_params:
        try:
            value = read(st.query_params[name])
        except ValueError:
            st.caption(f":orange[:material/warning:] The link's “{label}” could not be used.")
    return state.bind(f"link {name}", value, _writer(name, omitted, resets))


def _writer(name: str, omitted: object, resets: Iterable[str] = ()) -> Callable[[object], None]:
    page = state.of_visit(_Addresses).page  # now, since another may be open when the change comes

    def write(value: object) -> None:
        written = value != omitted and len(_text(value)) <= _LONGEST
        _change(page, dict.fromkeys([_STEP, *resets]) | {name: value if written else None})

    return write


def _change(page: str, changes: Mapping[str, object]) -> None:
    addresses = state.of_visit(_Addresses)
    merged = {**addresses.latest[page], **changes}
    addresses.latest[page] = {name: _text(x) for name, x in merged.items() if x is not None}
    if page == addresses.page:
        _show(addresses.latest[page])


def _settings() -> dict[str, str]:
    return {name: text for name, text in st.query_params.items() if name != UPLOADED}


def _show(settings: dict[str, str]) -> None:
    if marked(settings) != st.query_params.to_dict():  # or Back would lead to the same screen
        st.query_params.from_dict(marked(settings))


def _among(options: Sequence[T]) -> Callable[[str], T]:
    return lambda text: options[[_text(option) for option in options].index(text)]


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(int(value))
    return f"{value:.12g}" if isinstance(value, float) else str(value)
