"""Visitors are kept apart, nothing leaves the machine, and their words stay text."""

import gc
import io
import os
import weakref
import zipfile

import numpy as np
from numpy.testing import assert_array_equal
from playwright.sync_api import expect
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager

import variatelab as vl
from pages.shared.frame import COMPARE, HOME, MENU, OVER_TIME, WHOLE_LOG
from tests.app.browsing import choose, go, settle
from tests.app.driving import downloaded, opened, press, visit
from tests.fitting import logs

# Python loads this as the server starts. It only listens.
WATCH = """
import sys

def watch(event, arguments):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        with open("sockets.log", "a") as log:
            print(event, arguments[1] if event.endswith(("ct", "to")) else arguments[0], file=log)

sys.addaudithook(watch)
open("sockets.log", "a").close()
"""
OWN_DATA = {
    "Steady-state output": ("Series", "My data"),
    "Runs and poker tests": ("Numbers from", "My data"),
    "Inverse transform": ("Distribution", "My data: piecewise linear"),
    "Goodness of fit": ("Data", "My data"),
    "ELK against KDE": ("True density", "One like my data"),
}


def upload(page, text):
    file = {"name": "*mine*.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.set_input_files("input[type=file]", file)


def test_eight_visitors_at_once_each_get_their_own_variates(window, address):
    pages = [window.new_page() for _ in range(8)]
    data = [np.random.default_rng(k).gamma(4, k + 1, 60).round(3) for k in range(8)]
    for page in pages:
        page.goto(address)
        expect(page.get_by_role("button", name="Download 10,000")).to_be_visible()
    # One file name, one column name and one size, so that only the content tells them apart.
    for page, values in zip(pages, data, strict=True):
        upload(page, "\n".join(["wait", *map(str, values)]))
    for page, values in zip(pages, data, strict=True):
        expect(page.get_by_text("60 values of “wait”")).to_be_visible()
        settle(page)
        with page.expect_download() as event:
            page.get_by_role("button", name="Download 10,000").click()
        variates = np.loadtxt(event.value.path(), skiprows=1)
        assert_array_equal(variates, vl.fit(values).sample(10_000, rng=42))
        page.close()


def test_eight_visitors_each_get_the_models_of_their_own_log():
    # One file name, one size and the same arrivals, so that only the values tell them apart.
    log = logs.theatre(days=3)[["arrived", "operate_minutes"]]
    minutes = [(log["operate_minutes"] + 100 * k).round(2) for k in range(1, 9)]
    apps = [opened(log.assign(operate_minutes=own).to_csv(index=False)) for own in minutes]
    for app, own in zip(apps, minutes, strict=True):
        series = np.loadtxt(io.BytesIO(downloaded(visit(app, OVER_TIME))), skiprows=1)
        assert abs(series.mean() - own.mean()) < 10
        content = downloaded(press(visit(app, WHOLE_LOG), "Download the inputs"), "Download the in")
        inputs = vl.load(zipfile.ZipFile(io.BytesIO(content)).read("model.json"))
        assert abs(inputs["service"].mean() - own.mean()) < 10


def test_a_new_upload_frees_the_last_one():
    app = visit(opened("x\n" + "\n".join(map(str, np.sqrt(np.arange(50))))), COMPARE)
    table = weakref.ref(app.session_state["results"]["table None"][1])
    visit(app, HOME).file_uploader[0].set_value(("next.csv", b"y\n1.5\n2.5\n4", "text/csv")).run()
    gc.collect()
    assert table() is None


def test_streamlit_keeps_no_copy_of_an_upload(monkeypatch):
    managers, add = [], MemoryUploadedFileManager.add_file
    monkeypatch.setattr(
        MemoryUploadedFileManager, "add_file", lambda *a, **k: managers.append(a[0]) or add(*a, **k)
    )
    opened("x\n1.5\n2.5\n4")
    assert managers and not any(files for each in managers for files in each.file_storage.values())


def test_no_page_reaches_outside_or_obeys_a_columns_name(page, serving, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(WATCH)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    with serving(tmp_path, PYTHONPATH=os.fspath(tmp_path)) as address:
        names = f"![x]({address}/fetched.png)<b>bold</b>,=1+1 <img src=fetched.png> **bold**"
        rows = np.random.default_rng(1).random((700, 2)).cumsum(axis=1) / 2
        page.goto(address)
        expect(page.get_by_role("button", name="Download 10,000")).to_be_visible()
        upload(page, "\n".join([names, *(f"{a},{b}" for a, b in rows)]))
        expect(page.get_by_text("from *mine*.csv")).to_be_visible()
        for title, _ in [entry for group in MENU.values() for entry in group.values()][1:]:
            if title == "Whole log":  # which needs another file
                continue
            go(page, title)
            if title in OWN_DATA:
                choose(page, *OWN_DATA[title])
                expect(page.get_by_text("from *mine*.csv")).to_be_visible()
                settle(page)
            expect(page.locator(".js-plotly-plot").first).to_be_visible()
            if title in ("Check the data", "Compare methods", "Generate and export"):
                expect(page.locator(".xtitle, .ytitle", has_text="<b>bold").first).to_be_visible()
            expect(page.get_by_text("bold", exact=True)).to_have_count(0)
            expect(page.get_by_test_id("stException")).to_have_count(0)
        hostile = names.split(",")
        log = logs.theatre(days=7).replace({"major": hostile[0]})
        go(page, "Whole log")
        page.get_by_role("button", name="Data").click()
        upload(page, log.set_axis(["arrived", *hostile, "minutes"], axis=1).to_csv(index=False))
        expect(page.get_by_role("heading", name="What matters")).to_be_visible()
        for title in ("Whole log", "Over time"):
            go(page, title)
            expect(page.locator(".js-plotly-plot").first).to_be_visible()
            expect(page.get_by_text("bold", exact=True)).to_have_count(0)
    assert all(url.startswith((address, "data:", "blob:")) for url in requests)
    assert not any("fetched" in url for url in requests)
    used = (tmp_path / "sockets.log").read_text().splitlines()
    assert [line for line in used if "127.0.0.1" not in line] == []
