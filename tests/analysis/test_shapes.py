import numpy as np
import pandas as pd
import pytest
from scipy import stats

import variatelab as vl
from tests.analysis import tables
from variatelab.analysis.findings.observed import Observed
from variatelab.analysis.plot_data.densities import histogram
from variatelab.analysis.plot_data.window import window_for
from variatelab.analysis.subjects import subjects
from variatelab.fitting.shapes.shape import Shape

pytestmark = pytest.mark.filterwarnings("ignore::variatelab.DataWarning")
RNG = np.random.default_rng(3)
TIMES = RNG.gamma(4, 9, 60).round(1)


def read(frame):
    return vl.read_table(frame.to_csv(index=False).encode())


def findings(frame, *column, **settings):
    observed = Observed.of(read(frame), vl.Input(*column, **settings))
    return {finding.kind: finding for finding in observed.findings}


def cured(frame, kind, *column, offer=0):
    settings = findings(frame, *column)[kind].offers[offer].settings
    return Observed.of(read(frame), vl.Input(*column).replace(**settings))


@pytest.mark.parametrize(
    "codes",
    [
        np.repeat(np.arange(1, 7), [8, 12, 9, 11, 13, 7]),  # sessions
        np.arange(60) % 8 + 1,  # slots
        RNG.integers(1, 5, 60),  # priorities
        RNG.permutation(np.repeat(np.arange(101, 131), 2)),  # subjects
        RNG.permutation(60) + 1,  # shuffled row numbers
        np.sort(RNG.choice([990129, 990130, 990131, 990201, 990202, 990203, 990204], 60)),
    ],
)
def test_codes_are_passed_over_whatever_their_name(codes):
    assert read(pd.DataFrame({"αβγ": codes, "δεζ": TIMES})).default_column == "δεζ"


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("party_size", RNG.integers(1, 5, 60)),
        ("αβγ", RNG.poisson(6, 60)),
        ("αβγ", np.sort(TIMES)),
        ("αβγ", RNG.integers(100_000, 900_000, 60)),
        ("wait", RNG.integers(0, 4, 60)),
        ("period", TIMES),
    ],
)
def test_counts_and_sorted_measurements_are_not(name, values):
    assert read(pd.DataFrame({name: values, "other": TIMES[::-1]})).default_column == name


def test_small_counts_come_before_the_even_clock_that_logged_them():
    hours = pd.date_range("2025-03-03", periods=60, freq="h")
    assert read(pd.DataFrame({"at": hours, "x": RNG.integers(0, 4, 60)})).default_column == "x"


def test_a_simulators_clock_offers_its_differences():
    frame = pd.DataFrame({"arrival": 480 + TIMES.cumsum().round(1), "service": TIMES[::-1]})
    assert read(frame).default_column == "service"
    assert cured(frame, "clock", "arrival").values == pytest.approx(TIMES[1:])
    assert subjects(read(frame))["time between arrivals"].differences


def test_a_start_and_an_end_are_offered_and_come_first():
    frame = tables.repairs()
    lengths = (frame["up"] - frame["down"]).dt.total_seconds()
    assert cured(frame, "start_and_end").values.tolist() == lengths.tolist()
    assert next(iter(subjects(read(frame)))) == "down to up"
    assert next(iter(subjects(read(frame[["up", "down"]])))) == "down to up"


def test_a_call_log_has_its_pairs_and_its_arrivals():
    entries = list(subjects(read(tables.calls()[0])))
    assert entries[:2] == ["wait", "ser_start to ser_exit"]
    assert {"entry to ser_start", "time between arrivals (entry)", "priority"} <= set(entries)


def test_an_event_log_offers_its_cases():
    frame = tables.tickets()
    by_step = frame.pivot(index="ticket", columns="step", values="at")
    gaps = by_step["opened"].sort_values().diff().dt.total_seconds().dropna()
    assert cured(frame, "event_log").values.tolist() == gaps.tolist()
    lengths = (by_step["closed"] - by_step["opened"]).dt.total_seconds()
    assert cured(frame, "event_log", offer=1).ordered.tolist() == sorted(lengths)
    assert list(subjects(read(frame)))[:4] == [
        "time between cases (ticket)",
        "opened to closed",
        "opened to assigned",
        "assigned to closed",
    ]


@pytest.mark.parametrize(
    "frame",
    [
        tables.frequencies(),
        tables.frequencies().set_axis(["Anrufe", "Häufigkeit"], axis=1),
        tables.frequencies().set_axis(["x", "n"], axis=1),
        tables.frequencies().set_axis(["αβγ", "δεζ"], axis=1),
        tables.frequencies()[["frequency", "calls"]],
    ],
)
def test_a_frequency_table_is_offered_as_one(frame):
    observed = cured(frame, "frequency_table")
    assert (observed.size, observed.values.mean()) == (120, pytest.approx(243 / 120))


