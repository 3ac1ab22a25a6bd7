import math
import pickle
import uuid
from collections.abc import Iterator

import grpc
import numpy as np
import pytest
from relay import Relay

from fatigue_grpc import FatigueClient, FatigueError, from_samples, from_stages, v1

FIRST_STAGE = v1.Stage(max_stress_mpa=241, stress_ratio=-0.2, cycles=40_000)


def test_a_published_prediction(client: FatigueClient, alclad: v1.Material) -> None:
    loads = from_stages([FIRST_STAGE, v1.Stage(max_stress_mpa=224, stress_ratio=0.2, cycles=0)])
    outcome = client.predict_life(v1.PredictLifeRequest(material=alclad, loads=loads)).status.outcomes[0]
    assert outcome.rule == v1.RULE_ISO_DAMAGE
    assert outcome.remaining_cycles == pytest.approx(273_787 - 127_617, abs=2)


def test_the_astm_example_is_counted(client: FatigueClient) -> None:
    counted = client.count_cycles(np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2]), v1.CountSettings(include_cycles=True))
    ranges = sorted((cycle.max_stress_mpa - cycle.min_stress_mpa, cycle.count) for cycle in counted.cycles)
    assert ranges == [(3, 0.5), (4, 0.5), (4, 1), (6, 0.5), (8, 0.5), (8, 0.5), (9, 0.5)]
    assert counted.total_cycles == 4


def test_a_bad_request_names_its_field_and_survives_pickling(client: FatigueClient, alclad: v1.Material) -> None:
    with pytest.raises(FatigueError) as refusal:
        client.evaluate_curve(v1.EvaluateCurveRequest(material=alclad, stress_ratio=0.2, cycles=[10, -1]))
    error = pickle.loads(pickle.dumps(refusal.value))
    assert error.code == grpc.StatusCode.INVALID_ARGUMENT
    assert error.field_errors[0].field == "cycles[1]"
    assert error.field_errors[0].description in str(error)


def test_a_refused_stream_goes_on_from_its_checkpoint(client: FatigueClient, alclad: v1.Material) -> None:
    loads = [*from_stages([FIRST_STAGE]), *from_samples([0, math.nan]), *from_samples(np.zeros(500_000))]
    with pytest.raises(FatigueError) as refusal:
        list(client.stream_life(v1.StreamLifeStart(material=alclad), loads))
    assert refusal.value.last_status is not None
    (status,) = client.stream_life(
        v1.StreamLifeStart(material=alclad, checkpoint=refusal.value.last_status.checkpoint), []
    )
    assert status.outcomes[0].damage == pytest.approx(0.302397, abs=1e-6)


def test_an_error_in_the_signal_is_not_taken_for_its_end(client: FatigueClient) -> None:
    def signal() -> Iterator[float]:
        yield from range(10_000)
        raise OSError("The sensor is gone.")

    with pytest.raises(OSError, match="sensor"):
        client.count_cycles(signal())


def test_a_list_fetches_every_page(client: FatigueClient, alclad: v1.Material) -> None:
    names = {str(uuid.uuid4()) for _ in range(3)}
    for name in names:
        alclad.name = name
        client.create_material(v1.CreateMaterialRequest(material=alclad))
    assert names <= {material.name for material in client.list_materials(v1.ListMaterialsRequest(page_size=1))}


def test_a_server_that_cannot_be_reached_is_reported_at_once(relay: Relay) -> None:
    relay.is_down = True
    with FatigueClient(relay.address) as client, pytest.raises(FatigueError) as failure:
        client.open_rig_stream("any", from_beginning=False)
    assert failure.value.code == grpc.StatusCode.UNAVAILABLE
