import io

import pandas as pd
import pytest

import variatelab as vl
from variatelab.cli import main

GEYSER = vl.example("geyser").frame
KINDS = ["short" if minutes < 3 else "long" for minutes in GEYSER["duration"]]
BOTH = ["--column", "duration", "--column", "waiting"]


@pytest.fixture
def run(tmp_path, capsys):
    def run(*words, frame=None, status=0):
        path = tmp_path / "data.csv"
        (GEYSER.assign(kind=KINDS) if frame is None else frame).to_csv(path, index=False)
        assert main(["sample", str(path), "--seed", "7", *words]) == status
        return capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("flags", "method", "options"),
    [
        ([], "auto", {}),
        (
            ["--groups", "kind", "--order", "alternate"],
            "hull",
            {"groups": KINDS, "order": "alternate"},
        ),
        (["--groups", "auto", "--smoothing", "2"], "hull", {"groups": "auto", "smoothing": 2}),
        (
            ["--match-moments", "--weights", "published"],
            "hull",
            {"match_moments": True, "weights": "published"},
        ),
        (["--outline", "0,0 6,120"], "hull", {"outline": [(0, 0), (6, 120)]}),
        (
            ["--bandwidth-factor", "2", "--upper", "6", "--upper", "inf"],
            "kdevc",
            {"bandwidth_factor": 2, "upper": [6, None]},
        ),
        (
            ["--neighbours", "9", "--no-standardise"],
            "taylor_thompson",
            {"neighbours": 9, "standardise": False},
        ),
    ],
)
def test_the_points_are_the_librarys(run, flags, method, options):
    out = run(*BOTH, "--method", method, *flags).out
    want = vl.fit_joint(GEYSER[["duration", "waiting"]], method, **options).sample(1000, rng=7)
    got = pd.read_csv(io.StringIO(out), converters=dict.fromkeys(GEYSER, float))
    pd.testing.assert_frame_equal(got, want, check_exact=True)


def test_timestamps_pair_each_gap_with_the_row_that_ends_it(run):
    at = [f"2026-03-02 08:{minute:02}:00" for minute in (0, 3, 4, 10, 18)]
    frame = pd.DataFrame({"at": at, "=cost": [9.5, 1.5, 2.5, 7.5, 3.5]})
    words = "--column at --column =cost --unit minutes --method resample"
    result = run(*words.split(), frame=frame)
    lines = result.out.splitlines()
    assert lines[0] == "minutes between at,'=cost"
    assert set(lines[1:]) == {"3,1.5", "1,2.5", "6,7.5", "8,3.5"}
    assert "The earliest row has no time before it" in result.err
    assert "missing value" not in result.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([*BOTH, "--kernel", "logistic"], "--kernel is for one column"),
        (["--groups", "auto"], "--groups is for several columns"),
        ([*BOTH, "--column", "waiting"], "named twice"),
        ([*BOTH, "--method", "gamma"], "Choose from: auto, hull"),
    ],
)
def test_bad_input_gives_one_message(run, words, message):
    result = run(*words, status=1)
    assert result.out == "" and message in result.err.splitlines()[-1]


def test_a_mean_that_the_method_moves_is_warned_of(run):
    frame = pd.DataFrame({"a": [0.0, 0, 0, 0, 1, 9], "b": [1.5, 2, 4, 3, 7, 5]})
    words = ["--column", "a", "--column", "b", "--method"]
    assert 'Warning: The mean of "a"' in run(*words, "normal", frame=frame).err
    assert "Warning" not in run(*words, "auto", frame=frame).err


def test_a_column_of_text_is_a_class(run):
    words = ["--column", "kind", "--column", "waiting", "--method", "kde", "--upper", "120"]
    result = run(*words, "--drop-outliers")
    rows = pd.DataFrame({"kind": KINDS, "waiting": GEYSER["waiting"]})
    want = vl.fit_joint(rows, "kde", upper=120).sample(1000, rng=7)
    got = pd.read_csv(io.StringIO(result.out), converters={"waiting": float})
    assert got.to_numpy().tolist() == want.to_numpy().tolist()
    assert 'the 2 classes of "kind"' in result.err
