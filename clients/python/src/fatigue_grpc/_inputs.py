"""Reads what analysts have (arrays, Series, DataFrames, dicts, paths and names) into the contract's messages."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Any, cast

import numpy

from . import v1
from ._columns import columns_of, histogram_of, is_load_table, known_columns, stages_of
from ._loads import from_samples, from_stages
from ._materials import load_material
from ._messages import message_of
from ._results import Cycles, Fit

np: Any = numpy

MaterialLike = str | os.PathLike[str] | Mapping[str, Any] | v1.Material | Fit


def material_fields(material: MaterialLike) -> dict[str, Any]:
    """The field of a request that gives the material. A file wins over a name, as in the tool."""
    if isinstance(material, str) and not os.path.isfile(material) and not material.lower().endswith(".json"):
        return {"material_name": material}
    if isinstance(material, (str, os.PathLike)):
        return {"material": load_material(material)}
    if isinstance(material, Fit):
        return {"material": material.material}
    return {"material": material if isinstance(material, v1.Material) else message_of(v1.Material, material)}


def loads_of(load: Any) -> tuple[Iterator[v1.Load], bool]:
    """The messages of a load of any kind, and whether it is a signal."""
    if isinstance(load, Cycles):
        load = {name: load.cycles[name] for name in ("range", "mean", "count")}
    table = columns_of(load)
    if table is not None and is_load_table(table):
        return iter(_from_table(table)), False
    if isinstance(load, (v1.Load, v1.Stage)):
        load = [load]
    if isinstance(load, (list, tuple, Iterator)):
        items: Iterator[Any] = iter(cast(Any, load))
        head = list(islice(items, 1))
        first, load = next(iter(head), None), chain(head, items)
        if isinstance(first, v1.Load):
            return load, first.HasField("samples")
        if isinstance(first, v1.Stage):
            return from_stages(load), False
    return samples_of(load if table is None else table), True


def is_counted(load: Any) -> bool:
    """Whether a load is made of cycles (stages, a histogram or a spectrum) rather than samples."""
    table = columns_of(load)
    if table is not None:
        return is_load_table(table)
    first: Any = next(iter(cast(Any, load)), None) if isinstance(load, (list, tuple)) else load
    return isinstance(first, (Cycles, v1.Stage)) or (isinstance(first, v1.Load) and not first.HasField("samples"))


def refuse_counted(load: Any) -> None:
    if is_counted(load):
        advice = "Pass it to predict or equivalent_load."
        if columns_of(load) is not None:
            advice += " If its columns are signals, drop or rename the one that is named as cycles, a count or a PSD."
        raise ValueError(f"This load is a histogram, stages or a spectrum, and this call takes signals. {advice}")


def samples_of(signal: Any) -> Iterator[v1.Load]:
    """The messages of one channel. A table is accepted if it has only one column."""
    if isinstance(signal, (str, os.PathLike)):
        raise TypeError(f"Read {signal} first, for example with numpy.loadtxt or pandas.read_csv, and pass its values.")
    refuse_counted(signal)
    table = columns_of(signal)
    if table is not None and len(table) != 1:
        raise ValueError(
            f"A signal is one column, and this table has: {', '.join(table)}. Choose one, or use predict_channels for "
            "several. A table of stages needs a column named cycles, and a histogram one named count."
        )
    loads = from_samples(signal if table is None else next(iter(table.values())))
    first = next(loads, None)
    if first is None:
        raise ValueError("The signal has no samples.")
    return chain([first], loads)


def channels_of(signals: Any) -> dict[str, Any]:
    """The named signals of a DataFrame, a dict, a matrix with one channel in each column, or a single signal."""
    refuse_counted(signals)
    table = columns_of(signals)
    if table is not None:
        return table
    if getattr(signals, "ndim", 1) == 2:
        if signals.shape[1] > signals.shape[0]:
            raise ValueError(f"A matrix has one channel in each column. Transpose this one of shape {signals.shape}.")
        return {str(index): signals[:, index] for index in range(signals.shape[1])}
    return {str(getattr(signals, "name", None) or 0): signals}


def sample_rate_of(signal: Any, given: float | None) -> float | None:
    """The given rate, or else that of a pandas index of evenly spaced times."""
    index = getattr(signal, "index", None)
    if given is not None or index is None or getattr(getattr(index, "dtype", None), "kind", "") not in ("m", "M"):
        return given
    steps = np.diff(index.values) / np.timedelta64(1, "s")
    if len(steps) == 0:
        return None
    # Rounded time stamps make steps uneven, but only a gap or a repeated time is off by more than half a step.
    usual = float(np.median(steps)) if np.isfinite(steps).all() else float(steps[np.isfinite(steps)].sum() / len(steps))
    uneven = np.flatnonzero(~(np.abs(steps - usual) <= usual / 2) | (steps <= 0))
    if len(uneven) > 0:
        raise ValueError(
            f"The times of the index are not evenly spaced at {index[uneven[0] + 1]}. "
            "Give sample_rate to treat the samples as consecutive, or resample the signal."
        )
    return 1 / float(steps.mean())


def numbers_of(values: float | Iterable[float] | None) -> list[float]:
    if values is None:
        return []
    return [float(value) for value in values] if isinstance(values, Iterable) else [float(values)]


def histogram(ranges: Iterable[float], counts: Iterable[float], means: Iterable[float] | None = None) -> v1.Load:
    """A load of counted cycles without an order: stress ranges in MPa, how often each occurs, and their means."""
    table = {"range": ranges, "count": counts, "mean": means}
    return histogram_of(known_columns({name: values for name, values in table.items() if values is not None}))


def weibull(
    *,
    shape: float,
    largest_range: float,
    cycles: float,
    reference_cycles: float | None = None,
    mean: float | None = None,
) -> v1.Load:
    """A long-term Weibull distribution of stress ranges in MPa.

    `largest_range` is exceeded once in `reference_cycles`, which by default are the `cycles` that are applied.
    """
    spectrum = v1.WeibullSpectrum(
        shape=shape, largest_range_mpa=largest_range, cycles=cycles, reference_cycles=reference_cycles, mean_mpa=mean
    )
    return v1.Load(weibull=spectrum)


def psd(
    frequencies: Iterable[float], densities: Iterable[float], *, method: str = "dirlik", mean: float | None = None
) -> v1.Load:
    """A Gaussian stress, given by its one-sided power spectral density in MPa²/Hz at frequencies in Hz.

    The method is "dirlik", "narrow-band" or "tovo-benasciutti". `psd(*scipy.signal.welch(stress, rate))` works.
    """
    spectrum = message_of(v1.StressPsd, {"method": method, "mean_mpa": mean})
    spectrum.frequency_hz.extend(numbers_of(frequencies))
    spectrum.psd_mpa2_per_hz.extend(numbers_of(densities))
    return v1.Load(psd=spectrum)


def piecewise(
    *,
    stress_range: float | None = None,
    stress_amplitude: float | None = None,
    cycles: float,
    slope: float,
    knees: Iterable[tuple[float, float]] = (),
    tensile_strength: float | None = None,
    name: str = "",
    **more: Any,
) -> v1.Material:
    """An S-N curve of straight lines on log-log axes, through one point given as a range or as an amplitude in MPa.

    Args:
        knees: The cycles at which the slope changes, each with the slope beyond it.
        more: Other fields of `PiecewiseCurve`, such as `cutoff_cycles=1e8`, `miner_variant="haibach"`,
            `life_scatter=4`, `mean_stress="goodman"` or `mean_stress={"fkm": {"sensitivity": 0.3}}`.
    """
    if (stress_range is None) == (stress_amplitude is None):
        raise ValueError("Give the curve's stress either as stress_range or as stress_amplitude.")
    if isinstance(more.get("mean_stress"), str):
        more["mean_stress"] = {more["mean_stress"].replace("-", "_"): {}}
    if more.get("cutoff_cycles") == math.inf:
        del more["cutoff_cycles"]
    curve = {
        "measure": "range" if stress_amplitude is None else "amplitude",
        "stress_mpa": stress_range if stress_amplitude is None else stress_amplitude,
        "cycles": cycles,
        "slope": slope,
        "knees": [{"cycles": at, "slope": beyond} for at, beyond in knees],
    }
    fields = {"name": name, "format_version": 2, "tensile_strength_mpa": tensile_strength, "piecewise": curve | more}
    return message_of(v1.Material, fields)


def _from_table(table: Mapping[str, Any]) -> list[v1.Load]:
    columns = known_columns(table)
    if "psd_mpa2_per_hz" in columns:
        if "frequency_hz" not in columns:
            raise ValueError("A table of a PSD needs a column frequency_hz.")
        return [psd(columns["frequency_hz"], columns["psd_mpa2_per_hz"])]
    if "count" in columns:
        return [histogram_of(columns)]
    return [v1.Load(stages=v1.StageList(stages=stages_of(columns)))]