def test_classes_need_only_the_column_of_counts():
    frame = pd.DataFrame({"minutes": ["0-5", "5-10", "10-20"], "jobs": [10, 30, 10]})
    assert list(subjects(read(frame)))[0] == "minutes, counted by jobs"
    assert vl.Input(counts="jobs").fit(read(frame)).cdf(10) == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("name", "finished", "unfinished"),
    [
        ("status", 1, 0),
        ("censored", 0, 1),
        ("status", 2, 1),
        ("failed", "yes", "no"),
        ("x", "failed", "running"),
        ("x", "F", "S"),
    ],
)
def test_a_flag_is_read_the_right_way_round(name, finished, unfinished):
    lives = tables.lives()
    frame = lives[["hours"]].assign(**{name: np.where(lives["failed"], finished, unfinished)})
    assert findings(frame)["flag"].level == "warning"
    observed = cured(frame, "flag")
    model = observed.input.replace(method="exponential").fit(observed.table)
    assert model.mean() == pytest.approx(lives["hours"].sum() / lives["failed"].sum(), rel=1e-5)
    assert cured(frame, "flag", offer=1).censored.tolist() == lives["failed"].tolist()


def test_a_flag_in_any_language_is_known_by_the_end_of_the_study():
    real = np.random.default_rng(0).exponential(800, 50)
    frame = pd.DataFrame({"αβγ": np.minimum(real, 1200), "δεζ": np.where(real < 1200, "α", "β")})
    assert cured(frame, "flag").censored.tolist() == (real >= 1200).tolist()


def test_the_correction_names_the_flag_and_both_means():
    lives = tables.lives().astype({"failed": int})
    found = findings(lives, censored="failed=0")["censored"].found
    data = stats.CensoredData.right_censored(lives["hours"], lives["failed"] == 0)
    curve = stats.ecdf(data).sf
    area = np.diff(curve.quantiles, prepend=0) @ np.append(1, curve.probabilities[:-1])
    assert "where failed is 0" in found
    assert f"{lives['hours'].mean():.4g} as recorded" in found and f"{area:.4g} or more" in found


def test_the_waits_of_those_who_were_served_can_give_the_patience():
    frame = tables.calls()[0]
    assert findings(frame, "wait")["flag"].level == "note"
    assert cured(frame, "flag", "wait").censored.tolist() == (frame["outcome"] == "AGENT").tolist()


def test_cells_past_a_limit_are_said_to_bias_the_model():
    frame = pd.DataFrame({"lead": ["<0.5", *TIMES[:30], "< 0.5", "broken"]})
    finding = findings(frame)["detection_limit"]
    assert finding.found.startswith('2 cells such as "<0.5"') and "low values" in finding.why


def test_a_simulators_report_is_not_taken_for_observations():
    figures = {"Average": [6, 13, 39], "Minimum": [0, 1, 2], "Maximum": [17, 30, 106]}
    assert list(findings(pd.DataFrame({"Name": ["wait", "total", "loan"], **figures}))) == [
        "summaries"
    ]


def test_ordinary_tables_have_no_shape():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        size = rng.integers(15, 200)
        frame = pd.DataFrame(
            {
                "customer": np.arange(size) + 1,
                "minutes": rng.poisson(9, size),
                "at": tables.MONDAY + tables.seconds(rng.exponential(90, size).cumsum()),
                "agent": rng.integers(1, 12, size),
                "type": rng.choice([*"ABC"], size),
                "vip": rng.integers(0, 2, size),
            }
        )
        for columns in (frame, frame.iloc[:, :2]):
            assert Shape.of(vl.Table(columns)) == Shape([], None, None, [])
        assert "flag" not in findings(frame, "minutes")


def test_a_measurement_with_many_zeros_is_no_case():
    rng, size = np.random.default_rng(1), 6000
    answered = rng.random(size) < 0.8
    calls = pd.DataFrame(
        {
            "at": pd.date_range("2025-03-03", periods=size, freq="37s"),
            "outcome": np.where(answered, "AGENT", "HANG"),
            "talk": (answered * rng.exponential(180, size)).round(),
        }
    )
    assert not any("case" in title for title in subjects(read(calls)))


def test_row_numbers_are_no_upper_ends_of_a_frequency_tables_values():
    table = vl.read_table(b"rownames,deaths,Freq\n1,0,109\n2,1,65\n3,2,22\n4,3,3\n5,4,1")
    assert Shape.of(table).frequencies.is_sure


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("from,to,count\n0,5,12\n5,10,30\n10,20,14", ["0-5", "5-10", "10-20"]),
        ("lower,upper,frequency\n0,4,12\n5,9,30\n10,,14", ["0-4", "5-9", "10+"]),
        ("lo,hi,freq\n0,0.9,12\n1,1.9,30\n2,more,14", ["0-0.9", "1-1.9", "2+"]),
        ("min,max,n\n,-1.5,12\n-1.5,0,30\n0,inf,14", ["<-1.5", "[-1.5, 0)", "0+"]),
        ("lo,mid,hi,n\n0,1,2,12\n2,3,4,30\n4,5,6,14", ["0-2", "2-4", "4-6"]),
        ("lo,hi,n\n-,-,-\n0,5,12\n5,10,30\n10,20,14\nTotal,,56", ["0-5", "5-10", "10-20"]),
        ("lo,hi,freq\n10,20,12\n5,10,30\n0,5,14", ["10-20", "5-10", "0-5"]),
        ("hi,lo,n\n5,0,12\n10,5,30\n20,10,14", ["0-5", "5-10", "10-20"]),
    ],
)
def test_classes_in_two_columns_give_the_model_of_the_same_classes_in_one(text, classes):
    table = vl.read_table(text.encode())
    chosen = vl.Input(**next(iter(subjects(table).values())).settings())
    [finding] = Observed.of(table, vl.Input(chosen.column)).findings[:1]
    levels = np.linspace(0.01, 0.99, 30)

    assert vl.Input(chosen.column).replace(**finding.offers[0].settings) == chosen
    expected = vl.fit(classes, counts=[12, 30, 14]).ppf(levels)
    assert chosen.fit(table).ppf(levels) == pytest.approx(expected)


