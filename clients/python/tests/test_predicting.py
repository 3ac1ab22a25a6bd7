import math
from pathlib import Path
from typing import Any

import numpy
import pandas
import pytest

import fatigue_grpc as fatigue
from fatigue_grpc import Calculator, FatigueClient, FatigueError, FatigueWarning, v1

np: Any = numpy
pd: Any = pandas
pytestmark = pytest.mark.filterwarnings("ignore::fatigue_grpc.FatigueWarning")

WELD = "en1993-2005:71"
LIFE_AT_100 = 2e6 * 0.71**3
SIGNAL = np.arange(20_001) % 2 * 100.0
LINE = fatigue.piecewise(stress_range=100, cycles=2e6, slope=3)
ALCLAD = Path(__file__).parents[3] / "examples" / "alclad.json"


@pytest.mark.parametrize(
    "load",
    [
        SIGNAL,
        SIGNAL.tolist(),
        iter(SIGNAL.tolist()),
        SIGNAL.astype("int16"),
        pd.Series(SIGNAL, index=np.arange(len(SIGNAL)) + 7),
        pd.DataFrame({"gauge": SIGNAL}),
        pd.DataFrame({"stress_range_mpa": [100, 100], "cycles": [4000, 6000]}),
        {"amplitude": 50, "stress_ratio": 0.1, "cycles": 10_000},
        [{"max_stress_mpa": 70, "min_stress_mpa": -30, "log10_cycles": 4}],
        [v1.Stage(stress_range_mpa=100, cycles=10_000)],
        {"range": [100, 20], "mean": [0, 5], "count": [10_000, 1e6]},
        fatigue.histogram([100], [10_000]),
    ],
    ids=lambda load: type(load).__name__,
)
def test_every_form_of_one_load_gives_its_miner_sum(calculator: Calculator, load: Any) -> None:
    assert calculator.predict(WELD, load).damage_sum == pytest.approx(10_000 / LIFE_AT_100, rel=1e-12)


def test_counted_cycles_are_a_load(calculator: Calculator) -> None:
    counted = calculator.count(SIGNAL)
    for load in (counted, counted.cycles, counted.cycles.to_pandas()):
        assert calculator.predict(WELD, load).damage_sum == pytest.approx(10_000 / LIFE_AT_100)


def test_every_form_of_a_material(calculator: Calculator, tmp_path: Path) -> None:
    fatigue.save_material(LINE, tmp_path / "line.json")
    as_dict = {"piecewise": {"measure": "amplitude", "stressMpa": np.float32(50), "cycles": 2e6, "slope": 3}}
    for material in (LINE, as_dict, tmp_path / "line.json", str(tmp_path / "line.json")):
        assert calculator.predict(material, SIGNAL).damage_sum == pytest.approx(0.005)


def test_design_factors_and_a_life_in_years_from_an_index_of_times(calculator: Calculator) -> None:
    strain = pd.Series(SIGNAL / 0.21, index=pd.date_range("2025-01-01", periods=len(SIGNAL), freq="100ms"))
    result = calculator.predict(LINE, strain, scale=0.21, scf=2, safety_factor=1.5, dff=10)
    assert (result.damage_sum, result.allowed_sum, result.passed) == (pytest.approx(0.135), 0.1, False)
    # A signal that repeats takes one step of time for each of its samples.
    assert result.life_years == pytest.approx(2000.1 * 0.1 / 0.135 / (365.25 * 86_400))
    assert result.damage_by_range["damage"].sum() == pytest.approx(0.135)
    assert "FAILED (allowed sum 0.1)" in repr(result)


def test_a_gap_in_the_times_is_not_overlooked(calculator: Calculator) -> None:
    gapped = pd.Series([0, 100, 0, 100, 0], index=pd.to_timedelta([0, 1, 2, 60, 61], unit="s"))
    with pytest.raises(ValueError, match="not evenly spaced at 0 days 00:01:00"):
        calculator.predict(WELD, gapped)


def test_a_design_spectrum_repeats_unless_its_last_stage_asks_for_a_level(calculator: Calculator) -> None:
    spectrum = {"range": [200, 100], "cycles": [25_000, 200_000]}
    assert calculator.predict(LINE, spectrum).remaining_passes == pytest.approx(4)
    question = {"range": [200, 100], "cycles": [25_000, 0]}
    assert calculator.predict(LINE, question).remaining_cycles == pytest.approx(1.8e6)


def test_an_unlimited_life_is_infinite(calculator: Calculator) -> None:
    result = calculator.predict(WELD, {"range": [10], "cycles": [1e6]})
    assert result.remaining_cycles == result.rules[0]["remaining_cycles"] == math.inf
    assert result.stages[0]["cycles_to_failure"] == math.inf


def test_a_published_prediction_names_its_rules(calculator: Calculator) -> None:
    stages = pd.DataFrame({"max_stress_mpa": [241, 224], "stress_ratio": [-0.2, 0.2], "cycles": [40_000, 0]})
    rules = calculator.predict(ALCLAD, stages).rules.to_pandas().set_index("rule")
    assert list(rules.index) == ["iso-damage", "miner"]
    assert rules.remaining_cycles["iso-damage"] == pytest.approx(273_787 - 127_617, abs=2)


def test_a_repeated_load_ends_at_the_life(calculator: Calculator) -> None:
    assert calculator.predict(LINE, SIGNAL, repeat=True).rules[0]["failure_cycle"] == pytest.approx(2e6, abs=1)


