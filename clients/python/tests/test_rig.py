import math
import struct
import zlib

import grpc
import numpy as np
import pytest
from relay import Relay

from fatigue_grpc import FatigueClient, FatigueError, v1

SIGNAL: list[float] = np.random.default_rng(1).normal(100, 15, 60_000).tolist()


def assert_holds(client: FatigueClient, specimen: str, samples: list[float]) -> None:
    progress = client.get_specimen(v1.GetSpecimenRequest(specimen_id=specimen)).specimen.progress
    assert progress.position == len(samples)
    assert progress.load_crc32 == zlib.crc32(struct.pack(f"<{len(samples)}d", *samples))


def test_dropped_connections_lose_and_double_nothing(relay: Relay, api_key: str | None, specimen: str) -> None:
    drops: list[FatigueError] = []
    with FatigueClient(relay.address, api_key=api_key, on_reconnect=drops.append) as client:
        with client.open_rig_stream(specimen, from_beginning=False, max_unacknowledged=5_000) as rig:
            for start in range(0, len(SIGNAL), 10_000):
                rig.send_samples(SIGNAL[start : start + 10_000])
                relay.cut()
        assert drops
        assert rig.latest.samples_applied == len(SIGNAL)
        assert_holds(client, specimen, SIGNAL)


def test_a_recording_sent_again_resumes(client: FatigueClient, specimen: str) -> None:
    stages = [
        v1.Stage(max_stress_mpa=241, stress_ratio=-0.2, cycles=10),
        v1.Stage(max_stress_mpa=9, min_stress_mpa=1, cycles=2),
    ]
    for length in (10_001, len(SIGNAL), len(SIGNAL)):
        with client.open_rig_stream(specimen, from_beginning=True) as rig:
            rig.send_stages(stages)
            rig.send_samples(np.array(SIGNAL[:100], dtype=np.float32))
            rig.send_samples(SIGNAL[100:length])
        assert (rig.latest.stages_applied, rig.latest.samples_applied) == (2, length)


@pytest.mark.parametrize("other, problem", [(SIGNAL[1:], "does not begin"), (SIGNAL[:50], "only 50")])
def test_another_recording_is_refused_and_disturbs_nobody(
    client: FatigueClient, specimen: str, other: list[float], problem: str
) -> None:
    with client.open_rig_stream(specimen, from_beginning=False) as rig:
        rig.send_samples(SIGNAL[:100])
        rig.flush()
        with pytest.raises(FatigueError, match=problem), client.open_rig_stream(specimen, from_beginning=True) as wrong:
            wrong.send_samples(other)
        rig.send_samples(SIGNAL[100:200])
    assert_holds(client, specimen, SIGNAL[:200])


def test_a_writer_that_was_taken_over_stops(client: FatigueClient, specimen: str) -> None:
    old = client.open_rig_stream(specimen, from_beginning=False)
    with client.open_rig_stream(specimen, from_beginning=False) as new:
        with pytest.raises(FatigueError) as refusal, old:
            old.send_samples([1, 2, 3])
        new.send_samples(SIGNAL[:100])
    assert refusal.value.code == grpc.StatusCode.ABORTED
    assert_holds(client, specimen, SIGNAL[:100])


def test_a_refusal_is_raised_on_leaving_the_block(client: FatigueClient, specimen: str) -> None:
    with pytest.raises(FatigueError) as refusal, client.open_rig_stream(specimen, from_beginning=False) as rig:
        rig.send_samples(SIGNAL[:100])
        rig.send_samples([0, math.nan])
    assert refusal.value.code == grpc.StatusCode.INVALID_ARGUMENT
    assert rig.acknowledged_position == 100


@pytest.mark.parametrize("other_length", [100, 50])
def test_another_load_does_not_pass_for_an_acknowledgement(
    client: FatigueClient, relay: Relay, api_key: str | None, alclad: v1.Material, specimen: str, other_length: int
) -> None:
    with FatigueClient(relay.address, api_key=api_key) as cut_off:
        rig = cut_off.open_rig_stream(specimen, from_beginning=False)
        relay.is_down = True
        relay.cut()
        rig.send_samples(SIGNAL[100:200])
        client.delete_specimen(v1.DeleteSpecimenRequest(specimen_id=specimen))
        client.create_specimen(v1.CreateSpecimenRequest(specimen_id=specimen, material=alclad))
        with client.open_rig_stream(specimen, from_beginning=False) as other:
            other.send_samples(SIGNAL[:other_length])
        relay.is_down = False
        with pytest.raises(FatigueError) as failure:
            rig.flush()
    assert (failure.value.code, rig.acknowledged_position) == (grpc.StatusCode.DATA_LOSS, 0)
    assert_holds(client, specimen, SIGNAL[:other_length])


def test_reconnecting_gives_up_after_its_timeout(relay: Relay, api_key: str | None, specimen: str) -> None:
    with FatigueClient(relay.address, api_key=api_key, reconnect_timeout=0.3) as client:
        with pytest.raises(FatigueError) as failure, client.open_rig_stream(specimen, from_beginning=False) as rig:
            relay.close()
            rig.send_samples(SIGNAL[:100])
    assert failure.value.code == grpc.StatusCode.UNAVAILABLE


def test_a_watch_goes_on_after_a_drop(client: FatigueClient, relay: Relay, api_key: str | None, specimen: str) -> None:
    with FatigueClient(relay.address, api_key=api_key) as watcher:
        states = watcher.watch_specimen(v1.WatchSpecimenRequest(specimen_id=specimen))
        assert next(states).specimen.progress.position == 0
        relay.cut()
        with client.open_rig_stream(specimen, from_beginning=False) as rig:
            rig.send_samples(SIGNAL[:100])
        assert any(state.specimen.progress.position == 100 for state in states)
