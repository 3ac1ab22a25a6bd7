"""A FatigueGrpc server's calls."""

import uuid
from collections.abc import Callable, Generator, Iterable, Iterator
from copy import deepcopy
from itertools import chain
from typing import Any

from . import v1
from ._connection import Connection, is_header_text
from ._delivery import Delivery
from ._errors import FatigueError
from ._loads import from_samples
from ._rig import RigStream
from ._watch import watch
from .v1.curve_service_pb2_grpc import CurveServiceStub
from .v1.life_service_pb2_grpc import LifeServiceStub
from .v1.material_service_pb2_grpc import MaterialServiceStub
from .v1.specimen_service_pb2_grpc import SpecimenServiceStub


class FatigueClient:
    """A client of one server, for any number of threads. A failed call raises `FatigueError`.

    Args:
        address: Such as `http://localhost:50051`; `https` for TLS.
        api_key: Sent with every call. Only https hides it from the network.
        token_provider: Returns the bearer token of an OpenID Connect provider, in place of an API key. It is called
            before every call and every reconnection, so it should cache the token and renew it before it expires.
        timeout: The deadline in seconds of each call that is not a stream.
        acknowledgement_timeout: How many seconds a rig stream waits for an answer before it reconnects and sends the
            unacknowledged load again. A watch that has been silent for this long is opened again.
        reconnect_timeout: How many seconds a rig stream or a watch tries to reconnect. None: for ever.
        on_reconnect: Called with the reason before each attempt to reconnect.
        root_certificates: PEM certificates to trust in place of the usual ones.
    """

    def __init__(
        self,
        address: str = "http://localhost:50051",
        *,
        api_key: str | None = None,
        token_provider: Callable[[], str] | None = None,
        timeout: float | None = None,
        acknowledgement_timeout: float = 30,
        reconnect_timeout: float | None = None,
        on_reconnect: Callable[[FatigueError], None] | None = None,
        root_certificates: bytes | None = None,
    ) -> None:
        if api_key and not is_header_text(api_key):
            raise ValueError("The API key must be printable ASCII. Does it end with a line break?")
        if api_key and token_provider:
            raise ValueError("Give either api_key or token_provider, not both.")
        if not 0 < acknowledgement_timeout <= 86_400:
            raise ValueError("acknowledgement_timeout must be above zero and at most one day.")
        self._connection = Connection(
            address,
            root_certificates,
            api_key,
            token_provider,
            timeout,
            acknowledgement_timeout,
            reconnect_timeout,
            on_reconnect,
        )
        channel = self._connection.channel
        self._curves = CurveServiceStub(channel)
        self._life = LifeServiceStub(channel)
        self._materials = MaterialServiceStub(channel)
        self._specimens = SpecimenServiceStub(channel)

    def __enter__(self) -> "FatigueClient":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the connection, and with it every open stream."""
        self._connection.close()

    def estimate_strength(self, request: v1.EstimateStrengthRequest) -> v1.EstimateStrengthResponse:
        """Estimates the half-cycle strength from tensile tests."""
        return self._connection.call(self._curves.EstimateStrength, request)

    def fit_curves(self, request: v1.FitCurvesRequest) -> v1.FitCurvesResponse:
        """Fits a material to fatigue tests, one curve for each stress ratio."""
        return self._connection.call(self._curves.FitCurves, request)

    def compare_models(self, request: v1.CompareModelsRequest) -> v1.CompareModelsResponse:
        """Fits every S-N model that applies, and ranks them."""
        return self._connection.call(self._curves.CompareModels, request)

    def validate_exponent(self, request: v1.ValidateExponentRequest) -> v1.ValidateExponentResponse:
        """Checks a damage exponent, and returns its minimum valid value."""
        return self._connection.call(self._curves.ValidateExponent, request)

    def evaluate_curve(self, request: v1.EvaluateCurveRequest) -> v1.EvaluateCurveResponse:
        """Returns the life at a stress, or the stress for a life."""
        return self._connection.call(self._curves.EvaluateCurve, request)

    def analyze_staircase(self, request: v1.AnalyzeStaircaseRequest) -> v1.AnalyzeStaircaseResponse:
        """Finds the fatigue limit and its standard deviation from a staircase test."""
        return self._connection.call(self._curves.AnalyzeStaircase, request)

    def estimate_curve(self, request: v1.EstimateCurveRequest) -> v1.EstimateCurveResponse:
        """Estimates the S-N curve of a steel part from its tensile strength."""
        return self._connection.call(self._curves.EstimateCurve, request)

    def predict_life(self, request: v1.PredictLifeRequest) -> v1.PredictLifeResponse:
        """Applies a whole load, once or until failure, and returns the damage and the remaining life."""
        return self._connection.call(self._life.PredictLife, request)

    def count_signal(self, request: v1.CountSignalRequest) -> v1.CountSignalResponse:
        """Counts the rainflow cycles of a signal that fits in one message."""
        return self._connection.call(self._life.CountSignal, request)

    def combine_load_cases(self, request: v1.CombineLoadCasesRequest) -> v1.CombineLoadCasesResponse:
        """Combines one channel's load cases into lifetime equivalent loads or a damage sum."""
        return self._connection.call(self._life.CombineLoadCases, request)

    def backtest(self, request: v1.BacktestRequest) -> v1.BacktestResponse:
        """Compares each rule's predictions with observed lives."""
        return self._connection.call(self._life.Backtest, request)

    def stream_life(
        self, start: v1.StreamLifeStart, loads: Iterable[v1.Load], *, include_checkpoints: bool = False
    ) -> Generator[v1.LifeStatus, None, None]:
        """Applies loads as they are produced, on another thread, and returns the statuses. The last covers them all."""
        rest = (v1.StreamLifeRequest(load=load, include_checkpoint=include_checkpoints) for load in loads)
        status = None
        try:
            requests = chain([v1.StreamLifeRequest(start=start)], rest)
            for response in self._connection.exchange(self._life.StreamLife, requests):
                status = response.status
                yield status
        except FatigueError as error:
            error.last_status = status
            raise

    def count_cycles(
        self, samples: Iterable[float], settings: v1.CountSettings | None = None
    ) -> v1.CountCyclesResponse:
        """Counts the rainflow cycles of a sequence, a generator or a NumPy array."""
        whole = v1.CountCyclesResponse()
        for part in self.stream_cycles(from_samples(samples), settings):
            whole.MergeFrom(part)
        return whole

    def stream_cycles(
        self, loads: Iterable[v1.Load], settings: v1.CountSettings | None = None
    ) -> Generator[v1.CountCyclesResponse, None, None]:
        """Counts the loads of `from_samples`. Listed cycles come as they close; the last response has the totals."""
        rest = (v1.CountCyclesRequest(samples=load.samples) for load in loads)
        return self._connection.exchange(
            self._life.CountCycles, chain([v1.CountCyclesRequest(settings=settings)], rest)
        )

    def create_material(self, request: v1.CreateMaterialRequest) -> v1.CreateMaterialResponse:
        """Stores a material under its name. Repeating the call is harmless."""
        return self._connection.call(self._materials.CreateMaterial, request)

    def get_material(self, request: v1.GetMaterialRequest) -> v1.GetMaterialResponse:
        """Returns a stored material."""
        return self._connection.call(self._materials.GetMaterial, request)

    def delete_material(self, request: v1.DeleteMaterialRequest) -> v1.DeleteMaterialResponse:
        """Deletes a stored material. Specimens keep their own copy of it."""
        return self._connection.call(self._materials.DeleteMaterial, request)

    def list_materials(self, request: v1.ListMaterialsRequest | None = None) -> Iterator[v1.Material]:
        """Returns every stored material, and fetches the pages as they are needed."""
        for page in self._pages(self._materials.ListMaterials, request or v1.ListMaterialsRequest()):
            yield from page.materials

    def list_built_in_curves(self, request: v1.ListBuiltInCurvesRequest) -> v1.ListBuiltInCurvesResponse:
        """Lists the built-in design curves."""
        return self._connection.call(self._materials.ListBuiltInCurves, request)

    def create_specimen(self, request: v1.CreateSpecimenRequest) -> v1.CreateSpecimenResponse:
        """Starts tracking a specimen. Repeating the call is harmless."""
        return self._connection.call(self._specimens.CreateSpecimen, request)

    def get_specimen(self, request: v1.GetSpecimenRequest) -> v1.GetSpecimenResponse:
        """Returns a specimen with its status and its range-mean matrix."""
        return self._connection.call(self._specimens.GetSpecimen, request)

    def get_specimen_history(self, request: v1.GetSpecimenHistoryRequest) -> v1.GetSpecimenHistoryResponse:
        """Returns a specimen's damage over its whole life."""
        return self._connection.call(self._specimens.GetSpecimenHistory, request)

    def update_specimen(self, request: v1.UpdateSpecimenRequest) -> v1.UpdateSpecimenResponse:
        """Changes the fields that the mask names: a specimen's labels, group, alarm settings or outcome."""
        return self._connection.call(self._specimens.UpdateSpecimen, request)

    def acknowledge_alarms(self, request: v1.AcknowledgeAlarmsRequest) -> v1.AcknowledgeAlarmsResponse:
        """Acknowledges a specimen's raised alarms, so that its rig is no longer told of them."""
        return self._connection.call(self._specimens.AcknowledgeAlarms, request)

    def export_tests(self, request: v1.ExportTestsRequest) -> v1.ExportTestsResponse:
        """Returns specimens that have an outcome as tests for a backtest."""
        return self._connection.call(self._specimens.ExportTests, request)

    def delete_specimen(self, request: v1.DeleteSpecimenRequest) -> v1.DeleteSpecimenResponse:
        """Deletes a specimen and its history permanently."""
        return self._connection.call(self._specimens.DeleteSpecimen, request)

    def export_specimen(self, request: v1.ExportSpecimenRequest) -> v1.ExportSpecimenResponse:
        """Returns everything that is stored of a specimen."""
        return self._connection.call(self._specimens.ExportSpecimen, request)

    def import_specimen(self, request: v1.ImportSpecimenRequest) -> v1.ImportSpecimenResponse:
        """Creates a specimen from an exported one."""
        return self._connection.call(self._specimens.ImportSpecimen, request)

    def append_load(self, request: v1.AppendLoadRequest) -> v1.AppendLoadResponse:
        """Adds one piece of load at a position that the caller keeps track of. A rig stream does that by itself."""
        return self._connection.call(self._specimens.AppendLoad, request)

    def list_specimens(self, request: v1.ListSpecimensRequest | None = None) -> Iterator[v1.Specimen]:
        """Returns every specimen, and fetches the pages as they are needed."""
        for page in self._pages(self._specimens.ListSpecimens, request or v1.ListSpecimensRequest()):
            yield from page.specimens

    def watch_specimen(self, request: v1.WatchSpecimenRequest) -> Generator[v1.WatchSpecimenResponse, None, None]:
        """Returns a specimen's state, and again whenever it changes. It reconnects after a lost connection."""
        return watch(self._connection, request)

    def open_rig_stream(
        self,
        specimen_id: str,
        *,
        from_beginning: bool,
        status_every_samples: int | None = None,
        max_unacknowledged: int = 1 << 20,
        on_alarm: Callable[[v1.Alarm], None] | None = None,
    ) -> RigStream:
        """Opens a stream that adds load to a specimen.

        Args:
            specimen_id: A specimen that `create_specimen` has made.
            from_beginning: True for a recording that is sent whole: what the specimen already has is skipped, and a
                load that begins differently is refused. False for a live signal, which is added at the end.
            status_every_samples: How often `latest` is updated, besides at the start, at a failure and at the end.
            max_unacknowledged: How many samples and stages are kept unacknowledged before sending waits.
            on_alarm: Called once for each of the stream's `alarms`, as soon as it arrives. It runs on the stream's
                own thread, so it should only stop the rig or set a flag, and not call the stream.
        """
        if max_unacknowledged < 1:
            raise ValueError("max_unacknowledged must be at least 1.")
        start = v1.StreamLoadStart(
            specimen_id=specimen_id, writer_id=str(uuid.uuid4()), status_every_samples=status_every_samples
        )
        delivery = Delivery(self._connection, start, on_alarm)
        return RigStream(delivery, delivery.get_specimen() if from_beginning else None, max_unacknowledged)

    def _pages(self, method: Callable[..., Any], request: Any) -> Iterator[Any]:
        request = deepcopy(request)
        while True:
            page = self._connection.call(method, request)
            yield page
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token
