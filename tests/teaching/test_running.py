"""The same table wherever a study runs, and clear words for what cannot be run."""

import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import variatelab as vl
from variatelab.cli import main
from variatelab.teaching.papers import reporting
from variatelab.teaching.papers.catalogue import STUDIES

COMMAND = [sys.executable, "-m", "variatelab", "study", "gaps", "--seed=5", "--replications=30"]
CLUSTER = """
import subprocess, sys
from distributed import LocalCluster

with LocalCluster(host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None,
                  scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster:
    subprocess.run([*sys.argv[1:], "--scheduler", cluster.scheduler_address], check=True)
    assert cluster.scheduler.n_tasks >= 120
"""


@pytest.fixture(scope="module")
def table():
    return vl.run_study("gaps", seed=5, replications=30)


def test_threads_give_the_same_table_and_progress_only_rises(table):
    shares = []
    with ThreadPoolExecutor(3) as pool:
        again = vl.run_study("gaps", seed=5, replications=30, executor=pool, progress=shares.append)
    pd.testing.assert_frame_equal(again, table, check_exact=True)
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1)


def test_local_processes_give_the_same_table(table):
    result = subprocess.run([*COMMAND, "--workers=2"], capture_output=True, check=True)
    assert result.stdout == reporting.as_csv(table) and b"100%" in result.stderr


def test_a_dask_cluster_gives_the_same_table(table, tmp_path):
    script = [sys.executable, "-c", CLUSTER, *COMMAND]
    result = subprocess.run(script, capture_output=True, cwd=tmp_path, timeout=180)
    assert result.returncode == 0, result.stderr.decode()
    assert result.stdout == reporting.as_csv(table)


def test_leaving_methods_out_moves_no_other_result(table):
    alone = vl.run_study("gaps", seed=5, replications=30, methods=["kde"])
    assert alone["ours"].tolist() == table.query("method == 'kde'")["ours"].tolist()
    assert not vl.run_study("gaps", seed=6, replications=30, methods=["kde"]).equals(alone)


def test_the_command_that_is_shown_gives_the_table(tmp_path, capsys):
    choices = {"seed": 9, "n": 40, "methods": ["kde", "elk"], "kernel": "logistic"}
    table = vl.run_study("variance", replications=12, **choices)
    words = shlex.split(reporting.command("variance", table))[1:]
    assert main([*words, "-o", str(tmp_path / "table.csv")]) == 0
    assert (tmp_path / "table.csv").read_bytes() == reporting.as_csv(table)
    assert "all of these are ours" in capsys.readouterr().err


def test_with_no_name_the_studies_are_listed(capsys):
    assert main(["study"]) == 0
    listed = capsys.readouterr().out
    assert all(name in listed for name in STUDIES)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("distance", "distances"),
        ("gaps -n 3", "n must be a whole number from 20"),
        ("geyser -n 50", "its own observations"),
        ("gaps --method hull", "kdevc"),
        ("square --kernel logistic", "Hörmann and Bayar"),
        ("gaps --replications 1", "from 2"),
        ("gaps --workers 0", "from 1 to 256"),
    ],
)
def test_a_wrong_choice_is_named_and_the_old_file_kept(words, said, tmp_path, capsys):
    (path := tmp_path / "table.csv").write_text("old")
    assert main(["study", *words.split(), "-o", str(path)]) == 1
    assert said in capsys.readouterr().err and path.read_text() == "old"


def test_a_scheduler_without_dask_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["study", "gaps", "--scheduler", "unused"]) == 1
    assert ".[dask]" in capsys.readouterr().err
