"""What the app keeps for a visitor: their choices, and results that are slow to work out.

This is the only module that touches `st.session_state`. Nothing is shared between visitors.
"""

import gc
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

import streamlit as st

T = TypeVar("T")
_IS_OUT_OF_SIGHT = ContextVar("is_out_of_sight", default=False)


@dataclass(eq=False)
class Choice(Generic[T]):
    """One setting. It holds its own value, since Streamlit forgets a widget that is not drawn."""

    key: str  # of its widget
    value: T
    chosen: bool = False  # by the visitor, as opposed to a default or a suggestion

    def set(self, value: T) -> None:
        self.value, self.chosen = value, True

    def suggest(self, value: T) -> None:
        """Take a value that suits the data, unless the visitor has chosen one."""
        if not self.chosen:
            self.value = value

    def widget(self) -> dict[str, Any]:
        """Return the arguments that make a widget show this choice and change it."""
        return bind(self.key, self.value, self.set)


class Store:
    """Groups of choices. A group is a class, and each subject gets an instance of its own.

    So a choice that was made about one column, or one set of rows, never reaches another.
    """

    def __init__(self) -> None:
        self._groups: dict[tuple[type, Hashable], Any] = {}

    def of(self, group: type[T], about: Hashable = None) -> T:
        if (group, about) not in self._groups:
            self._groups[group, about] = group()
        return cast(T, self._groups[group, about])


def of_visit(group: type[T]) -> T:
    """Return a group of choices that lasts until the page is reloaded."""
    store: Store = st.session_state.setdefault("choices", Store())
    return store.of(group)


@dataclass
class _Hidden:
    """A widget in a menu: the value that its browser last knew, and how often it was replaced."""

    value: object
    replaced: int = 0


@contextmanager
def out_of_sight() -> Iterator[None]:
    """Mark widgets that the browser does not update while their menu is closed."""
    token = _IS_OUT_OF_SIGHT.set(True)
    try:
        yield
    finally:
        _IS_OUT_OF_SIGHT.reset(token)


def bind(key: str, shown: T, take: Callable[[T], object]) -> dict[str, Any]:
    """Return the arguments with which a widget shows `shown`, and passes a change to `take`."""
    known = _Hidden(shown)
    if _IS_OUT_OF_SIGHT.get():
        # The browser would send its old value again, as if it had just been chosen. So when
        # something else has changed the value, a new widget takes the old one's place.
        known = st.session_state.setdefault("out of sight", {}).setdefault(key, known)
        known.replaced += known.value != shown
        known.value = shown
        key += f" {known.replaced}" if known.replaced else ""

    def changed() -> None:
        known.value = st.session_state[key]
        take(st.session_state[key])

    st.session_state[key] = shown
    return {"key": key, "on_change": changed}


def reported(key: str, name: str) -> object:
    """Return what one of our components has sent from the browser under this name, if anything."""
    return (st.session_state.get(key) or {}).get(name)


def remember(slot: str, key: object, compute: Callable[[], T]) -> T:
    """Return the slot's result, computed anew when `key` changes.

    One result a slot keeps memory bounded. `st.cache_data` would copy large arrays on every
    use, and can mistake one for another.
    """
    if not remembers(slot, key):
        _results().pop(slot, None)
        _results()[slot] = key, compute()
    return cast(T, _results()[slot][1])


def remembers(slot: str, key: object) -> bool:
    return slot in _results() and _results()[slot][0] == key


def forget_results() -> None:
    # In place, since Streamlit keeps the last run's values for one run more.
    _results().clear()
    gc.collect()


def _results() -> dict[str, tuple[object, Any]]:
    results: dict[str, tuple[object, Any]] = st.session_state.setdefault("results", {})
    return results
