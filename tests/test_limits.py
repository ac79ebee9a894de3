"""Each stated limit is refused in words, by a process that may use only 2 GB."""

import io
import json
import os
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from variatelab.cli import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")

CAPPED = """
import functools, json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2 * 2**30, 2 * 2**30))
import numpy as np
import variatelab as vl

x = np.random.default_rng(1).random((100, 2))
log = vl.example("help_desk")
inputs = functools.cache(lambda: vl.fit_inputs(log))
for call in json.load(sys.stdin):
    try:
        said = f"accepted: {eval(call)}"
    except ValueError as error:
        said = str(error)
    print(json.dumps([call, said]))
"""
LIMITS = {
    "vl.read_table('large.csv')": "100 MB",
    "vl.read_table('/dev/zero')": "100 MB",
    "vl.read_table(b'1,' * 40_000_000)": "30,000,000 cells",
    "vl.read_table((b'a,' * 3000 + b'a\\n') + (b'1,' * 3000 + b'1\\n') * 5)": "2,000",
    "vl.read_table(b'1,2,3,4\\n' * 12_000_000)": "30,000,000 cells",
    "vl.read_table(b'1\\n' * 50_000_000)": "30,000,000 cells",
    "vl.read_table(b'\\n' * 100_000_000)": "30,000,000 cells",
    "vl.read_table(b'1\\n' * 900_000 + (b'1,' * 1500 + b'\\n') * 20_000, separator=',')": "cells",
    "vl.read_table(b'1 2 3 4\\n' * 12_000_000)": "30,000,000 cells",
    'vl.read_table(b\'"a""",2,3,4\\n\' * 8_000_000)': "30,000,000 cells",
    "vl.read_table('swollen.xlsx')": "200 MB",
    "vl.read_table('far.xlsx')": "2,000",
    "vl.fit([0, 1e200])": "too extreme",
    "vl.fit(x[:, 0], 'kde', upper=1, bandwidth=1e9)": "20 times",
    "vl.to_code(vl.fit(x[:, 0]), 'arena', points=10**10)": "5,000",
    "vl.fit_joint(x, 'taylor_thompson', neighbours=10**10)": "100",
    "vl.fit_joint(x.repeat(9, 0), 'hull', groups=np.arange(900) // 9)": "50",
    "vl.from_density('x+' * 10**7 + 'x')": "most is 500",
    "vl.from_density('(' * 200 + 'x' + ')' * 200)": "30",
    "vl.from_density('exp(-x^2)', most_points=10**10)": "1,000",
    "vl.from_joint_density('exp(-x1^2-x11^2)')": "x11",
    "vl.fit_arrivals(np.arange(99.0), cycle=1e-4)": "40,000",
    "vl.fit_arrivals(np.arange(99), counts=[10**9] * 99, cycle=24)": "20,000,000",
    "inputs().arrivals.between('2026-01-01', '9026-01-01')": "stream",
    "vl.fit_series(x[:, 0]).sample(10**10)": "250,000,000",
    "vl.fit(x[:, 0], counts=[10**14] * 100)": "trillion",
    "vl.fit(x[:, 0]).plausible(10**10)": "10,000",
    "vl.fit_inputs(log, values={f'v{k}': 'ended' for k in range(10**5)})": "20 values",
    "vl.fit_inputs(log, by='ended')": "30 classes",
    "inputs().sample(10**10)": "250,000,000",
    "inputs().between('2026-01-01', '9026-01-01')": "stream",
    "vl.replay(inputs(), log, runs=10**10)": "10,000",
    "vl.replay(inputs(), log, servers=10**10)": "1,000,000",
    "vl.uncertainty(print, inputs(), draws=10**10)": "10,000",
    "vl.randomness.uniformity_test(x[:, 0], cells=10**10)": "1,000,000",
    "vl.run_study('gaps', n=10**10)": "10,000",
    "vl.run_study('gaps', replications=10**10)": "replications",
}


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    with open(folder / "large.csv", "wb") as file:
        file.truncate(3 * 2**30)
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 2
    book.save(folder / "far.xlsx")
    book.save(content := io.BytesIO())
    with zipfile.ZipFile(content) as plain, zipfile.ZipFile(folder / "swollen.xlsx", "w", 8) as out:
        for name in plain.namelist():
            padding = b" " * 210 * 2**20 if "sheet1" in name else b""
            out.writestr(name, plain.read(name) + padding)
    # Each thread reserves address space, and their number would follow the machine's cores.
    threads = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MALLOC_ARENA_MAX"], "2")
    result = subprocess.run(
        [sys.executable, "-c", CAPPED],
        input=json.dumps(list(LIMITS)),
        capture_output=True,
        text=True,
        cwd=folder,
        env=os.environ | threads,
    )
    assert result.returncode == 0, result.stdout[-300:] + result.stderr[-2000:]
    return dict(map(json.loads, result.stdout.splitlines()))


@pytest.mark.parametrize(("call", "limit"), LIMITS.items())
def test_the_limit_is_named(said, call, limit):
    assert limit in said[call] and not said[call].startswith("accepted")


def test_running_out_of_memory_within_the_limits_is_said_in_words(monkeypatch, capsys):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr("variatelab.data.reading.reader.take", exhausted)
    assert main(["describe", __file__]) == 1 and "not enough memory" in capsys.readouterr().err
