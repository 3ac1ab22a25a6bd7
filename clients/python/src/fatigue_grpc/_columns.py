"""Reads tables of stages, tests and histograms. A column is known by the contract's name or by its short form."""

import math
import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Any, cast

import numpy

from . import v1
from ._errors import warn
from ._table import Table

np: Any = numpy

Columns = dict[str, Any]

_NAMES = {
    "max_stress_mpa": ("max_stress", "max"),
    "min_stress_mpa": ("min_stress", "min"),
    "stress_ratio": ("ratio", "r"),
    "stress_range_mpa": ("stress_range", "range_mpa", "range"),
    "stress_amplitude_mpa": ("stress_amplitude", "amplitude_mpa", "amplitude"),
    "mean_stress_mpa": ("mean_stress", "mean_mpa", "mean"),
    "cycles": (),
    "log10_cycles": (),
    "count": ("counts",),
    "runout": ("run_out",),
    "failed": ("fracture",),
    "frequency_hz": (),
    "psd_mpa2_per_hz": (),
}
_CANONICAL = {alias: name for name, aliases in _NAMES.items() for alias in (name, *aliases)}
_HARMLESS = ("start", "end", "specimen", "id", "name")

_YES = ("1", "1.0", "true", "t", "yes", "y", "ja", "wahr", "oui")
_NO = ("0", "0.0", "false", "no", "n", "nein", "falsch", "non")
_SURVIVED = ("runout", "ro", "survived", "unbroken", "intact", "suspended", "censored", "nofailure", "notfailed")
_BROKE = ("failed", "failure", "fail", "fracture", "fractured", "broken", "broke")
_EMPTY = ("", "nan", "<na>")


def columns_of(table: Any) -> Columns | None:
    """The columns of a DataFrame, a dict, a list of dicts, a structured array or a Table. None for anything else."""
    if isinstance(table, Table):
        return table.to_dict()
    if isinstance(table, Mapping) or hasattr(table, "columns"):
        source = cast(Any, table)
        names = list(getattr(source, "columns", source))
        if len(set(map(str, names))) < len(names):
            raise ValueError("Two columns of the table have the same name. Rename one.")
        return {str(name): source[name] for name in names}
    if getattr(getattr(table, "dtype", None), "names", None):
        return {name: table[name] for name in table.dtype.names}
    rows: Any = table
    if isinstance(table, (list, tuple)) and rows and isinstance(rows[0], Mapping):
        return {name: [row.get(name) for row in rows] for name in dict.fromkeys(name for row in rows for name in row)}
    return None


def is_load_table(table: Columns) -> bool:
    """Whether the table holds stages, a histogram or a PSD rather than a signal."""
    names = {_canonical(name) for name in table}
    return len(table) > 1 and bool(names & {"cycles", "log10_cycles", "count", "psd_mpa2_per_hz"})


def known_columns(table: Mapping[str, Any]) -> Columns:
    """The known columns as arrays of floats under the contract's names. A single value stands for a whole column."""
    columns: Columns = {}
    for name, values in table.items():
        canonical = _canonical(name)
        if canonical in columns:
            raise ValueError(f"The table gives {canonical} twice. Remove one of the columns.")
        if canonical in ("runout", "failed"):
            columns[canonical] = _outcomes(name, values, canonical == "runout")
        elif canonical is not None:
            columns[canonical] = _floats(name, values)
    ignored = [name for name in table if _canonical(name) is None and name.lower() not in _HARMLESS]
    if ignored:
        warn(f"These columns are ignored: {', '.join(ignored)}. The known ones are: {', '.join(_NAMES)}.")
    if len({len(values) for values in columns.values() if values.ndim}) > 1:
        raise ValueError(f"The columns {', '.join(columns)} differ in length.")
    return dict(zip(columns, np.broadcast_arrays(*map(np.atleast_1d, columns.values()))))


def stages_of(columns: Columns) -> list[v1.Stage]:
    return [v1.Stage(cycles=_cycles(index, row), **_stresses(index, row)) for index, row in _rows(columns)]


def tests_of(
    table: Any, runout_at: float | None, needs_cycles: bool = True
) -> "tuple[list[v1.FatigueTest], v1.StressMeasure.ValueType]":
    """The tests, and whether the table gives its stresses as ranges or amplitudes rather than maxima."""
    columns, measure = columns_of(table), v1.STRESS_MEASURE_UNSPECIFIED
    if columns is None:
        tests = deepcopy(list(table))
        if not all(isinstance(test, v1.FatigueTest) for test in tests):
            raise TypeError("Tests are a table: a DataFrame, a dict of columns or a list of dicts.")
    else:
        known = known_columns(columns)
        if "runout" in known and "failed" in known:
            raise ValueError("The table has both runout and failed. Remove one of the columns.")
        if "max_stress_mpa" not in known:
            measure = v1.STRESS_MEASURE_RANGE if "stress_range_mpa" in known else v1.STRESS_MEASURE_AMPLITUDE
        tests = [_test(index, row, "failed" in known, needs_cycles) for index, row in _rows(known)]
    for test in tests:
        test.runout |= runout_at is not None and test.cycles >= runout_at
    return tests, measure


