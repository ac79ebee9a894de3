"""The app as a visitor meets it."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
from numpy.testing import assert_array_equal
from playwright.sync_api import expect

import variatelab as vl
from tests.app.browsing import choose, go, settle

ROOT = Path(__file__).parents[2]
TIMES = np.random.default_rng(1).gamma(4, 15, 110).round()


def upload(page):
    text = "\n".join(["service_s", *map(str, TIMES)])
    expect(page.get_by_role("button", name="Download 10,000 variates")).to_be_visible()
    file = {"name": "times.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.set_input_files("input[type=file]", file)
    expect(page.get_by_text("110 values of “service_s”")).to_be_visible()
    settle(page)


def download(page):
    settle(page)
    with page.expect_download() as event:
        page.get_by_role("button", name="Download 10,000 variates").click()
    return np.loadtxt(event.value.path(), skiprows=1)


def test_upload_move_the_bandwidth_and_download_the_librarys_values(page, address):
    page.goto(address)
    upload(page)
    expect(page.locator(".legendtext")).to_contain_text(["Piecewise linear (ELK)", "Kernel (KDE)"])
    assert_array_equal(download(page), vl.fit(TIMES).sample(10_000, rng=42))

    choose(page, "Method", "Kernel (KDE)")
    expect(page.get_by_text("Adds a little noise")).to_be_visible()
    settle(page)
    curve = page.locator(".scatterlayer .js-line").nth(2)
    before = curve.get_attribute("d")
    page.get_by_role("slider").press("ArrowLeft")
    expect(curve).not_to_have_attribute("d", before)
    bandwidth = float(page.get_by_test_id("stSliderThumbValue").inner_text())
    assert bandwidth < vl.fit(TIMES, "kde").bandwidth
    model = vl.fit(TIMES, "kde", bandwidth=bandwidth)
    assert_array_equal(download(page), model.sample(10_000, rng=42))

    go(page, "Generate and export")
    first = page.get_by_test_id("glide-cell-1-0")
    expect(first).to_have_text(re.compile(f"^{str(model.sample(1, rng=42)[0])[:4]}"))
    page.get_by_role("spinbutton", name="Seed").fill("7")
    page.keyboard.press("Enter")
    expect(first).to_have_text(re.compile(f"^{str(model.sample(1, rng=7)[0])[:4]}"))
    assert_array_equal(download(page), model.sample(10_000, rng=7))


def test_a_typed_seed_is_never_downloaded_as_the_one_before(page, address):
    page.goto(f"{address}/generate")
    button, files = page.get_by_role("button", name="Download 10,000 variates"), []
    page.on("download", lambda file: files.append(file.suggested_filename))
    expect(page.get_by_test_id("glide-cell-1-0")).to_be_attached()
    settle(page)
    before = page.get_by_test_id("glide-cell-1-0").text_content()
    page.get_by_role("spinbutton", name="Seed").fill("9")
    box = button.bounding_box()
    page.mouse.click(box["x"] + 20, box["y"] + 10)
    expect(page.get_by_test_id("glide-cell-1-0")).not_to_have_text(before)
    download(page)
    assert set(files) == {"variates-service-time-minutes-auto-seed9.csv"}


def test_the_answer_is_on_the_first_screen(page, address):
    page.goto(address)
    expect(page.get_by_test_id("stPlotlyChart")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Download 10,000")).to_be_in_viewport(ratio=1)
    go(page, "Compare methods")
    expect(page.get_by_text("No standard family fits")).to_be_in_viewport(ratio=1)
    expect(page.get_by_test_id("stPlotlyChart")).to_be_in_viewport(ratio=1)


def test_the_wheel_serves_a_deep_link_from_any_folder(page, serving, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    # Marked, to prove that it is this copy that runs and not the checkout.
    script = tmp_path / "site/variatelab/_web/pages/compare.py"
    script.write_text(script.read_text("utf-8").replace("Compare methods", "Bundled"), "utf-8")

    with serving(tmp_path, PYTHONPATH=os.fspath(tmp_path / "site")) as address:
        page.goto(f"{address}/compare")
        expect(page.get_by_role("heading", name="Bundled")).to_be_visible()
        expect(page.get_by_text("No standard family fits")).to_be_visible()
        expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)
        go(page, "Published studies")
        expect(page.get_by_text("1 is a known mismatch").first).to_be_visible()


def test_other_numbers_get_a_new_grid_and_an_expression_is_copied_by_keyboard(page, address):
    page.context.grant_permissions(["clipboard-read"])
    page.goto(f"{address}/generate")
    expect(page.get_by_test_id("glide-cell-1-0")).to_be_attached()
    grid = page.locator("[class*=st-key-preview]")
    before = grid.get_attribute("class")
    page.get_by_role("switch", name="Whole numbers").press("Space")
    expect(grid).not_to_have_attribute("class", before)
    page.get_by_role("tab", name="Code").click()
    page.get_by_role("radio", name="Arena").click()
    expect(page.get_by_test_id("stCode")).to_contain_text("DISC(")
    settle(page)
    page.get_by_role("button", name="Copy").press("Enter")
    model = vl.fit(vl.example("service_times").values(), integer=True)
    assert page.evaluate("navigator.clipboard.readText()") == vl.to_code(model, "arena")


def test_on_a_phone_the_menu_closes_after_a_choice(page, address):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(f"{address}/from_estimates")
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    settle(page)
    page.get_by_test_id("stExpandSidebarButton").click()
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "false")
    go(page, "Check the data")
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
