"""The Calculator's predictions and design checks."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import grpc

from . import v1
from ._client import FatigueClient
from ._errors import FatigueError, held_warnings, naming_samples_of, warn, warn_of
from ._inputs import MaterialLike, channels_of, loads_of, material_fields, sample_rate_of
from ._messages import message_of
from ._results import Cycles, Prediction, warnings_of
from ._table import Table, table_of
from ._units import name_of, non_loads, require_mpa, unsuited_to_scale

Result = TypeVar("Result")

_ONLY_THE_LAST_STATUS = 2**63 - 1
_CONSTANT = "The signal is constant throughout, or within the gate, as a dead gauge would be."
_CHANNEL_COLUMNS = ("damage_sum", "passed", "life_used", "remaining_cycles", "life_years")


class Connected:
    @property
    def client(self) -> FatigueClient:
        raise NotImplementedError


class Predicting(Connected):
    def predict(
        self,
        material: MaterialLike,
        load: Any,
        *,
        sample_rate: float | None = None,
        duration: float | None = None,
        scale: float | None = None,
        offset: float | None = None,
        gate: float | None = None,
        repeat: bool = False,
        rules: str | Iterable[str] = (),
        survival_probability: float | None = None,
        confidence: float | None = None,
        scf: float | None = None,
        thickness: float | None = None,
        safety_factor: float | None = None,
        dff: float | None = None,
        allowed_sum: float | None = None,
        settings: Mapping[str, Any] | v1.LifeSettings | None = None,
    ) -> Prediction:
        """Returns the damage that a load does, the design check, and the life that remains.

        Args:
            material: The name of a built-in curve or a stored material, the path of a material file, a dict, a
                `Fit`, or what `piecewise` returns.
            load: A signal of any length (an array, a list or a Series), a table of stages, a histogram, counted
                `Cycles`, or what `histogram`, `weibull` or `psd` returns.
            sample_rate: Samples per second of a signal. By default it comes from a pandas index of times.
            duration: How many seconds a load that is not a signal lasts.
            scale: MPa per unit of a signal. For microstrain, the modulus in MPa times 1e-6. It is required if the
                name of a Series or a column states a unit other than MPa.
            offset: The stress of a sample of 0.
            gate: Reversals of a smaller range in MPa are dropped as noise.
            repeat: Apply the load again and again until each rule predicts failure. It must fit in one message.
            rules: Damage rules, such as "miner" or "iso-damage". By default, those that suit the material.
            survival_probability: Use the curve that this share of parts outlives, in place of the median.
            confidence: How certain that share should be, given the number of tests.
            scf: The stress concentration factor.
            thickness: The thickness in mm, for the curve's thickness correction.
            safety_factor: The product of the partial safety factors, which multiplies every range.
            dff: The design fatigue factor, which divides the allowed sum.
            allowed_sum: The damage sum that is allowed. By default 1.
            settings: Other fields of `LifeSettings`.
        """
        if isinstance(load, Cycles) and load.unit:
            raise ValueError(
                f"These cycles were counted from {load.unit}, not stress in MPa. Count them again with scale, "
                "the MPa for one unit of the signal. If the values are already in MPa, give scale=1."
            )
        loads, is_signal = loads_of(load)
        if is_signal and _scale_of(scale, settings) is None:
            require_mpa(name_of(load))
        signal = {"scale_mpa": scale, "offset_mpa": offset, "gate_mpa": gate}
        signal["sample_rate_hz"] = sample_rate_of(load, sample_rate) if is_signal else sample_rate
        if is_signal and duration is not None:
            raise ValueError("The duration of a signal follows from its sample rate. Give sample_rate instead.")
        if not is_signal and _given(signal):
            raise ValueError("sample_rate, scale, offset and gate apply only to a signal. Use duration or scf instead.")
        factors = {"stress_concentration_factor": scf, "thickness_mm": thickness, "safety_factor": safety_factor}
        fields = {
            "rules": [rules] if isinstance(rules, str) else list(rules),
            "signal": _given(signal),
            "reliability": _given({"survival_probability": survival_probability, "confidence": confidence}),
            "design_factors": _given(factors | {"design_fatigue_factor": dff, "allowed_sum": allowed_sum}),
            "continuation": "repeat" if is_signal else None,
            "include_damage_by_range": True,
        }
        merged = message_of(v1.LifeSettings, fields)
        merged.MergeFrom(_settings_of(settings))

        if is_signal and not repeat:
            start = v1.StreamLifeStart(
                settings=merged, status_every_samples=_ONLY_THE_LAST_STATUS, **material_fields(material)
            )
            with naming_samples_of(load):
                status = deque(self.client.stream_life(start, loads), maxlen=1)[0]
        else:
            request = v1.PredictLifeRequest(settings=merged, loads=loads, repeat=repeat, **material_fields(material))
            _complete(request, duration)
            if not request.settings.continuation and self._stands_for_service(request):
                request.settings.continuation = v1.CONTINUATION_REPEAT
            with naming_samples_of(load):
                status = self.client.predict_life(request).status
        if is_signal and status.samples_applied > 1 and status.cycles_applied == 0:
            status.warnings.add(code="constant_signal", message=_CONSTANT)
        warn_of(warnings_of(status))
        return Prediction.from_status(status, repeated=repeat)

    def predict_channels(
        self, material: MaterialLike | Mapping[str, MaterialLike], signals: Any, **options: Any
    ) -> Table:
        """Predicts each column of a DataFrame, a dict or a matrix, and ranks them, worst first.

        `material` may be a dict with one material for each channel. The options are those of `predict`. A channel
        with bad samples is reported in the column `error` and in a warning, and does not lose the others. So is
        a channel whose name states a unit that is not a load, or one that the scale does not convert.
        """
        channels = channels_of(signals)
        each: Any = material
        is_per_channel = isinstance(material, Mapping) and any(name in channels for name in each)
        scale, refused = _scale_of(options.get("scale"), options.get("settings")), non_loads(channels)
        if scale is not None:
            refused |= unsuited_to_scale(channels, scale)
        if is_per_channel and (missing := [name for name in channels if name not in each and name not in refused]):
            raise ValueError(f"These channels have no material: {', '.join(missing)}. Add them, or drop the columns.")

        def row(name: str) -> list[dict[str, Any]]:
            if scale is None:
                require_mpa(name)
            prediction = self.predict(each[name] if is_per_channel else each, channels[name], **options)
            return [{column: getattr(prediction, column) for column in _CHANNEL_COLUMNS}]

        # Life used stops at 1, where a damage sum still tells the channels apart.
        rows = rows_by_channel(channels, row, refused)
        rows.sort(key=lambda row: ("error" in row, -(row.get("life_used") or 0), -(row.get("damage_sum") or 0)))
        return table_of(rows)

    def _stands_for_service(self, request: v1.PredictLifeRequest) -> bool:
        """As in the tool, a spectrum for a design check repeats, and a test sequence continues at its last level."""
        last = request.loads[-1]
        if not last.HasField("stages"):
            return not last.HasField("psd")
        if not last.stages.stages or last.stages.stages[-1].cycles <= 0:
            return False
        named = v1.GetMaterialRequest(name=request.material_name)
        material = self.client.get_material(named).material if request.material_name else request.material
        return last.HasField("duration_seconds") or material.HasField("piecewise")


def in_parallel(action: Callable[[str], Result], names: Iterable[str]) -> list[Result]:
    """Runs an action for each name, and raises its warnings under that name."""
    held: dict[str, list[str]] = {name: [] for name in names}

    def run(name: str) -> Result:
        held_warnings.set(held[name])
        return action(name)

    # gRPC releases the interpreter's lock while the server works, so a few threads keep its cores busy.
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(run, held))
    for message in dict.fromkeys(message for messages in held.values() for message in messages):
        warn(f"{', '.join(name for name in held if message in held[name])}: {message}")
    return results


def rows_by_channel(
    names: Iterable[str], rows_of: Callable[[str], list[dict[str, Any]]], refused: Mapping[str, str]
) -> list[dict[str, Any]]:
    """The rows of every channel. Bad input is raised only if it is the fault of every channel."""
    errors: dict[str, Exception] = {name: ValueError(reason) for name, reason in refused.items()}

    def attempt(name: str) -> list[dict[str, Any]]:
        try:
            return [{"channel": name} | row for row in rows_of(name)]
        except (FatigueError, TypeError, ValueError) as error:
            if isinstance(error, FatigueError) and error.code != grpc.StatusCode.INVALID_ARGUMENT:
                raise
            errors[name] = error
            return []

    names = [name for name in names if name not in refused]
    rows = [row for rows in in_parallel(attempt, names) for row in rows]
    failed = [name for name in names if name in errors] + list(refused)
    if failed and not rows:
        raise errors[failed[0]]
    for name in failed:
        warn(f"The channel {name} has no result: {errors[name]}")
    return rows + [{"channel": name, "error": str(errors[name])} for name in failed]


def _settings_of(settings: Mapping[str, Any] | v1.LifeSettings | None) -> v1.LifeSettings:
    return settings if isinstance(settings, v1.LifeSettings) else message_of(v1.LifeSettings, settings or {})


def _scale_of(scale: float | None, settings: Mapping[str, Any] | v1.LifeSettings | None) -> float | None:
    signal = _settings_of(settings).signal
    return signal.scale_mpa if signal.HasField("scale_mpa") else scale


def _given(fields: Mapping[str, Any]) -> Mapping[str, Any] | None:
    return fields if any(value is not None for value in fields.values()) else None


def _complete(request: v1.PredictLifeRequest, duration: float | None) -> None:
    """Sets what depends on the kind of load."""
    if duration is not None:
        if len(request.loads) != 1:
            raise ValueError("duration applies to a load of one piece. Set duration_seconds on each piece instead.")
        request.loads[0].duration_seconds = duration
    request.include_stages = any(load.HasField("stages") for load in request.loads)
