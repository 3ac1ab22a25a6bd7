"""What the labels of a Series or a dict say, and what a printed result is labelled with."""

from typing import Any

import numpy
import pandas
import pytest

import fatigue_grpc as fatigue
from fatigue_grpc import Calculator, FatigueWarning

np: Any = numpy
pd: Any = pandas
pytestmark = pytest.mark.filterwarnings("ignore::fatigue_grpc.FatigueWarning")

WELD = "en1993-2005:71"
LIFE_AT_100 = 2e6 * 0.71**3
SIGNAL = np.arange(2001) % 2 * 100.0
CYCLES = pd.DataFrame({"range": [100.0, 80.0, 100.0, 60.0, 80.0, 100.0], "count": 1.0})


@pytest.mark.parametrize(
    "series",
    [
        CYCLES.groupby("range")["count"].sum(),
        CYCLES.groupby("range")["count"].sum().to_frame(),
        CYCLES.groupby("range").size(),
        CYCLES["range"].value_counts(),
        CYCLES["range"].value_counts().sort_index(),
        CYCLES["range"].rename(None).value_counts(),
        pd.cut(CYCLES["range"].rename(None), [50, 70, 90, 110]).value_counts(sort=False),
        pd.Series([1.0, 5.0, 2.0], index=pd.IntervalIndex.from_breaks([50, 70, 90, 110])),
    ],
)
def test_a_histogram_in_a_series_is_not_read_as_a_signal(calculator: Calculator, series: Any) -> None:
    with pytest.raises(ValueError, match="looks like a histogram"):
        calculator.predict(WELD, series)
    with pytest.raises(ValueError, match="looks like a histogram"):
        calculator.equivalent_load(series, 3, equivalent_cycles=1)


def test_the_remedy_gives_the_damage_of_the_histogram(calculator: Calculator) -> None:
    series = CYCLES.groupby("range")["count"].sum()
    damage = calculator.predict(WELD, fatigue.histogram(ranges=series.index, counts=series)).damage_sum
    assert damage == pytest.approx((3 + 2 * 0.8**3 + 0.6**3) / LIFE_AT_100)


def test_the_counts_of_a_logger_against_time_are_a_signal(calculator: Calculator) -> None:
    series = pd.Series(SIGNAL.astype(int), index=pd.Index(np.arange(2001) / 10, name="time_s"), name="counts")
    assert calculator.predict(WELD, series, scale=1).damage_sum == pytest.approx(1000 / LIFE_AT_100)


@pytest.mark.parametrize("hours", [pd.Series({"b": 1, "a": 100}), {"b": 1, "a": 100}, pd.Series([100, 1])])
def test_weights_are_matched_to_records_by_name(calculator: Calculator, hours: Any) -> None:
    life = calculator.lifetime({"a": SIGNAL, "b": SIGNAL / 2}, slopes=[4], hours=hours, sample_rate=10)
    # Five cycles a second, of 100 for 100 hours and of 50 for one.
    assert life.equivalent_loads[4] == pytest.approx((5 * (100 * 100**4 + 50**4) / 101) ** 0.25)


@pytest.mark.parametrize("hours", [pd.Series({"c": 1, "a": 100}), {"a": 100}])
def test_weights_with_other_names_are_refused(calculator: Calculator, hours: Any) -> None:
    with pytest.raises(ValueError, match="but the records are a, b"):
        calculator.lifetime({"a": SIGNAL, "b": SIGNAL}, slopes=[4], hours=hours, sample_rate=10)


def test_a_psd_without_a_duration_has_a_life_and_no_design_check(calculator: Calculator) -> None:
    line = fatigue.piecewise(stress_amplitude=100, cycles=1e6, slope=5)
    edge = 1e-9
    spectrum = fatigue.psd([10, 30, 30 + edge, 100 - edge, 100, 140], [60, 60, 0, 0, 10, 10])
    life = calculator.predict(line, spectrum)
    # FLife gives 143,926 s.
    assert life.life_years == pytest.approx(143_926 / (365.25 * 86_400), rel=1e-4)
    assert (life.passed, life.damage_sum) == (None, None)
    assert "Remaining time    40 h" in repr(life)


def test_a_repeated_load_says_which_figures_are_of_the_first_pass(calculator: Calculator) -> None:
    text = " ".join(repr(calculator.predict(WELD, SIGNAL, repeat=True)).split())
    assert "Cycles to failure 715,82" in text
    assert "Life used (first pass) 0.14 %" in text


def test_a_constant_channel_is_named_in_a_warning(calculator: Calculator) -> None:
    with pytest.warns(FatigueWarning, match="^dead: The signal is constant"):
        calculator.predict_channels(WELD, {"live": SIGNAL, "dead": 0 * SIGNAL})
