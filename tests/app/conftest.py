"""A real server on loopback, and Chromium to look at it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright
from streamlit.components.v2 import manifest_scanner
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.testing.v1 import local_script_runner
from streamlit.testing.v1.element_tree import ElementTree

from tests.app.driving import OFFERED

NO_CHROMIUM = "Chromium is not on the PATH. Install it, for example with `apt install chromium`."
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
ONE_PROCESS_FOR_ALL_TABS = "--process-per-site"  # Streamlit and Plotly are then parsed once
# A tab is closed before it pays to optimise its scripts, or to collect its garbage.
SHORT_LIVED_TABS = "--js-flags=--no-turbofan --no-maglev --initial-old-space-size=1024"
COMPILED_PAGES = ScriptCache()
LAST_LOOK = 1  # second, after which a page that is still running fails its test
expect.set_options(timeout=90_000)


@pytest.fixture(autouse=True)
def no_bug_goes_unnoticed(monkeypatch):
    """Fail a test in which any page raised, whatever it asserts. Also record the downloads."""
    add, run, bugs = MediaFileManager.add, ElementTree.run, []

    def record(manager, content, *arguments, **keywords):
        url = add(manager, content, *arguments, **keywords)
        OFFERED[url] = content
        return url

    def watch(tree, **keywords):
        app = run(tree, **keywords)
        bugs.extend(app.exception)
        return app

    monkeypatch.setattr(MediaFileManager, "add", record)
    monkeypatch.setattr(ElementTree, "run", watch)
    yield bugs
    OFFERED.clear()
    assert not bugs, "A page raised an exception. The captured output has its traceback."


@pytest.fixture(autouse=True)
def a_quicker_driver(monkeypatch):
    """Spare the work that Streamlit's test driver repeats on each run, and its server does not."""
    poll = local_script_runner.require_widgets_deltas

    def wait(runner, timeout):
        runner._script_thread.join(timeout)  # polling would take turns from the page
        poll(runner, LAST_LOOK)

    monkeypatch.setattr(local_script_runner, "require_widgets_deltas", wait)
    monkeypatch.setattr(local_script_runner, "ScriptCache", lambda: COMPILED_PAGES)
    # No installed package brings components, and the search reads every one's metadata.
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", list)


@contextmanager
def serve(folder, **environment):
    """Run `variatelab app` from `folder`, and yield its address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "variatelab", "app", "--server.headless=true"]
    with subprocess.Popen(
        [*command, f"--server.port={port}"], cwd=folder, env=os.environ | environment
    ) as server:
        try:
            for _ in range(600):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                assert server.poll() is None, "the server stopped"
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


@pytest.fixture(scope="session")
def serving():
    return serve


@pytest.fixture(scope="session")
def window(tmp_path_factory):
    """Its tabs share a cache, which saves seconds on each. Every tab is a session of its own."""
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_CHROMIUM)
    with sync_playwright() as playwright:
        # A private window would not keep the compiled scripts.
        context = playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            executable_path=path,
            args=[*QUIET, ONE_PROCESS_FOR_ALL_TABS, SHORT_LIVED_TABS],
            viewport={"width": 1366, "height": 768},
        )
        context.set_default_timeout(90_000)
        yield context


@pytest.fixture
def page(window):
    with window.new_page() as page:
        yield page


@pytest.fixture(scope="session")
def address(window, tmp_path_factory):
    with serve(tmp_path_factory.mktemp("elsewhere")) as address:
        # The compiled scripts go with the last tab that runs them, and each load would take twice
        # as long. So the window's first tab stays on the app.
        window.pages[0].goto(address)
        expect(window.pages[0].locator(".js-plotly-plot")).to_be_visible()
        yield address