def histogram_of(columns: Columns) -> v1.Load:
    load = v1.Load(histogram=v1.Histogram())
    for index, row in _rows(columns):
        stresses = _stresses(index, row)
        size, mean = stresses.get("stress_range_mpa"), None
        if size is None:
            high, ratio = stresses["max_stress_mpa"], stresses.get("stress_ratio")
            low = stresses.get("min_stress_mpa") if ratio is None else ratio * high
            if low is None:
                raise ValueError(f"Row {index} of the histogram needs a range, or a minimum beside its maximum.")
            size, mean = high - low, (high + low) / 2
        if "count" not in row:
            raise ValueError(f"Row {index} of the histogram has no count.")
        load.histogram.bins.add(range_mpa=size, mean_mpa=mean, cycles=row["count"])
    return load


def _canonical(name: str) -> str | None:
    return _CANONICAL.get(name.strip().lower().replace(" ", "_").replace("-", "_"))


def _floats(name: str, values: Any) -> Any:
    try:
        numbers = np.ma.filled(np.ma.asarray(list(values) if hasattr(values, "__next__") else values, float), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"The column {name} must hold numbers or booleans: {error}") from None
    if numbers.ndim > 1:
        raise ValueError(f"The column {name} has the shape {numbers.shape}. Give one value for each row.")
    return numbers


def _outcomes(name: str, values: Any, says_runout: bool) -> Any:
    """A column of booleans, numbers or words as 1 and 0, with NaN for an empty cell."""
    meanings: dict[str, float] = dict.fromkeys(_YES + (_SURVIVED if says_runout else _BROKE), 1.0)
    meanings |= dict.fromkeys(_NO + (_BROKE if says_runout else _SURVIVED), 0.0) | dict.fromkeys(_EMPTY, math.nan)
    # Here F could stand for "false" or for "failed", which agree only in a column of run-outs.
    meanings |= {"f": 0.0} if says_runout else {}
    cells = np.ma.asarray(list(values) if hasattr(values, "__next__") else values, object)
    numbers: list[float] = []
    for index, cell in enumerate(cells.ravel().tolist()):
        word = "" if cell is None else re.sub(r"(?<=[a-z])[ _-](?=[a-z])", "", str(cell).strip().lower())
        if word not in meanings:
            raise ValueError(f"Row {index} has {cell!r} as {name}. Write yes or no, true or false, or 1 or 0.")
        numbers.append(meanings[word])
    return _floats(name, np.reshape(numbers, cells.shape))


def _rows(columns: Columns) -> Iterator[tuple[int, dict[str, float]]]:
    """Each row with its index, and without its empty cells."""
    for index, cells in enumerate(zip(*(values.tolist() for values in columns.values()))):
        yield index, {name: cell for name, cell in zip(columns, cells) if not math.isnan(cell)}


def _cycles(index: int, row: dict[str, float]) -> float:
    if ("cycles" in row) == ("log10_cycles" in row):
        raise ValueError(f"Row {index} needs either cycles or log10_cycles.")
    if row.get("log10_cycles", 0) > 300:
        raise ValueError(f"Row {index} has {row['log10_cycles']:g} as log10_cycles. If these are cycles, name them so.")
    return row["cycles"] if "cycles" in row else 10 ** row["log10_cycles"]


def _stresses(index: int, row: dict[str, float]) -> dict[str, float]:
    """The stresses of a row as the contract takes them: a maximum with a minimum or a ratio, or a bare range."""
    if "max_stress_mpa" in row and ("min_stress_mpa" in row or "stress_ratio" in row):
        return {
            name: row[name]
            for name in ("max_stress_mpa", "min_stress_mpa" if "min_stress_mpa" in row else "stress_ratio")
        }
    size = row.get("stress_range_mpa", 2 * row.get("stress_amplitude_mpa", math.nan))
    if "max_stress_mpa" in row:
        high = row["max_stress_mpa"]
        low = 2 * row.get("mean_stress_mpa", math.nan) - high if math.isnan(size) else high - size
        return {"max_stress_mpa": high} if math.isnan(low) else {"max_stress_mpa": high, "min_stress_mpa": low}
    if not size >= 0:
        raise ValueError(
            f"Row {index} needs a max_stress_mpa, or a stress_range_mpa or stress_amplitude_mpa of 0 or more."
        )
    if "mean_stress_mpa" in row:
        return {
            "max_stress_mpa": row["mean_stress_mpa"] + size / 2,
            "min_stress_mpa": row["mean_stress_mpa"] - size / 2,
        }
    if "min_stress_mpa" in row:
        return {"max_stress_mpa": row["min_stress_mpa"] + size, "min_stress_mpa": row["min_stress_mpa"]}
    if "stress_ratio" not in row:
        return {"stress_range_mpa": size}
    if row["stress_ratio"] == 1:
        raise ValueError(f"Row {index} has a stress ratio of 1, which is a constant stress and has no range.")
    return {"max_stress_mpa": size / (1 - row["stress_ratio"]), "stress_ratio": row["stress_ratio"]}


def _test(index: int, row: dict[str, float], says_failed: bool, needs_cycles: bool) -> v1.FatigueTest:
    runout = 1 - row.get("failed", math.nan) if says_failed else row.get("runout", 0)
    if runout not in (0, 1):
        raise ValueError(f"In row {index}, {'failed' if says_failed else 'runout'} must be true or false, or 1 or 0.")
    stresses = _stresses(index, row)
    if "stress_range_mpa" in stresses:
        # A test without a ratio keeps its stress in the table's own measure.
        stresses = {"max_stress_mpa": row.get("stress_range_mpa", stresses["stress_range_mpa"] / 2)}
    cycles = _cycles(index, row) if needs_cycles or "cycles" in row else None
    return v1.FatigueTest(cycles=cycles, runout=bool(runout), frequency_hz=row.get("frequency_hz"), **stresses)
