"""The Calculator's rainflow counting, equivalent loads and load cases."""

from collections.abc import Iterable, Mapping
from typing import Any

from . import v1
from ._cycle_columns import columns_in, cycle_table
from ._errors import FatigueError, naming_samples_of, warn_of
from ._inputs import (
    MaterialLike,
    channels_of,
    is_counted,
    loads_of,
    numbers_of,
    piecewise,
    refuse_counted,
    sample_rate_of,
    samples_of,
)
from ._messages import message_of, row_of, rows_of, value_of
from ._predicting import Predicting, in_parallel, rows_by_channel
from ._results import Cycles, Lifetime
from ._table import Table, table_of
from ._units import name_of, non_loads, other_unit_of

_FACTORS = ("scale", "scf", "thickness", "safety_factor", "dff", "allowed_sum")


class Counting(Predicting):
    def count(
        self,
        signal: Any,
        *,
        residue: str = "half",
        gate: float = 0,
        scale: float | None = None,
        bin_width: float | None = None,
    ) -> Cycles:
        """Counts the rainflow cycles of a signal of any length, without binning them.

        Args:
            residue: How to count the ranges that are open at the end: "half", "repeat" or "discard".
            gate: Reversals of a smaller range are dropped as noise.
            scale: Multiplies the samples.
            bin_width: The width of a bin of the range-mean matrix. By default there are at most 64.
        """
        fields = {"signal": {"gate_mpa": gate, "scale_mpa": scale}, "matrix": {"bin_width_mpa": bin_width}}
        settings = message_of(v1.CountSettings, fields | {"residue": residue, "include_cycles": True})
        parts: list[list[Any]] = []
        last = v1.CountCyclesResponse()
        with naming_samples_of(signal):
            for last in self.client.stream_cycles(samples_of(signal), settings):
                parts.append(columns_in(last))
        unit = other_unit_of(name_of(signal)) if scale is None else None
        last.ClearField("cycles")
        return Cycles(
            cycles=cycle_table(parts),
            total=last.total_cycles,
            residue=value_of(last, "residue"),
            matrix=rows_of(last.matrix.cells),
            bin_width=last.matrix.bin_width_mpa,
            warnings=warn_of(last.warnings),
            message=last,
            unit=str(unit) if unit else None,
        )

    def equivalent_load(
        self,
        signal: Any,
        slope: float,
        *,
        equivalent_cycles: float | None = None,
        sample_rate: float | None = None,
        residue: str = "half",
    ) -> float:
        """Returns the damage-equivalent range (not the amplitude) of a signal, in its own unit.

        Args:
            signal: A signal, or else stages, a histogram or counted `Cycles`, which need `equivalent_cycles`.
            slope: The S-N slope m.
            equivalent_cycles: The number of cycles of that range. By default one for each second, which needs the
                sample rate or a pandas index of times.
            residue: How to count the ranges that are open at the end: "half", "repeat" or "discard".
        """
        return self._equivalent_rows(signal, [slope], equivalent_cycles, sample_rate, residue)[0]["range"]

    def equivalent_loads(
        self,
        signals: Any,
        slopes: float | Iterable[float],
        *,
        equivalent_cycles: float | None = None,
        sample_rate: float | None = None,
        residue: str = "half",
    ) -> Table:
        """Returns `equivalent_load` for each slope and each column of a DataFrame, a dict or a matrix, a row each.

        A channel with bad samples is reported in the column `error` and in a warning, and does not lose the others.
        Stages or a histogram are one load, with a row for each slope.
        """
        all_slopes = numbers_of(slopes)
        if is_counted(signals):
            return table_of(self._equivalent_rows(signals, all_slopes, equivalent_cycles, sample_rate, residue))
        channels = channels_of(signals)

        def rows(name: str) -> list[dict[str, Any]]:
            return self._equivalent_rows(channels[name], all_slopes, equivalent_cycles, sample_rate, residue)

        return table_of(rows_by_channel(channels, rows, non_loads(channels)))

    def lifetime(
        self,
        records: Mapping[str, Any] | Iterable[Any],
        *,
        slopes: float | Iterable[float] = (),
        material: MaterialLike | None = None,
        repeats: Iterable[float] | None = None,
        hours: Iterable[float] | None = None,
        wind_speeds: Iterable[float] | None = None,
        wind: Mapping[str, Any] | None = None,
        design_life_years: float | None = None,
        sample_rate: float | None = None,
        equivalent_cycles: float | None = None,
        residue: str = "half",
        **factors: float,
    ) -> Lifetime:
        """Adds up records of one channel over a design life, as equivalent loads, a damage sum, or both.

        Args:
            records: The signals of the load cases, as a list or by name.
            slopes: The S-N slopes of the equivalent loads.
            material: A piecewise curve, for the damage sum. It counts each record's residue as half cycles.
            repeats: How often each record occurs in the life. Give one of this, `hours` and `wind_speeds`:
                in the order of the records or, as a dict or a Series, by their names.
            hours: How many hours of the life each record stands for.
            wind_speeds: The mean wind speed of each record in m/s. It needs `wind` and `design_life_years`.
            wind: The fields of `WindDistribution`, such as `{"mean_m_per_s": 10}`.
            equivalent_cycles: The number of cycles of the equivalent loads. By default one for each second.
            factors: For the damage sum only: `scale`, `scf`, `thickness`, `safety_factor`, `dff` and `allowed_sum`.
        """
        if set(factors) - (set(_FACTORS) if material is not None else set[str]()):
            raise TypeError(f"lifetime() got {', '.join(factors)}. With a material, it takes: {', '.join(_FACTORS)}.")
        refuse_counted(records)
        given: Any = records
        signals = {
            str(name): signal for name, signal in (given.items() if hasattr(given, "items") else enumerate(given))
        }
        options = {"repeats": repeats, "hours": hours, "wind_speed_m_per_s": wind_speeds}
        weights = {
            kind: _weights_of(values, list(signals), are_named=hasattr(given, "items"))
            for kind, values in options.items()
            if values is not None
        }
        if [len(values) for values in weights.values()] != [len(signals)]:
            raise ValueError(
                f"Give one of repeats, hours and wind_speeds, with {len(signals)} values: one for each record."
            )
        all_slopes = numbers_of(slopes)
        if not all_slopes and material is None:
            raise ValueError("Give slopes for equivalent loads, a material for a damage sum, or both.")
        if not all_slopes and residue != "half":
            raise ValueError("residue applies only to equivalent loads. Give slopes, or leave it out.")

        fields = {"wind": wind, "design_life_years": design_life_years, "equivalent_cycles": equivalent_cycles}
        request = message_of(v1.CombineLoadCasesRequest, fields)

        def case(name: str) -> v1.LoadCase:
            signal, case = signals[name], v1.LoadCase(name=name)
            try:
                refuse_counted(signal)
                signal = signal if hasattr(signal, "__len__") else list(signal)
                rate = sample_rate_of(signal, sample_rate)
                # The cycles of 1 are never used: records are combined from their single-cycle ranges.
                counted = self._count_equivalent(signal, all_slopes, 1, rate, residue)
                case.equivalent_loads.extend(counted.equivalent_loads)
                if counted.HasField("duration_seconds"):
                    case.duration_seconds = counted.duration_seconds
                if material is not None:
                    request.allowed_sum = self._add_damage(case, material, signal, rate, factors)
            except (FatigueError, ValueError) as error:
                raise _named(error, name) from None
            return case

        request.cases.extend(in_parallel(case, signals))
        for kind, values in weights.items():
            for load_case, value in zip(request.cases, values):
                setattr(load_case, kind, value)
        return _lifetime_of(self.client.combine_load_cases(request))

    def _add_damage(
        self, case: v1.LoadCase, material: MaterialLike, signal: Any, rate: float | None, factors: Mapping[str, float]
    ) -> float:
        """Sets the damage of one record, and returns the allowed sum."""
        options: dict[str, Any] = dict(factors)
        status = self.predict(material, signal, sample_rate=rate, **options).message
        if not status.HasField("design_check"):
            raise ValueError("A lifetime damage sum needs a piecewise material, such as a built-in curve.")
        case.damage_sum, case.overloaded = status.design_check.damage_sum, status.design_check.overloaded
        return status.design_check.allowed_sum

    def _equivalent_rows(
        self, signal: Any, slopes: list[float], cycles: float | None, sample_rate: float | None, residue: str
    ) -> list[dict[str, Any]]:
        if not slopes:
            raise ValueError("Give at least one slope.")
        if is_counted(signal):
            if cycles is None or residue != "half":
                raise ValueError("Stages and histograms need equivalent_cycles, and have no sample_rate or residue.")
            return self._equivalent_rows_of_cycles(signal, slopes, cycles)
        rate = sample_rate_of(signal, sample_rate) if cycles is None else None
        if cycles is None and rate is None:
            raise ValueError("Give equivalent_cycles, or the sample_rate for an equivalent load at 1 Hz.")
        loads = self._count_equivalent(signal, slopes, cycles, rate, residue).equivalent_loads
        if not all(load.HasField("range") for load in loads):
            raise ValueError("A signal of one sample has no duration, and so no equivalent load at 1 Hz.")
        return [
            {name: value_of(load, name) for name in ("slope", "range", "equivalent_cycles", "residue")}
            for load in loads
        ]

    def _equivalent_rows_of_cycles(self, load: Any, slopes: list[float], cycles: float) -> list[dict[str, Any]]:
        settings = v1.LifeSettings(equivalent_loads=v1.EquivalentLoadSettings(slopes=slopes, equivalent_cycles=cycles))
        # The call needs a material, on which equivalent loads do not depend. This one is too strong to fail.
        material = piecewise(stress_range=1e12, cycles=1e6, slope=3)
        request = v1.PredictLifeRequest(material=material, settings=settings, loads=loads_of(load)[0])
        if any(piece.HasField("psd") and not piece.duration_seconds for piece in request.loads):
            raise ValueError("A PSD has no cycles without a duration. Set duration_seconds on what psd() returns.")
        return [
            {name: value_of(equivalent, name) for name in ("slope", "range", "equivalent_cycles")}
            for equivalent in self.client.predict_life(request).status.equivalent_loads
        ]

    def _count_equivalent(
        self, signal: Any, slopes: list[float], cycles: float | None, rate: float | None, residue: str
    ) -> v1.CountCyclesResponse:
        loads = {"slopes": slopes, "equivalent_cycles": cycles, "residue": residue} if slopes else None
        settings = message_of(v1.CountSettings, {"signal": {"sample_rate_hz": rate}, "equivalent_loads": loads})
        with naming_samples_of(signal):
            *_, last = self.client.stream_cycles(samples_of(signal), settings)
        warn_of(last.warnings)
        return last


