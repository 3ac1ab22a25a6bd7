import math
from pathlib import Path
from typing import Any

import numpy
import pandas
import pytest

import fatigue_grpc as fatigue
from fatigue_grpc import Calculator

np: Any = numpy
pd: Any = pandas
pytestmark = pytest.mark.filterwarnings("ignore::fatigue_grpc.FatigueWarning")

PETG = Path(__file__).parents[3] / "examples" / "petg-tests.csv"
# Pairs of lives 25 % either side of N = 1e6 * (200 / amplitude)^5, and then tests near the fatigue limit.
AMPLITUDES = [400, 400, 320, 320, 250, 250, 210, 210, 210, 190, 190, 190, 170]
FINITE = [1e6 * (200 / size) ** 5 * 1.25 ** (-1) ** i for i, size in enumerate(AMPLITUDES[:6])]
LIVES = FINITE + [1e6 * (200 / 210) ** 5] * 2 + [1e7, 1e7, 1e7, 1e6 * (200 / 190) ** 5, 1e7]


def test_a_fit_from_a_dataframe_is_a_material(calculator: Calculator, tmp_path: Path) -> None:
    fit = calculator.fit(pd.read_csv(PETG))
    values = dict(zip(fit.parameters["name"], fit.parameters["value"]))
    assert (values["log10_alpha"], values["beta"]) == pytest.approx((-8.168, 1.760), abs=1e-3)
    assert list(fit.tests["use"][:2]) == ["static", "fitted"]
    assert "log10_alpha" in repr(fit)
    fit.save(tmp_path / "petg.json")
    assert fatigue.load_material(tmp_path / "petg.json") == fit.material
    life = calculator.curve(fit, peaks=30)[0]["cycles"]
    assert calculator.predict(fit, {"max": 30, "r": 0.4, "cycles": life / 2}).damage_sum == pytest.approx(0.5)


def test_amplitudes_and_ranges_give_the_same_woehler_curve(calculator: Calculator) -> None:
    tables = [
        {"stress_amplitude_mpa": AMPLITUDES, "cycles": LIVES, "runout": np.array(LIVES) == 1e7},
        {"stress_range_mpa": np.multiply(AMPLITUDES, 2), "cycles": LIVES, "fracture": np.array(LIVES) < 1e7},
        {"amplitude": AMPLITUDES, "stress_ratio": -1, "cycles": LIVES},
    ]
    for table in tables:
        fit = calculator.fit(table, "woehler", runout_at=1e7 if "stress_ratio" in table else None)
        assert fit.material.piecewise.slope == pytest.approx(5, rel=1e-3)
        assert calculator.curve(fit, amplitudes=400)[0]["cycles"] == pytest.approx(1e6 / 32, rel=1e-3)


def test_models_are_ranked_by_name(calculator: Calculator) -> None:
    ranking = calculator.compare(pd.read_csv(PETG), models=["basquin", "kim_zhang"])
    assert (list(ranking["model"]), ranking[0]["delta_aicc"]) == (["kim-zhang", "basquin"], 0)


def test_a_staircase_follows_dixon_and_mood(calculator: Calculator) -> None:
    # Run-outs are rarer: two at 290 and one at 300 MPa, so the limit is 290 + 10 * (1/3 + 1/2).
    tests = {"amplitude": [310, 300, 290, 300, 310, 300, 290, 300], "runout": [0, 0, 1, 1, 0, 0, 1, 0]}
    assert calculator.staircase(tests).fatigue_limit == pytest.approx(290 + 10 * (1 / 3 + 1 / 2))


def test_a_polished_steel_has_its_knee_at_half_its_strength(calculator: Calculator) -> None:
    # Axial load multiplies that by 0.85.
    assert calculator.estimate_steel(600, "polished").piecewise.stress_mpa == pytest.approx(0.85 * 300)


def test_a_design_curve_is_listed_and_evaluated(calculator: Calculator) -> None:
    assert [row["stress_mpa"] for row in calculator.library("en1993-2005:71")] == [71]
    assert calculator.curve("en1993-2005:71", ranges=[71, 10])["cycles"] == pytest.approx([2e6, math.inf])
    assert calculator.curve("en1993-2005:71", cycles=5e6)[0]["range_mpa"] == pytest.approx(71 * 0.4 ** (1 / 3))


def test_a_mean_stress_correction_is_named(calculator: Calculator) -> None:
    shaft = fatigue.piecewise(stress_amplitude=200, cycles=1e6, slope=5, mean_stress="goodman", tensile_strength=600)
    assert calculator.curve(shaft, amplitudes=100, mean=300)[0]["cycles"] == pytest.approx(1e6)


@pytest.mark.parametrize(
    "column, runout, failure",
    [("runout", "yes", "no"), ("runout", " Y", None), ("runout", "Run-out", "failed"), ("runout", "TRUE", pd.NA)]
    + [("failed", "No", "Yes"), ("failed", "run out", "Fracture"), ("failed", False, "1")],
)
def test_outcomes_may_be_words(calculator: Calculator, column: str, runout: Any, failure: Any) -> None:
    tests = pd.read_csv(PETG.with_name("steel-tests.csv"))
    survived = tests["cycles"] == 1e7
    expected = calculator.fit(tests.assign(runout=survived), "woehler").material
    assert calculator.fit(tests, "woehler").material == expected
    worded = tests.drop(columns="runout").assign(**{column: [runout if it else failure for it in survived]})
    assert calculator.fit(worded, "woehler").material == expected


@pytest.mark.parametrize("column, word", [("runout", "maybe"), ("runout", -1), ("failed", "F")])
def test_an_unclear_outcome_is_refused_by_its_row(calculator: Calculator, column: str, word: Any) -> None:
    with pytest.raises(ValueError, match=f"Row 1 has .* as {column}. Write yes or no"):
        calculator.fit({"amplitude": [300, 200], "cycles": [1e5, 1e6], column: ["no", word]})
