from typing import Any

import numpy
import pandas
import pytest

from fatigue_grpc import Calculator, FatigueWarning

np: Any = numpy
pd: Any = pandas

WELD = "en1993-2005:71"
SIGNAL = np.arange(2001) % 2 * 100.0
DAMAGE = 1000 / (2e6 * 0.71**3)


@pytest.mark.parametrize(
    "name",
    ["SG1 [um/m]", "strain (µε)", "SG1 (μm/m)", "sg1_microstrain", "strain_2", "Force (N)", "force_kN", "F/kN"]
    + ["Stress / ksi", "stress [Pa]", "RootMyb1_[kN-m]", "bridge (mV/V)", "Temp [°C]", "time", ("SG1", "um/m")],
    ids=str,
)
def test_a_signal_in_another_unit_needs_a_scale(calculator: Calculator, name: Any) -> None:
    series = pd.Series(SIGNAL / 0.21, name=name)
    for signal in (series, series.to_frame(), {name: SIGNAL}):
        for predict in (calculator.predict, calculator.predict_channels):
            with pytest.raises(ValueError, match="not stress in MPa. Give scale"):
                predict(WELD, signal)
    assert calculator.predict(WELD, series, scale=0.21).damage_sum == pytest.approx(DAMAGE)


@pytest.mark.parametrize(
    "name",
    [None, 3, "stress_mpa", "S [N/mm²]", "strain gauge 1 (MPa)", "gauge_N", "tie bar", "gauge (C)", "restraint"]
    + ["time_history", "stress at 20 °C", "10 m/s", "temp_brace"],
)
def test_mpa_and_names_without_a_unit_need_none(calculator: Calculator, name: Any) -> None:
    assert calculator.predict(WELD, pd.Series(SIGNAL, name=name)).damage_sum == pytest.approx(DAMAGE)


def test_every_way_to_a_damage_sum_asks_for_the_scale_and_takes_it(calculator: Calculator) -> None:
    strain = pd.Series(SIGNAL / 0.21, name="SG1 [um/m]")
    with pytest.raises(ValueError, match="Count them again with scale"):
        calculator.predict(WELD, calculator.count(strain))
    with pytest.raises(ValueError, match="scale=0.21 for steel"):
        calculator.lifetime([strain], repeats=[1], material=WELD)
    sums = [
        calculator.predict(WELD, calculator.count(strain, scale=0.21)).damage_sum,
        calculator.lifetime([strain], repeats=[1], material=WELD, scale=0.21).damage_sum,
        calculator.predict(WELD, strain * 0.21, scale=1).damage_sum,
        calculator.predict(WELD, strain, settings={"signal": {"scale_mpa": 0.21}}).damage_sum,
    ]
    assert sums == pytest.approx([DAMAGE] * 4)


def test_channels_that_a_scale_does_not_convert_get_no_verdict(calculator: Calculator) -> None:
    names = ["Time [s]", "SG1 [um/m]", "SG2 (µε)", "Temp [°C]", "Jack [kN]", "FE [MPa]"]
    frame = pd.DataFrame(dict.fromkeys(names, SIGNAL / 0.21))
    with pytest.warns(FatigueWarning, match="has no result"):
        rows = {row["channel"]: row for row in calculator.predict_channels(WELD, frame, scale=0.21)}
    assert [rows[name]["damage_sum"] for name in names[1:3]] == pytest.approx([DAMAGE] * 2)
    assert [name for name in names if rows[name]["passed"] is not None] == names[1:3]
    assert "not a load" in rows["Temp [°C]"]["error"] and "force in kN" in rows["Jack [kN]"]["error"]
    with pytest.raises(ValueError, match="Give scale"):
        calculator.predict_channels(WELD, frame[names[:4]])
    with pytest.raises(ValueError, match="cannot convert both"):
        calculator.predict_channels(WELD, frame[["SG1 [um/m]", "Jack [kN]"]], scale=0.21)
    with pytest.warns(FatigueWarning, match="not a load"):
        loads = calculator.equivalent_loads(frame, 3, equivalent_cycles=1000)
    assert [row["channel"] for row in loads if row["error"]] == ["Time [s]", "Temp [°C]"]