def _weights_of(values: Any, names: list[str], are_named: bool) -> list[float]:
    """The weights in the order of the records. Row numbers, as in a column of a DataFrame, are not names."""
    if not hasattr(values, "items"):
        return numbers_of(values)
    labelled = [(str(label), float(value)) for label, value in values.items()]
    is_series = not isinstance(values, Mapping)
    if sorted(label for label, _ in labelled) == sorted(names) and (are_named or not is_series):
        return list(map(dict(labelled).__getitem__, names))
    if is_series and (not are_named or values.index.dtype.kind in "iu"):
        return numbers_of(values)
    raise ValueError(
        f"The weights are for {', '.join(label for label, _ in labelled)}, but the records are {', '.join(names)}. "
        "Give one weight for each record's name, or a list in the order of the records."
    )


def _named(error: FatigueError | ValueError, name: str) -> Exception:
    message = f"In the record {name}: {error}"
    return (
        FatigueError(error.code, message, error.field_errors)
        if isinstance(error, FatigueError)
        else ValueError(message)
    )


def _lifetime_of(response: v1.CombineLoadCasesResponse) -> Lifetime:
    slopes = [load.slope for load in response.equivalent_loads]
    cases = [
        row_of(case) | {f"share_m{slope:g}": share for slope, share in zip(slopes, case.equivalent_load_shares)}
        for case in response.cases
    ]
    damage_sum = value_of(response, "damage_sum")
    return Lifetime(
        equivalent_loads={load.slope: value_of(load, "range") for load in response.equivalent_loads},
        damage_sum=damage_sum,
        passed=value_of(response.design_check, "passed"),
        life_years=float("inf") if damage_sum == 0 else value_of(response, "life_years"),
        covered_share=value_of(response, "covered_share"),
        cases=table_of(cases),
        warnings=warn_of(response.warnings),
        message=response,
    )
