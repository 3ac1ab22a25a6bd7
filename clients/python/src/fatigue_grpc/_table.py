"""The tables of results."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

import numpy

if TYPE_CHECKING:
    from numpy.typing import NDArray

np: Any = numpy

_MAX_PRINTED_ROWS = 30


class Table:
    """Named columns of equal length. A number that does not apply to a row is NaN, and an unlimited life is `inf`.

    `table["range"]` is a column as a NumPy array, `table[0]` a row as a dict, and `table.to_pandas()` a DataFrame.
    """

    def __init__(self, columns: Mapping[str, Any]) -> None:
        self._columns: dict[str, Any] = {name: np.asarray(values) for name, values in columns.items()}

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return list(self._columns)

    def to_dict(self) -> "dict[str, NDArray[Any]]":
        """The columns by name."""
        return dict(self._columns)

    def to_pandas(self) -> Any:
        """The table as a pandas DataFrame. Nothing else in this package needs pandas."""
        pandas: Any = __import__("pandas")
        return pandas.DataFrame(self._columns)

    def __len__(self) -> int:
        return min(map(len, self._columns.values()), default=0)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, key: str | int) -> Any:
        if not isinstance(key, str):
            return {name: values.item(key) for name, values in self._columns.items()}
        if key not in self._columns:
            raise KeyError(f"The table has no column {key}. It has: {', '.join(self._columns)}.")
        return self._columns[key]

    def __repr__(self) -> str:
        if not self._columns:
            return "(an empty table)"
        rows = [self.columns, *self._printed_rows()]
        widths = [max(map(len, cells)) for cells in zip(*rows)]
        aligns = [">" if values.dtype.kind in "fiu" else "<" for values in self._columns.values()]
        lines = ["  ".join(f"{cell:{a}{w}}" for cell, a, w in zip(row, aligns, widths)).rstrip() for row in rows]
        return "\n".join(lines + ([f"({len(self):,} rows)"] if len(self) > _MAX_PRINTED_ROWS else []))

    def _repr_html_(self) -> str:
        def row(tag: str, cells: list[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        body = "".join(row("td", cells) for cells in self._printed_rows())
        return f"<table><thead>{row('th', self.columns)}</thead><tbody>{body}</tbody></table><p>{len(self):,} rows</p>"

    def _printed_rows(self) -> list[list[str]]:
        def rows(indices: Iterable[int]) -> list[list[str]]:
            return [[text_of(value) for value in self[index].values()] for index in indices]

        if len(self) <= _MAX_PRINTED_ROWS:
            return rows(range(len(self)))
        half = _MAX_PRINTED_ROWS // 2
        return [*rows(range(half)), ["..."] * len(self._columns), *rows(range(-half, 0))]


def table_of(rows: Sequence[Mapping[str, Any]]) -> Table:
    """A table of rows in which None is a missing value. A column that has no value at all is left out."""
    columns: dict[str, Any] = {}
    for name in dict.fromkeys(name for row in rows for name in row):
        values = [row.get(name) for row in rows]
        sample = next((value for value in values if value is not None), None)
        if isinstance(sample, (str, bool)) and None in values:
            columns[name] = np.array(values, dtype=object)
        elif sample is not None:
            columns[name] = [math.nan if value is None else value for value in values]
    return Table(columns)


def text_of(value: object) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "-"
    if isinstance(value, float):
        return f"{value:,.0f}" if 1e4 <= abs(value) < 1e12 else f"{value:.5g}"
    return str(value)
