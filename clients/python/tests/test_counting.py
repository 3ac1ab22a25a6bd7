import sys
import threading
from typing import Any

import numpy
import pandas
import pytest

import fatigue_grpc as fatigue
from fatigue_grpc import Calculator, FatigueClient, FatigueError, Table, v1

np: Any = numpy
pd: Any = pandas
pytestmark = pytest.mark.filterwarnings("ignore::fatigue_grpc.FatigueWarning")

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
ASTM_CYCLES = [(3, 0.5), (4, 0.5), (4, 1), (6, 0.5), (8, 0.5), (8, 0.5), (9, 0.5)]
SQUARE = np.arange(201) % 2 * 100.0


def test_the_astm_example(calculator: Calculator) -> None:
    counted = calculator.count(ASTM)
    assert sorted((row["range"], row["count"]) for row in counted.cycles) == ASTM_CYCLES
    assert {"range": 4, "mean": 1, "count": 1, "start": 4, "end": 5} in list(counted.cycles)
    assert (counted.total, counted.residue, counted.matrix["count"].sum()) == (4, "half", 4)
    assert list(calculator.count(ASTM, residue="discard").cycles["range"]) == [4]


def test_the_columns_are_those_of_the_messages(calculator: Calculator, client: FatigueClient) -> None:
    signal = np.random.default_rng(1).integers(-3, 4, 60_000)
    cycles = calculator.count(signal).cycles
    listed = client.count_cycles(signal, v1.CountSettings(include_cycles=True)).cycles
    assert list(zip(cycles["range"], cycles["start"], cycles["end"])) == [
        (cycle.max_stress_mpa - cycle.min_stress_mpa, cycle.start_sample, cycle.end_sample) for cycle in listed
    ]


def test_a_constant_signal_has_no_cycles(calculator: Calculator) -> None:
    counted = calculator.count([5, 5, 5])
    assert (counted.total, len(counted.cycles), counted.cycles.to_pandas().shape) == (0, 0, (0, 5))


def test_ten_million_samples_take_no_python_loop(calculator: Calculator) -> None:
    signal = pd.Series(np.arange(10_000_001) % 2 * 100.0)
    events = [0]

    def trace(*_: object) -> Any:
        events[0] += 1
        return trace

    before = sys.gettrace()
    threading.settrace(trace)
    sys.settrace(trace)
    try:
        size = calculator.equivalent_load(signal, 3, equivalent_cycles=5000)
    finally:
        sys.settrace(before)
        threading.settrace(before)  # pyright: ignore[reportArgumentType]
    assert size == pytest.approx(1000)
    assert events[0] < len(signal) / 10


def test_equivalent_loads_follow_their_definition(calculator: Calculator) -> None:
    def expected(slope: int, cycles: float) -> float:
        return (sum(count * size**slope for size, count in ASTM_CYCLES) / cycles) ** (1 / slope)

    assert calculator.equivalent_load(ASTM, 4, sample_rate=2) == pytest.approx(expected(4, 4))
    frame = pd.DataFrame({"a": ASTM, "b": np.multiply(ASTM, 2)}, index=pd.to_timedelta(range(9), unit="s"))
    table = calculator.equivalent_loads(frame, [4, 10])
    assert list(zip(table["channel"], table["slope"])) == [("a", 4), ("a", 10), ("b", 4), ("b", 10)]
    assert table["range"] == pytest.approx([expected(4, 8), expected(10, 8), 2 * expected(4, 8), 2 * expected(10, 8)])
    with pytest.raises(ValueError, match="equivalent_cycles, or the sample_rate"):
        calculator.equivalent_loads(np.column_stack([ASTM, ASTM]), 4)


def test_load_cases_add_up_by_their_hours(calculator: Calculator) -> None:
    line = fatigue.piecewise(stress_range=100, cycles=2e6, slope=3)
    records = {"calm": SQUARE, "storm": 2 * SQUARE}
    life = calculator.lifetime(records, hours=[8, 1], slopes=3, material=line, sample_rate=2, equivalent_cycles=57_600)
    # One cycle a second: 28,800 of 100 MPa, and 3,600 of 200 MPa that do the same damage.
    assert life.equivalent_loads == {3: pytest.approx(100)}
    assert life.damage_sum == pytest.approx(57_600 / 2e6)
    assert life.cases["damage_share"] == pytest.approx([0.5, 0.5])
    assert life.passed and "storm" in repr(life)
    assert calculator.lifetime(records, repeats=[288, 36], material=line, dff=40).passed is False
    with pytest.raises(FatigueError, match="In the record 1"):
        calculator.lifetime([SQUARE, [0, np.nan]], repeats=[1, 1], slopes=3)


