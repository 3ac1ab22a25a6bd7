import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from fatigue_grpc import FatigueClient, from_samples, load_material, save_material, v1

VALUES = [float(i % 1000) for i in range(20_000)]


@pytest.mark.parametrize(
    "signal",
    [
        VALUES,
        iter(VALUES),
        np.array(VALUES),
        np.array(VALUES, dtype=np.int16),
        np.array(VALUES, dtype=">f8"),
        np.column_stack([VALUES, np.zeros(len(VALUES))])[:, 0],
    ],
    ids=["list", "iterator", "float64", "int16", "big-endian", "column"],
)
def test_every_kind_of_signal_gives_the_same_samples(signal: Iterable[float]) -> None:
    loads = list(from_samples(signal))
    assert [len(load.samples.doubles) for load in loads] == [8192, 8192, 3616]
    assert [sample for load in loads for sample in load.samples.doubles] == VALUES


def test_float32_travels_as_floats() -> None:
    (load,) = from_samples(np.array([1.5, -2], dtype=np.float32))
    assert (list(load.samples.floats), list(load.samples.doubles)) == ([1.5, -2], [])


@pytest.mark.filterwarnings("ignore:.*masked element")
def test_a_masked_sample_is_not_passed_off_as_a_good_one() -> None:
    masked: Any = np.ma.masked_array
    (load,) = from_samples(masked([1.0, 9999.0], mask=[False, True]))
    assert math.isnan(load.samples.doubles[1])


@pytest.mark.parametrize("signal", [np.zeros((4, 2)), b"1 2 3", "123"])
def test_what_is_not_one_row_of_numbers_is_refused(signal: Any) -> None:
    with pytest.raises(ValueError, match="one row of numbers"):
        from_samples(signal)


def test_a_saved_material_loads_the_same(alclad: v1.Material, tmp_path: Path) -> None:
    save_material(alclad, tmp_path / "copy.json")
    assert load_material(tmp_path / "copy.json") == alclad


def test_a_misspelt_field_of_a_material_is_named(tmp_path: Path) -> None:
    (tmp_path / "bad.json").write_text('{"tensileStrenghtMpa": 52}')
    with pytest.raises(ValueError, match="tensileStrenghtMpa"):
        load_material(tmp_path / "bad.json")


def test_every_call_of_the_contract_has_a_method() -> None:
    services = [
        service
        for request in (v1.FitCurvesRequest, v1.PredictLifeRequest, v1.GetMaterialRequest, v1.GetSpecimenRequest)
        for service in request.DESCRIPTOR.file.services_by_name.values()
    ]
    calls = {method.name.lower() for service in services for method in service.methods}
    assert calls - {name.replace("_", "") for name in dir(FatigueClient)} == {"streamload"}
