"""Tells a pandas Series that holds a histogram or a spectrum from one that holds a signal."""

import re
from typing import Any

_CLASS = re.compile(r"(stress_?)?(range|amplitude|mean|max|min|bin|freq|frequency)s?(_stress)?(_mpa|_hz)?")
_COUNT = re.compile(r"(stress_?)?(range|count|cycle|proportion)s?(_mpa)?")
_TIME = re.compile(r"t|t_.*|.*time.*|sec.*|sample.*")


def refuse_histogram(series: Any) -> None:
    """The counts of a histogram, read as stresses, would do almost no damage."""
    index = getattr(series, "index", None)
    if index is not None and hasattr(index, "dtype") and _is_histogram(series, index):
        raise ValueError(
            "This Series looks like a histogram, with classes in its index, and not like a signal. Pass "
            "histogram(ranges=series.index, counts=series); for intervals, give their centres as the ranges. "
            "For a spectrum, use psd(series.index, series). If it is a signal, pass series.to_numpy()."
        )


def _is_histogram(series: Any, index: Any) -> bool:
    labels = getattr(index, "categories", index)
    if hasattr(labels, "mid") or any(_CLASS.fullmatch(_word(name)) for name in index.names):
        return True
    if index.dtype.kind in "mM" or _TIME.fullmatch(_word(index.name)) or type(index).__name__ == "RangeIndex":
        return False
    if _COUNT.fullmatch(_word(series.name)):
        return True
    # value_counts() may leave no name, but its counts never rise, which no signal with a cycle does.
    return series.dtype.kind in "iu" and len(series) > 1 and series.min() > 0 and series.is_monotonic_decreasing


def _word(name: Any) -> str:
    return re.sub(r"[^a-z]+", "_", str(name or "").lower()).strip("_")
