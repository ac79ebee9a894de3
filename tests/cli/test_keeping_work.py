"""No command, and no `save`, may lose the user's files or claim work that it did not do."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import variatelab as vl
from variatelab.cli import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses signals and /dev/full")

COMMAND = [sys.executable, "-m", "variatelab"]
DATA = "wait\n1.5\n2.25\n4\n7.5\n3\n"
SAMPLE, EXPORT = "sample x.csv --method elk --seed 1", "export x.csv --method elk --to"
WRITERS = [SAMPLE, f"{EXPORT} arena", "study gaps --replications 2"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))  # so that a library's leftovers are seen too
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    Path("x.csv").write_text(DATA)
    Path("old").write_text("old")


def untouched():
    files = {path.name: path.read_bytes() for path in Path().iterdir()}
    return files == {"x.csv": DATA.encode(), "old": b"old"}


def shell(line):
    line = line.replace("variatelab", " ".join(COMMAND))
    return subprocess.run(line, shell=True, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("line", WRITERS)
def test_the_work_goes_on_when_nobody_reads_the_messages(line):
    assert main([*line.split(), "-o", "expected"]) == 0
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *line.split(), "-o", "old"], stdout=writing, stderr=writing)
    os.close(writing)
    assert done.returncode == 0 and Path("old").read_bytes() == Path("expected").read_bytes()


@pytest.mark.parametrize("messages", ["2>&-", "2>/dev/full"])
def test_messages_with_nowhere_to_go_leave_the_results_alone(messages, capsys):
    assert main(SAMPLE.split()) == 0
    done = shell(f"variatelab {SAMPLE} {messages}")
    assert done.returncode == 0 and done.stdout == capsys.readouterr().out


@pytest.mark.parametrize(
    "line",
    [
        "variatelab sample - -o x.csv < x.csv",
        "cat x.csv | variatelab export - --to model -o x.csv",
        "variatelab sample x.csv >> x.csv",
        "variatelab describe - < x.csv >> x.csv",
    ],
)
def test_the_observations_are_not_overwritten_by_a_side_door(line):
    done = shell(line)
    assert done.returncode == 1 and "would replace" in done.stderr and untouched()


@pytest.mark.parametrize("line", WRITERS)
def test_a_read_only_file_is_kept(line, capsys):
    Path("old").chmod(0o444)
    assert main([*line.split(), "-o", "old"]) == 1
    assert "old: The file is read-only" in capsys.readouterr().err and untouched()


def test_save_keeps_a_read_only_file_and_the_mode_of_another():
    model = vl.fit([1, 2, 6], "elk")
    Path("old").chmod(0o444)
    with pytest.raises(PermissionError):
        model.save("old")
    assert untouched()
    Path("old").chmod(0o600)
    with ThreadPoolExecutor() as pool:  # where no signal handler can be set
        pool.submit(model.save, "old").result()
    assert vl.load("old").method == "elk" and Path("old").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("line", "name", "files"),
    [
        (f"{SAMPLE} -n 1e12", "SIGTERM", 3),
        (f"{SAMPLE} -n 1e6 --format xlsx", "SIGHUP", 4),  # with openpyxl's own draft
        ("study gaps --replications 1e4", "SIGTERM", 3),
    ],
)
def test_a_stopped_command_leaves_no_draft(line, name, files):
    words = [*COMMAND, *line.split(), "-o", "old"]
    with subprocess.Popen(words, stderr=subprocess.PIPE) as process:
        while len(os.listdir()) < files and process.poll() is None:
            time.sleep(0.01)
        time.sleep(0.2)
        process.send_signal(signal.Signals[name])
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert untouched() and process.returncode == 128 + signal.Signals[name]


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_stopped_save_leaves_no_draft(name):
    code = (
        "import os, signal, variatelab as vl\n"
        f"os.fsync = lambda _: signal.raise_signal(signal.{name})\n"
        "vl.fit([1, 2, 6], 'elk').save('old')"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode != 0 and untouched()


def test_save_leaves_the_programs_signal_handlers_as_they_were():
    usual = signal.signal(signal.SIGHUP, signal.SIG_IGN)  # as under nohup
    vl.fit([1, 2, 6], "elk").save("m.json")
    assert signal.signal(signal.SIGHUP, usual) == signal.SIG_IGN
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


@pytest.mark.parametrize(
    "line",
    [
        f"variatelab {SAMPLE} --format xlsx -o /dev/full",
        f"ulimit -f 1; variatelab {SAMPLE} --format xlsx -o old",
        f"ulimit -f 1; variatelab {SAMPLE} --format parquet -o old",
        f"ulimit -f 1; variatelab {EXPORT} workbook -o old",
        "variatelab describe x.csv > /dev/full",
    ],
)
def test_a_full_disk_gets_one_message(line):
    done = shell(line)
    assert done.returncode == 1 and "Traceback" not in done.stderr and untouched()
    assert done.stderr.endswith(("No space left on device\n", "File too large\n"))


def test_windows_is_told_its_own_limit_of_workers(monkeypatch, capsys):
    assert main(["study"]) == 0  # loads the libraries as for the real platform
    monkeypatch.setattr(sys, "platform", "win32")
    assert main(["study", "gaps", "--workers", "62"]) == 1
    assert "from 1 to 61" in capsys.readouterr().err