@pytest.mark.parametrize("first", [0, 1])
def test_an_end_of_a_class_is_not_taken_for_row_numbers(first):
    lows = first + np.arange(8)
    table = read(pd.DataFrame({"from": lows, "to": lows + 1, "freq": [9, 30, 21, 14, 6, 3, 2, 1]}))
    chosen = next(iter(subjects(table).values()))
    assert (chosen.column, chosen.up_to, chosen.counts) == ("from", "to", "freq")


def test_the_counts_of_periods_are_only_offered_as_classes():
    table = vl.read_table(b"start,end,count\n0,10,4\n10,20,9\n20,30,2\n30,40,7")
    offered = list(subjects(table).values())

    assert offered[0].counts is None
    assert any(subject.up_to == "end" for subject in offered)


def test_the_ends_of_classes_need_counts_and_numbers():
    table = vl.read_table(b"lo,hi,word,n\n0,5,a,3\n5,9,b,4")
    with pytest.raises(ValueError, match="needs counts"):
        vl.Input("lo", up_to="hi")
    with pytest.raises(vl.DataError, match=r"word.* holds no numbers"):
        vl.Input("lo", up_to="word", counts="n").fit(table)


@pytest.mark.parametrize(
    ("method", "is_near"), [("auto", True), ("gamma", True), ("uniform", False)]
)
def test_a_model_of_wide_classes_is_judged_by_their_shares(method, is_near):
    counts = np.round(6000 * np.diff(stats.gamma.cdf([0, 5, 10, 20, 40, 80], 2, scale=6)))
    table = read(pd.DataFrame({"t": ["0-5", "5-10", "10-20", "20-40", "40-80"], "n": counts}))
    chosen = vl.Input("t", counts="n", method=method)
    assert Observed.of(table, chosen).moments_of(chosen.fit(table))[1] == is_near


def test_open_rows_are_offered_as_unfinished_and_are_no_trend():
    (frame, hours), span = (
        tables.open_tickets(),
        {"start": "opened", "end": "closed", "unit": "hours"},
    )
    found = findings(frame, **span)
    settings = found["open_rows"].offers[0].settings
    assert "trend" not in found | findings(frame, **span, censored=settings["censored"])
    plain, whole = (vl.Input(**span).replace(**x).fit(read(frame)) for x in ({}, settings))
    assert plain.mean() < 0.85 * hours.mean()
    assert whole.mean() == pytest.approx(hours.mean(), rel=0.08)


def test_rows_with_no_end_can_be_left_out_but_never_taken_as_finished():
    span = {"start": "opened", "end": "closed"}
    (offer,) = findings(tables.open_tickets()[0], **span, censored="closed=")["censored"].offers
    assert (offer.label, offer.settings) == ("Leave those rows out", {"censored": None})


@pytest.mark.parametrize(("status", "is_open"), [("Open", True), ("cancelled", False)])
def test_a_few_rows_with_no_end_are_open_only_if_a_status_says_so(status, is_open):
    frame = tables.open_tickets()[0].head(200).dropna().assign(status="Closed")
    frame.loc[frame.index[[5, 90, 150]], ["closed", "status"]] = pd.NaT, status
    assert ("open_rows" in findings(frame, start="opened", end="closed")) == is_open
    inputs = vl.fit_inputs(read(frame))
    assert any(note.kind == "censored" for note in inputs["service"].notes) == is_open


def test_the_rows_of_a_day_are_whole_however_many():
    chosen = vl.Input("arrived", per_day=True)
    model = chosen.fit(vl.example("help_desk"))
    assert model.mean() > 100 and not (model.sample(100, rng=1) % 1).any()


def test_a_table_of_classes_is_drawn_in_its_own_classes():
    frame = pd.DataFrame({"minutes": ["0-5", "5-10", "10-40"], "count": [40, 100, 60]})
    seen = Observed.of(read(frame), vl.Input("minutes", counts="count"))
    bars = histogram(seen.ordered, window_for(seen.ordered), classes=seen.class_edges)
    assert bars.x.tolist() == [0, 5, 10, 40]
    assert bars.heights == pytest.approx([0.2 / 5, 0.5 / 5, 0.3 / 30])
    assert "the data's are about" in seen.moments_of(seen.input.fit(seen.table))[0]
