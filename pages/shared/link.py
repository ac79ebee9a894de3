"""Widgets whose values live in the page's address, so that a link shows the same screen.

Streamlit's own binding would write an option's label, and rewording it would break old links.
A value that equals its default is left out of the address, so defaults must not change.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.shared import state

T = TypeVar("T")
UPLOADED = "uploaded"  # in the address while the visitor's own data are in use
SAVED_MODEL = "saved"  # in the address while a model file is on view
STEP = "step"
_UNSENT = "unsent."  # before the name of a setting whose text was too long to go in
_LONGEST = 4000  # characters; servers and mail programs refuse much longer addresses


class _Addresses:
    """The settings that each page was left with, by its title, for the menu to lead back to."""

    def __init__(self) -> None:
        self.page = ""  # the one that is open
        self.latest: dict[str, dict[str, str]] = {}
        self.in_menu: dict[str, dict[str, str]] = {}
        self.uploaded = has(UPLOADED)
        self.too_long: dict[tuple[str, str], str] = {}  # for an address, by page and setting
        self.arrived_with = _settings()  # until they are taken up, or another page is opened
        self.notice: DeltaGenerator | None = None


def open_page(title: str) -> None:
    addresses, settings = state.of_visit(_Addresses), _settings()
    if title != addresses.page:  # other pages show the data's generator, so links must lead to it
        addresses.latest.get(addresses.page, {}).pop(SAVED_MODEL, None)
    if addresses.page not in ("", title):
        addresses.arrived_with = {}
    # What is typed just before a click on the menu can arrive after the next menu was drawn.
    if title != addresses.page and settings in ({}, addresses.in_menu.get(title)):
        settings = addresses.latest.get(title, {})
    addresses.page, addresses.latest[title] = title, settings
    _show(settings)


def arrived_with() -> dict[str, str]:
    """Hand over, once, the settings of the link with which this visit began."""
    addresses = state.of_visit(_Addresses)
    settings, addresses.arrived_with = addresses.arrived_with, {}
    return settings


def keep_place_for_notice() -> None:
    state.of_visit(_Addresses).notice = st.empty()


def not_the_senders(reason: str) -> None:
    """Say under the title that the page shows something else than its link was meant to."""
    if (place := state.of_visit(_Addresses).notice) is not None:
        words = f"**These are not the sender's numbers.** {reason}"
        place.warning(words, icon=":material/warning:")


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
    bound = _bind(label, name, default, among(list(options)), resets, explicit)
    return str(st.selectbox(label, list(options), format_func=options.__getitem__, **bound))


def tabs(label: str, name: str, options: Mapping[str, str]) -> str:
    bound = _bind(label, name, next(iter(options)), among(list(options)))
    shown: dict[str, Any] = {"required": True, "label_visibility": "collapsed"}
    return str(
        st.segmented_control(
            label, list(options), format_func=options.__getitem__, **shown, **bound
        )
    )


def notch(label: str, name: str, options: Sequence[T], default: T) -> T:
    bound = _bind(label, name, default, among(options))
    chosen: Any = st.select_slider(label, options, format_func="{:,g}".format, **bound)
    return options[options.index(chosen)]


def number(
    label: str, name: str, default: float, low: float, high: float, step: float | None = None
) -> Any:
    """A box for a whole number if the default is one, and otherwise for any number."""
    kind = type(default)
    convert = within(kind, low, high)
    shown: dict[str, Any] = {"format": "%d" if kind is int else "%g", "step": step or kind(1)}
    return st.number_input(label, low, high, **shown, **_bind(label, name, default, convert))


def optional_number(label: str, name: str, low: int, high: int, *, placeholder: str) -> int | None:
    """A box for a whole number, which may be left empty."""
    bound = _bind(label, name, None, within(int, low, high))
    typed: int | None = st.number_input(label, low, high, None, placeholder=placeholder, **bound)
    return typed


def toggle(label: str, name: str, *, help: str | None = None) -> bool:
    return st.toggle(label, help=help, **_bind(label, name, False, among([False, True])))


def text(
    label: str,
    name: str,
    default: str,
    *,
    help: str | None = None,
    sets: Mapping[str, str] | None = None,
    keeps: Mapping[str, str] | None = None,
) -> str:
    """Typing here also `sets` other settings, and writes those of `keeps` that are left out."""
    bound = _bind_text(name, default, sets or {}, keeps or {})
    return st.text_input(label, help=help, **bound) or ""


def long_text(label: str, name: str, default: str, *, help: str | None = None) -> str:
    return st.text_area(label, help=help, **_bind_text(name, default, {}, {})) or ""


def read(label: str, name: str, default: T, convert: Callable[[str], T]) -> T:
    """Return a setting. If `convert` raises a ValueError, say so and return the default."""
    if name in st.query_params:
        try:
            return convert(st.query_params[name])
        except ValueError:
            st.caption(f":orange[:material/warning:] The link's “{label}” could not be used.")
    return default


def step(steps: int, opening: int) -> int:
    """Return the step of an animation, which the browser writes into the address."""
    text = st.query_params.get(STEP, "")
    return int(text) - 1 if text in map(str, range(1, steps + 1)) else opening % steps


def value(name: str, wanted: str) -> str | None:
    """Return `wanted` if that is the address's value for this setting."""
    return wanted if st.query_params.get(name) == wanted else None


def put(name: str, setting: object) -> None:
    """Change a setting, as its widget would. None takes it out of the address."""
    put_all({name: setting})


def put_all(settings: Mapping[str, object]) -> None:
    _change(state.of_visit(_Addresses).page, settings)


def has(*names: str) -> bool:
    return any(name in st.query_params for name in names)


def among(options: Sequence[T]) -> Callable[[str], T]:
    return lambda text: options[[_text(option) for option in options].index(text)]


def within(kind: Callable[[str], Any], low: float, high: float) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        if not low <= (value := kind(text)) <= high:
            raise ValueError(text)
        return value

    return convert


def _bind(
    label: str,
    name: str,
    default: T,
    convert: Callable[[str], T],
    resets: Iterable[str] = (),
    explicit: bool = False,
) -> dict[str, Any]:
    """Give a widget the address's value, and return the arguments that write it back."""
    page = state.of_visit(_Addresses).page  # now, since another may be open when the change comes

    def write(value: T) -> None:
        written = value if explicit or value != default else None
        _change(page, dict.fromkeys([STEP, *resets]) | {name: written})

    return state.bind(f"link {name}", read(label, name, default, convert), write)


def _bind_text(
    name: str, default: str, sets: Mapping[str, str], keeps: Mapping[str, str]
) -> dict[str, Any]:
    """Text that is too long for the address stays in the session, and leaves a mark there."""
    addresses, mark = state.of_visit(_Addresses), _UNSENT + name
    page, too_long = addresses.page, addresses.too_long

    def write(typed: str) -> None:
        kept = {key: text for key, text in keeps.items() if key not in addresses.latest[page]}
        own: dict[str, object] = {name: typed if typed != default or keeps else None, mark: None}
        if len(typed) > _LONGEST:
            too_long[page, name], own = typed, {name: None, mark: True}
        _change(page, {STEP: None, **kept, **sets, **own})

    shown = st.query_params.get(name, default)
    if has(mark) and (page, name) in too_long:
        shown = too_long[page, name]
        st.caption("This is too long to go in a link.")
    elif has(mark):
        not_the_senders("Theirs were too long for a link, so this is an example. Paste them in.")
    return state.bind(f"link {name}", shown, write)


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


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(int(value))
    return f"{value:.12g}" if isinstance(value, float) else str(value)
