"""What a Calculator returns. Each result prints as a short report, and keeps the server's whole answer as `message`."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass

from . import v1
from ._materials import save_material
from ._messages import life_of, row_of, rows_of, value_of
from ._table import Table, table_of, text_of

_SECONDS_PER_YEAR = 365.25 * 86_400
_TIME_UNITS = (("years", _SECONDS_PER_YEAR), ("days", 86_400), ("h", 3600), ("min", 60))
_ABOUT_FORECAST = ("load_changed", "latest_load_harsher", "heavy_tailed_peaks")


@dataclass(frozen=True, repr=False)
class Prediction:
    """How much life a load has used, and what remains. An unlimited life is `math.inf`, and an unknown figure None.

    Attributes:
        life_used: From 0 for a new part to 1 at the predicted failure.
        remaining_cycles: What remains if the load repeats. After stages on a material that is not piecewise, or after
            a last stage of zero cycles, what remains at the level of the last stage.
        remaining_range: The 90 % range of `remaining_cycles`, if the material has scatter.
        damage_sum: Miner's sum. For a piecewise curve it covers the whole load; otherwise it stops at the failure.
        passed: For a piecewise curve, whether `damage_sum` is at most `allowed_sum` and no stress was an overload.
        life_years: The whole life from new, if the load's duration is known.
        rules: One row for each damage rule.
        stages: One row for each stage under each rule.
        damage_by_range: The cycles and Miner's sum in classes of stress range.
        repeated: The load was applied until failure. Then `cycles_applied` runs to the last rule's failure, and the
            life used, the design check and what remains describe the part after the first pass.
    """

    life_used: float | None
    failed: bool
    cycles_applied: float
    remaining_cycles: float | None
    remaining_range: tuple[float, float] | None
    remaining_seconds: float | None
    remaining_passes: float | None
    life_years: float | None
    damage_sum: float | None
    allowed_sum: float | None
    passed: bool | None
    rules: Table
    stages: Table
    damage_by_range: Table
    warnings: tuple[str, ...]
    message: v1.LifeStatus
    repeated: bool = False

    @staticmethod
    def from_status(status: v1.LifeStatus, repeated: bool = False) -> "Prediction":
        """Reads any status, such as a rig stream's `latest`."""
        summary, check = status.summary, status.design_check
        miner = next((outcome for outcome in status.outcomes if outcome.rule == v1.RULE_MINER), v1.Outcome())
        seconds = value_of(check, "life_seconds") or life_of(summary.total, "seconds", summary.unlimited)
        damage_sum = value_of(check, "damage_sum") if status.HasField("design_check") else value_of(miner, "damage")
        # A PSD without a duration asks for a life, and applies no load.
        if status.cycles_applied == 0 and any(warning.code == "gaussian_load_assumed" for warning in status.warnings):
            damage_sum = None
        lower, upper = value_of(summary.lower, "cycles"), life_of(summary.upper, "cycles", True)
        stages = [
            {"rule": value_of(outcome, "rule"), "stage": index}
            | row_of(stage, ("cycles_to_failure", "remaining_cycles"))
            for outcome in status.outcomes
            for index, stage in enumerate(outcome.stages)
        ]
        rules = [
            row_of(outcome, ("remaining_cycles",))
            | {"failure_cycle": value_of(outcome.failure, "cycle"), "failure_cause": value_of(outcome.failure, "cause")}
            for outcome in status.outcomes
        ]
        return Prediction(
            life_used=value_of(summary, "life_used"),
            failed=summary.failed,
            cycles_applied=status.cycles_applied,
            remaining_cycles=life_of(summary, "remaining_cycles", summary.unlimited),
            remaining_range=None if lower is None or upper is None else (lower, upper),
            remaining_seconds=life_of(summary, "remaining_seconds", summary.unlimited),
            remaining_passes=life_of(summary, "remaining_passes", summary.unlimited),
            life_years=None if seconds is None else seconds / _SECONDS_PER_YEAR,
            damage_sum=damage_sum,
            allowed_sum=value_of(check, "allowed_sum"),
            passed=value_of(check, "passed"),
            rules=table_of(rules),
            stages=table_of(stages),
            damage_by_range=rows_of(status.damage_by_range),
            warnings=tuple(warning.message for warning in warnings_of(status)),
            message=status,
            repeated=repeated,
        )

    def __repr__(self) -> str:
        verdict = f"{'passed' if self.passed else 'FAILED'} (allowed sum {text_of(self.allowed_sum)})"
        used = None if self.life_used is None else f"{100 * self.life_used:.3g} %"
        ends = self.remaining_range
        one_pass, summary = " (first pass)" if self.repeated else "", self.message.summary
        applied = life_of(summary.total, "cycles", summary.unlimited) if self.repeated else self.cycles_applied
        figures = {
            "Cycles to failure" if self.repeated else "Cycles applied": applied,
            f"Damage sum (Miner){one_pass}": None if self.repeated and self.passed is None else self.damage_sum,
            f"Design check{one_pass}": None if self.passed is None else verdict,
            f"Life used{one_pass}": f"{used} (predicted to have failed)" if self.failed else used,
            "Remaining cycles": self.remaining_cycles,
            "90 % range": ends and f"{text_of(ends[0])} to {text_of(ends[1])}",
            "Remaining passes": _finite(self.remaining_passes),
            "Remaining time": _time_text(_finite(self.remaining_seconds)),
            "Life in years": _finite(self.life_years),
        }
        return _report(figures, self.rules if len(self.rules) > 1 else None, self.warnings)


