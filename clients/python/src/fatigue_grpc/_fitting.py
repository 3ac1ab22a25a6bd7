"""The Calculator's fits and curves."""

from collections.abc import Iterable, Mapping
from typing import Any

from . import v1
from ._columns import tests_of
from ._errors import warn_of
from ._inputs import MaterialLike, material_fields, numbers_of
from ._messages import message_of, row_of, rows_of, value_of
from ._predicting import Connected
from ._results import Fit, Staircase
from ._table import Table, table_of

_SCORE_COLUMNS = ("model", "method", "aicc", "delta_aicc", "rms_log10", "cross_validated_rms_log10")


class Fitting(Connected):
    def fit(
        self,
        tests: Any,
        model: str = "kim-zhang",
        *,
        tensile_strength: float | None = None,
        runout_at: float | None = None,
        hold: Mapping[str, float] | None = None,
        **more: Any,
    ) -> Fit:
        """Fits an S-N model to constant-amplitude tests, with run-outs as censored lives.

        Args:
            tests: A DataFrame, a dict of columns or a list of dicts. It has a stress (`max_stress_mpa`,
                `stress_amplitude_mpa` or `stress_range_mpa`), `cycles`, and optionally `stress_ratio` and `runout`.
            model: Such as "woehler", "walker", "basquin" or "kim-zhang".
            tensile_strength: In MPa. Models that start at the strength need it, or static tests in the table.
            runout_at: Tests that reached this many cycles are run-outs.
            hold: Parameters to keep fixed, by name.
            more: Other fields of `FitCurvesRequest`, such as `name`, `material_class` or `confidence`.
        """
        messages, measure = tests_of(tests, runout_at)
        held = hold and {name: float(value) for name, value in hold.items()}
        fields = {"model": model, "tensile_strength_mpa": tensile_strength, "held_parameters": held}
        request = message_of(v1.FitCurvesRequest, fields | {"include_tests": True, "include_points": True} | more)
        request.tests.extend(messages)
        if request.model == v1.MODEL_WOEHLER and not request.stress_measure:
            request.stress_measure = measure
        response = self.client.fit_curves(request)
        parameters = [row_of(estimate) for estimate in response.shared_parameters] + [
            {"stress_ratio": value_of(fit, "stress_ratio")} | row_of(estimate)
            for fit in response.fits
            for estimate in (*fit.parameters, *([fit.scatter_log10] if fit.HasField("scatter_log10") else []))
        ]
        return Fit(
            material=response.material,
            parameters=table_of(parameters),
            tests=rows_of(response.tests),
            curve=rows_of((point for fit in response.fits for point in fit.points), ["cycles"]),
            warnings=warn_of(response.warnings),
            message=response,
        )

    def compare(
        self, tests: Any, *, tensile_strength: float | None = None, runout_at: float | None = None, **more: Any
    ) -> Table:
        """Fits every S-N model to the same tests, and ranks them, best first. The arguments are those of `fit`."""
        messages, measure = tests_of(tests, runout_at)
        request = message_of(v1.CompareModelsRequest, {"tensile_strength_mpa": tensile_strength} | more)
        request.tests.extend(messages)
        request.stress_measure = request.stress_measure or measure
        response = self.client.compare_models(request)
        warn_of(response.warnings)
        return table_of(
            [
                {name: value_of(score, name) for name in _SCORE_COLUMNS}
                | {"not_fitted": score.not_fitted_reason or None}
                for score in response.models
            ]
        )

    def staircase(self, tests: Any, *, runout_at: float | None = None) -> Staircase:
        """Finds the fatigue limit from a staircase test: a table as for `fit`, in the order of testing."""
        messages, measure = tests_of(tests, runout_at, needs_cycles=runout_at is not None)
        response = self.client.analyze_staircase(v1.AnalyzeStaircaseRequest(tests=messages, stress_measure=measure))
        return Staircase(
            fatigue_limit=response.fatigue_limit_mpa,
            standard_deviation=response.standard_deviation_mpa,
            levels=rows_of(response.levels),
            warnings=warn_of(response.warnings),
            message=response,
        )

    def estimate_steel(self, tensile_strength: float, surface_finish: str, **more: Any) -> v1.Material:
        """Estimates the S-N curve of a steel part that has no fatigue tests, from its tensile strength in MPa.

        Args:
            surface_finish: "polished", "ground", "machined", "hot-rolled" or "forged".
            more: Other fields of `EstimateCurveRequest`, such as `loading="bending"` and `diameter_mm=30`.
        """
        fields = {"tensile_strength_mpa": tensile_strength, "surface_finish": surface_finish}
        response = self.client.estimate_curve(message_of(v1.EstimateCurveRequest, fields | more))
        warn_of(response.warnings)
        return response.material

    def curve(
        self,
        material: MaterialLike,
        *,
        cycles: float | Iterable[float] | None = None,
        ranges: float | Iterable[float] | None = None,
        amplitudes: float | Iterable[float] | None = None,
        peaks: float | Iterable[float] | None = None,
        stress_ratio: float | None = None,
        mean: float | None = None,
        survival_probability: float | None = None,
    ) -> Table:
        """Returns the stress for each of `cycles`, or the life at each stress in MPa, in the order given.

        With none of them, the table has points along the whole curve, for plotting.
        """
        if sum(values is not None for values in (cycles, ranges, amplitudes, peaks)) > 1:
            raise ValueError("Give only one of cycles, ranges, amplitudes and peaks.")
        request = v1.EvaluateCurveRequest(
            cycles=numbers_of(cycles),
            peak_stress_mpa=numbers_of(peaks),
            amplitude_mpa=numbers_of(amplitudes) or [size / 2 for size in numbers_of(ranges)],
            **material_fields(material),
        )
        reliability = None if survival_probability is None else {"survival_probability": survival_probability}
        fields = {"stress_ratio": stress_ratio, "mean_stress_mpa": mean, "reliability": reliability}
        request.MergeFrom(message_of(v1.EvaluateCurveRequest, fields))
        response = self.client.evaluate_curve(request)
        warn_of(response.warnings)
        return table_of([_point_row(point) for point in response.points])

    def library(self, name_contains: str = "") -> Table:
        """Lists the built-in design curves, each with the range at its reference cycles, its first slope and source."""
        request = v1.ListBuiltInCurvesRequest(name_contains=name_contains)
        materials = self.client.list_built_in_curves(request).materials
        columns = ("measure", "stress_mpa", "cycles", "slope", "cutoff_cycles", "source")
        return table_of(
            [{"name": it.name} | {name: value_of(it.piecewise, name) for name in columns} for it in materials]
        )


def _point_row(point: v1.CurvePoint) -> dict[str, Any]:
    row = row_of(point, ["cycles"])
    size = 2 * point.amplitude_mpa if point.HasField("amplitude_mpa") else None
    return {"cycles": row["cycles"], "range_mpa": size} | row