def test_a_weibull_spectrum_has_the_closed_form(calculator: Calculator) -> None:
    result = calculator.predict(LINE, fatigue.weibull(shape=1, largest_range=200, cycles=1e8))
    assert result.damage_sum == pytest.approx(1e8 * (200 / math.log(1e8)) ** 3 * math.gamma(4) / 2e12, rel=1e-3)


def test_a_narrow_band_psd_has_the_closed_form(calculator: Calculator) -> None:
    # A flat band from 9 to 11 Hz with a variance of 100 MPa².
    rate = math.sqrt((11**3 - 9**3) / 6) * (2 * math.sqrt(200)) ** 3 * math.gamma(2.5) / 2e12
    spectrum = fatigue.psd([9, 11], [50, 50], method="narrow-band")
    assert calculator.predict(LINE, spectrum).remaining_seconds == pytest.approx(1 / rate, rel=1e-3)
    assert calculator.predict(LINE, spectrum, duration=3600).damage_sum == pytest.approx(3600 * rate, rel=1e-3)
    table = pd.DataFrame({"frequency_hz": [9, 11], "psd_mpa2_per_hz": [50, 50]})
    assert calculator.predict(LINE, table).remaining_seconds == pytest.approx(1 / rate, rel=0.02)


def test_channels_are_ranked_and_a_broken_one_loses_no_other(calculator: Calculator) -> None:
    gauges = pd.DataFrame({"low": SIGNAL, "broken": np.nan, "high": 2 * SIGNAL})
    with pytest.warns(FatigueWarning, match="broken has no result"):
        ranking = calculator.predict_channels(LINE, gauges)
    assert list(ranking["channel"]) == ["high", "low", "broken"]
    assert ranking["damage_sum"][:2] == pytest.approx([0.04, 0.005])
    assert "sample" in ranking[2]["error"].lower()
    own = calculator.predict_channels({"a": LINE, "b": WELD}, {"a": SIGNAL, "b": SIGNAL})
    assert own["damage_sum"] == pytest.approx([10_000 / LIFE_AT_100, 0.005])


@pytest.mark.parametrize(
    "material, load, options, error, text",
    [
        ("FAT71", SIGNAL, {}, FatigueError, "iiw:71"),
        ("absent.json", SIGNAL, {}, FileNotFoundError, "absent.json"),
        ({"piecewize": {}}, SIGNAL, {}, ValueError, "Did you mean piecewise"),
        (WELD, [], {}, ValueError, "no samples"),
        (WELD, "gauge.csv", {}, TypeError, "Read gauge.csv first"),
        (WELD, np.append(SIGNAL, np.nan), {}, FatigueError, "20,?001"),
        (WELD, SIGNAL * 1j, {}, TypeError, "real numbers"),
        (WELD, pd.DataFrame({"time": [0, 1], "stress": [0, 9]}), {}, ValueError, "time, stress. Choose one"),
        (WELD, {"range": [1, None], "cycles": [1, 1]}, {}, ValueError, "Row 1 needs"),
        (WELD, {"range": [1, 2], "cycles": [1, 1, 1]}, {}, ValueError, "differ in length"),
        (WELD, {"range": [100], "cycles": [1]}, {"scale": 2}, ValueError, "only to a signal"),
        (WELD, SIGNAL, {"rules": "minor"}, ValueError, "iso-damage, miner"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_explained(
    calculator: Calculator, material: Any, load: Any, options: Any, error: type[Exception], text: str
) -> None:
    with pytest.raises(error, match=text):
        calculator.predict(material, load, **options)


def test_warnings_point_at_the_callers_line(calculator: Calculator) -> None:
    with pytest.warns(FatigueWarning, match="ignored: meen") as caught:
        calculator.predict(WELD, {"range": [100], "meen": [50], "cycles": [1]})
    assert [warning.filename for warning in caught] == [__file__]
    yielding = {"yield_strength_mpa": 150, "piecewise": LINE.piecewise}
    with pytest.warns(FatigueWarning, match="^b: .*yield") as caught:
        calculator.predict_channels(yielding, {"a": SIGNAL, "b": 2 * SIGNAL})
    assert [warning.filename for warning in caught] == [__file__]


def test_a_dataframe_in_place_of_a_request_is_explained(client: FatigueClient) -> None:
    with pytest.raises(TypeError, match="not a DataFrame.*Calculator"):
        client.fit_curves(pd.DataFrame())


def test_a_rig_is_told_of_an_alarm_once_until_it_is_acknowledged(client: FatigueClient, specimen: str) -> None:
    name, settings = f"{specimen}/weld", v1.AlarmSettings(life_used_levels=[0.8])
    client.create_specimen(v1.CreateSpecimenRequest(specimen_id=name, material_name=WELD, alarm_settings=settings))
    told: list[v1.Alarm] = []
    with client.open_rig_stream(name, from_beginning=False, on_alarm=told.append) as rig:

        def raised_after(share: float) -> int:
            rig.send_stages([v1.Stage(stress_range_mpa=100, cycles=share * LIFE_AT_100)])
            rig.flush()
            return len(rig.alarms)

        assert [raised_after(share) for share in (0.79, 0.02, 0.01)] == [0, 1, 1]
        client.acknowledge_alarms(v1.AcknowledgeAlarmsRequest(specimen_id=name))
        assert raised_after(0.01) == 0
    assert [alarm.level for alarm in told] == [0.8]
    assert fatigue.Prediction.from_status(rig.latest).life_used == pytest.approx(0.83)
