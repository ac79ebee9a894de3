"""Waits in Chromium beside those of a bare app, and the server's memory over repeated uploads.

Prints a table of README.md.
"""

import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from subprocess import DEVNULL

import numpy as np
import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from variatelab.cli.launch import app_path

CURVE = "[...document.querySelectorAll('.js-line')].map(x => x.getAttribute('d')) + ''"
TEXT = "document.querySelector('[data-testid=stText]').textContent"
WATCH_A_RUN = """() => {
  document.activeElement.blur();
  window.ran = "";
  const app = document.querySelector("[data-testid=stApp]");
  const watch = new MutationObserver(() => {
    if (app.dataset.testScriptState === "notRunning") (window.ran = "yes"), watch.disconnect();
  });
  watch.observe(app, { attributeFilter: ["data-test-script-state"] });
}"""
IDLE = "[data-testid=stApp][data-test-script-state=notRunning]"


@contextmanager
def serving(script: Path) -> Iterator[tuple[str, psutil.Process]]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options = ["--server.headless=true", f"--server.port={port}", "--server.address=127.0.0.1"]
    command = [sys.executable, "-m", "streamlit", "run", str(script), *options]
    command.append("--browser.gatherUsageStats=false")
    with subprocess.Popen(command, cwd=script.parent, stdout=DEVNULL, stderr=DEVNULL) as server:
        try:
            time.sleep(4)
            yield f"http://127.0.0.1:{port}", psutil.Process(server.pid)
        finally:
            server.kill()


def opened(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    page.get_by_role("slider").wait_for()
    settle(page)
    return page


def settle(page: Page) -> None:
    for _ in range(2):
        page.wait_for_timeout(400)
        page.wait_for_selector(IDLE, timeout=120_000)


def follow(page: Page, link: str) -> None:
    page.get_by_role("link", name=link).click()
    settle(page)


def written(folder: str, rows: int, seed: int) -> Path:
    path = Path(folder, f"{rows}-{seed}.csv")
    times = np.random.default_rng(seed).gamma(2 + seed, size=rows)
    np.savetxt(path, times, "%.6f", header="minutes", comments="")
    return path


def until_changed(page: Page, watched: str, before: str, start: float) -> float:
    changed = f"before => ![before, ''].includes({watched})"
    page.wait_for_function(changed, arg=before, timeout=120_000)
    spent = time.perf_counter() - start
    settle(page)
    return spent


def slide(page: Page, watched: str) -> float:
    times = []
    for key in ["ArrowLeft"] * 5 + ["ArrowRight"] * 4:
        page.get_by_role("slider").focus()
        before, start = page.evaluate(watched), time.perf_counter()
        page.keyboard.press(key)
        times.append(until_changed(page, watched, before, start))
    return float(np.median(times))


def upload(page: Page, path: Path, watched: str) -> float:
    before, start = page.evaluate(watched), time.perf_counter()
    page.set_input_files("input[type=file]", path)
    return until_changed(page, watched, before, start)


def rerun(page: Page) -> float:
    """Time a rerun of the whole page in which nothing has changed."""
    times = []
    for _ in range(9):
        page.evaluate(WATCH_A_RUN)
        start = time.perf_counter()
        page.keyboard.press("r")
        times.append(until_changed(page, "window.ran", "", start))
    return float(np.median(times))


def row(task: str, ours: float, yardstick: str, theirs: float) -> None:
    print(f"| {task} | {ours:.2f} s | {yardstick} | {theirs:.2f} s | {ours / theirs:.1f} |")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        serving(app_path()) as (address, server),
        serving(Path(__file__).with_name("bare_app.py")) as (bare_address, _),
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, bare = opened(browser, address), opened(browser, bare_address)
        print("| Wait | Ours | Yardstick | Its time | Ratio |\n|---|--:|---|--:|--:|")
        upload(page, written(folder, 100_000, 0), CURVE)
        moved, task = slide(page, CURVE), "Moving the bandwidth on Home, 100,000 rows"
        row(task, moved, "A rerun with no change", rerun(page))
        row("The same", moved, "A bare app's slider", slide(bare, TEXT))
        follow(page, "Compare methods")
        row(
            "The same on Compare methods", slide(page, CURVE), "A rerun with no change", rerun(page)
        )
        follow(page, "Home")

        rows_read = "document.body.innerText.includes('1,000,000 rows') + ''"
        ours, theirs, memory = [], [], []
        for seed in range(1, 13):
            path = written(folder, 1_000_000, seed)
            ours.append(upload(page, path, CURVE))
            memory.append(round(server.memory_info().rss / 1e6))
            if seed <= 5:
                theirs.append(upload(fresh := opened(browser, bare_address), path, rows_read))
                fresh.close()
        task = "From an upload to the densities, a million rows"
        row(task, np.median(ours), "A bare app's upload and reading", np.median(theirs))
        print(f"\nThe server's MB after each upload: {memory}")


if __name__ == "__main__":
    main()