@dataclass(frozen=True, repr=False)
class Cycles:
    """The rainflow cycles of a signal. `predict` takes them as a histogram.

    Attributes:
        cycles: Columns `range`, `mean`, `count` (1 or 0.5), and the samples `start` and `end` of the turning points.
        total: The number of cycles, with half cycles as 0.5.
        residue: How the ranges that were still open at the end were counted.
        matrix: The cells of the range-mean matrix that hold cycles, by their lower edges.
        message: The server's answer, without its list of cycles.
        unit: What the signal's name says that it holds, if that is not stress in MPa and no scale was given.
    """

    cycles: Table
    total: float
    residue: str
    matrix: Table
    bin_width: float
    warnings: tuple[str, ...]
    message: v1.CountCyclesResponse
    unit: str | None = None

    def __repr__(self) -> str:
        return _report({"Cycles": self.total, "Residue": self.residue}, self.cycles, self.warnings)


@dataclass(frozen=True, repr=False)
class Lifetime:
    """The totals of weighted load cases over a design life.

    Attributes:
        equivalent_loads: The lifetime equivalent range for each slope.
        damage_sum: The lifetime Miner sum, if a material was given.
        passed: Whether that sum is at most the allowed one, and no stress was an overload.
        life_years: The life at which the allowed sum is reached.
        covered_share: The share of the design life that the cases stand for.
        cases: Each case's repeats, hours and share of the damage.
    """

    equivalent_loads: dict[float, float | None]
    damage_sum: float | None
    passed: bool | None
    life_years: float | None
    covered_share: float | None
    cases: Table
    warnings: tuple[str, ...]
    message: v1.CombineLoadCasesResponse

    def __repr__(self) -> str:
        figures = {f"Equivalent range, m = {slope:g}": size for slope, size in self.equivalent_loads.items()}
        figures |= {"Damage sum (Miner)": self.damage_sum, "Life in years": self.life_years}
        verdict = None if self.passed is None else "passed" if self.passed else "FAILED"
        return _report(
            figures | {"Design check": verdict, "Share of time covered": self.covered_share}, self.cases, self.warnings
        )


@dataclass(frozen=True, repr=False)
class Fit:
    """A material fitted to tests. It can be passed wherever a material is taken.

    Attributes:
        parameters: Each estimate with its standard error and confidence interval.
        tests: How each test was used, with its residual.
        curve: Points along the fitted curves, with their bands, for plotting.
    """

    material: v1.Material
    parameters: Table
    tests: Table
    curve: Table
    warnings: tuple[str, ...]
    message: v1.FitCurvesResponse

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the material file."""
        save_material(self.material, path)

    def __repr__(self) -> str:
        return _report(
            {"Equation": self.message.equation or None, "Tests": len(self.tests)}, self.parameters, self.warnings
        )


@dataclass(frozen=True, repr=False)
class Staircase:
    """Dixon and Mood's estimates of the fatigue limit, in MPa and in the measure of the tests' stress column."""

    fatigue_limit: float
    standard_deviation: float
    levels: Table
    warnings: tuple[str, ...]
    message: v1.AnalyzeStaircaseResponse

    def __repr__(self) -> str:
        figures = {"Fatigue limit": self.fatigue_limit, "Standard deviation": self.standard_deviation}
        return _report(figures, self.levels, self.warnings)


def warnings_of(status: v1.LifeStatus) -> list[v1.Warning]:
    """A design check of a record that repeats uses no forecast from recent load, and so has no warning about one."""
    uses_forecast = not (status.HasField("design_check") and status.summary.continuation == v1.CONTINUATION_REPEAT)
    return [warning for warning in status.warnings if uses_forecast or warning.code not in _ABOUT_FORECAST]


def _time_text(seconds: float | None) -> str | None:
    if seconds is None:
        return None
    unit, size = next(((unit, size) for unit, size in _TIME_UNITS if seconds >= 2 * size), ("s", 1))
    return f"{seconds / size:.3g} {unit}"


def _finite(value: float | None) -> float | None:
    return None if value == math.inf else value


def _report(figures: Mapping[str, object], table: Table | None, warnings: tuple[str, ...]) -> str:
    known = {label: value for label, value in figures.items() if value is not None}
    width = max(map(len, known), default=0)
    parts = ["\n".join(f"{label:<{width}}  {text_of(value)}" for label, value in known.items())]
    parts += [repr(table)] if table else []
    parts += ["\n".join(f"Warning: {warning}" for warning in warnings)] if warnings else []
    return "\n\n".join(parts)