def test_a_table_prints_briefly_and_escapes_its_text() -> None:
    table = Table({"name": ["<b>"] * 60, "life": [np.inf, np.nan, 12_345.6] * 20})
    lines = repr(table).splitlines()
    assert lines[:4] + lines[-1:] == ["name    life", "<b>      inf", "<b>        -", "<b>   12,346", "(60 rows)"]
    assert len(lines) == 33
    assert "<b>" not in table._repr_html_()
    assert pd.DataFrame(table).equals(table.to_pandas())


RANGES, COUNTS = [30, 50, 70, 90], [800_000, 90_000, 4000, 150]
COUNTED = [
    pd.DataFrame({"range": RANGES, "count": COUNTS}),
    {"amplitude": np.divide(RANGES, 2), "mean": 40, "cycles": COUNTS},
    [v1.Stage(stress_range_mpa=size, cycles=count) for size, count in zip(RANGES, COUNTS)],
    fatigue.histogram(RANGES, COUNTS),
]


@pytest.mark.parametrize("load", COUNTED, ids=lambda load: type(load).__name__)
def test_a_histogram_or_stages_are_one_load_and_never_channels(calculator: Calculator, load: Any) -> None:
    # The sum of count * range³ is 2.16e10 + 1.125e10 + 1.372e9 + 1.0935e8.
    expected = (34_331_350_000 / 2e6) ** (1 / 3)
    assert calculator.equivalent_load(load, 3, equivalent_cycles=2e6) == pytest.approx(expected)
    assert list(calculator.equivalent_loads(load, [3], equivalent_cycles=2e6)["range"]) == pytest.approx([expected])
    with pytest.raises(ValueError, match="need equivalent_cycles"):
        calculator.equivalent_load(load, 3, sample_rate=10)
    for call in (
        lambda: calculator.predict_channels("en1993-2005:71", load),
        lambda: calculator.count(load),
        lambda: calculator.lifetime(load, repeats=[1, 1], slopes=3),
        lambda: calculator.lifetime({"traffic": load}, repeats=[1], slopes=3),
    ):
        with pytest.raises(ValueError, match="Pass it to predict or equivalent_load"):
            call()


def test_counted_cycles_spectra_and_large_loads_have_an_equivalent_load(calculator: Calculator) -> None:
    assert calculator.equivalent_load(calculator.count(SQUARE), 4, equivalent_cycles=100) == pytest.approx(100)
    moments = {"range": [5e9, 5e9], "cycles": [5e13, 5e13]}
    assert calculator.equivalent_load(moments, 4, equivalent_cycles=1e14) == pytest.approx(5e9)
    waves = fatigue.weibull(shape=1, largest_range=200, cycles=1e8)
    expected = 200 / np.log(1e8) * 6 ** (1 / 3)
    assert calculator.equivalent_load(waves, 3, equivalent_cycles=1e8) == pytest.approx(expected, rel=1e-3)
    # A flat band from 9 to 11 Hz with a variance of 100 MPa² has Rayleigh ranges, whose mean square is 800.
    band = fatigue.psd([9, 11], [50, 50], method="narrow-band")
    with pytest.raises(ValueError, match="Set duration_seconds"):
        calculator.equivalent_load(band, 2, equivalent_cycles=1)
    band.duration_seconds = 1
    cycles = ((11**3 - 9**3) / 6) ** 0.5
    assert calculator.equivalent_load(band, 2, equivalent_cycles=cycles) == pytest.approx(800**0.5, rel=1e-3)


def test_a_bad_sample_is_named_by_its_place_in_the_callers_array(calculator: Calculator) -> None:
    signal = np.arange(20_000) % 2 * 100.0
    signal[8292] = np.nan
    for call in (
        lambda: calculator.predict("iiw:90", signal),
        lambda: calculator.predict("iiw:90", signal.tolist(), repeat=True),
        lambda: calculator.count(signal.astype("float32")),
        lambda: calculator.equivalent_load(pd.Series(signal), 3, equivalent_cycles=1),
    ):
        with pytest.raises(FatigueError) as caught:
            call()
        expected = "Sample 8292 of the signal (counted from 0) is not a finite number. Correct it or remove it."
        assert (str(caught.value), caught.value.field_errors[0].field) == (expected, "signal[8292]")
    with pytest.raises(FatigueError, match="Sample 292 .* index label 8292"):
        calculator.count(pd.Series(signal)[8000:])
