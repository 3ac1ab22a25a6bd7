import threading
import time
from collections.abc import Iterator
from typing import Any

import pytest
from grpc import StatusCode
from proxy import Proxy
from relay import Relay
from test_rig import SIGNAL, assert_holds

from fatigue_grpc import FatigueClient, FatigueError, v1


@pytest.fixture
def proxy(address: str) -> Iterator[Proxy]:
    proxy = Proxy(address)
    yield proxy
    proxy.close()


@pytest.mark.parametrize("from_beginning, answers", [(False, 0), (True, 0), (False, 1), (False, 3)])
def test_a_rig_reconnects_when_an_answer_is_overdue(
    client: FatigueClient, proxy: Proxy, api_key: str | None, specimen: str, from_beginning: bool, answers: int
) -> None:
    reasons: list[FatigueError] = []
    proxy.answers = lambda call: answers if call == 1 else None
    with FatigueClient(proxy.address, api_key=api_key, acknowledgement_timeout=1, on_reconnect=reasons.append) as far:
        with far.open_rig_stream(specimen, from_beginning=from_beginning) as rig:
            rig.send_samples(SIGNAL)
    assert reasons[0].code == StatusCode.DEADLINE_EXCEEDED
    assert_holds(client, specimen, SIGNAL)


def test_a_rig_leaves_a_channel_whose_calls_block_even_when_cancelled(
    client: FatigueClient, address: str, api_key: str | None, specimen: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    released = threading.Event()

    class BlockedCall:
        def __iter__(self) -> Iterator[None]:
            released.wait()
            return iter(())

        def cancel(self) -> None:
            pass

    def blocked(*_: Any, **__: Any) -> BlockedCall:
        return BlockedCall()

    with FatigueClient(address, api_key=api_key, acknowledgement_timeout=1) as far:
        monkeypatch.setattr(far._connection.channel, "stream_stream", lambda *_, **__: blocked)
        with far.open_rig_stream(specimen, from_beginning=False) as rig:
            rig.send_samples(SIGNAL[:100])
    released.set()
    assert_holds(client, specimen, SIGNAL[:100])


def test_an_idle_rig_is_not_overdue(proxy: Proxy, api_key: str | None, specimen: str) -> None:
    with FatigueClient(proxy.address, api_key=api_key, acknowledgement_timeout=1) as far:
        with far.open_rig_stream(specimen, from_beginning=False):
            calls = proxy.calls
            time.sleep(1.5)
            assert proxy.calls == calls


def test_a_watch_leaves_a_frozen_server_and_repeats_nothing(
    client: FatigueClient, proxy: Proxy, api_key: str | None, specimen: str
) -> None:
    def add_load() -> None:
        with client.open_rig_stream(specimen, from_beginning=False) as rig:
            rig.send_samples(SIGNAL[:100])

    def answers(call: int) -> int | None:
        if call == 3:
            threading.Thread(target=add_load).start()
        return 1 if call < 3 else None

    proxy.answers = answers
    with FatigueClient(proxy.address, api_key=api_key, acknowledgement_timeout=1) as far:
        states = far.watch_specimen(v1.WatchSpecimenRequest(specimen_id=specimen))
        assert [next(states).specimen.progress.position for _ in range(2)] == [0, 100]


@pytest.mark.parametrize("code", [StatusCode.INTERNAL, StatusCode.RESOURCE_EXHAUSTED])
def test_a_passing_fault_loses_nothing(
    client: FatigueClient, proxy: Proxy, api_key: str | None, specimen: str, code: StatusCode
) -> None:
    proxy.refusal = lambda call: code if call <= 3 else None
    proxy.answers = lambda call: call - 1 if call <= 3 else None
    with FatigueClient(proxy.address, api_key=api_key) as far:
        with far.open_rig_stream(specimen, from_beginning=False) as rig:
            rig.send_samples(SIGNAL)
    assert proxy.calls == 4
    assert_holds(client, specimen, SIGNAL)


@pytest.mark.parametrize("code, attempts", [(StatusCode.INTERNAL, 9), (StatusCode.RESOURCE_EXHAUSTED, 1)])
def test_a_lasting_fault_ends_the_stream(
    proxy: Proxy, api_key: str | None, specimen: str, code: StatusCode, attempts: int, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr("fatigue_grpc._backoff.LONGEST_WAIT_S", 0.01)
    proxy.refusal = lambda _: code
    proxy.forbids_retry = attempts == 1
    with FatigueClient(proxy.address, api_key=api_key) as far, pytest.raises(FatigueError) as failure:
        far.open_rig_stream(specimen, from_beginning=False)
    assert (failure.value.code, proxy.calls) == (code, attempts)


def test_a_rig_outlasts_an_expired_token_and_a_failing_provider(
    client: FatigueClient, relay: Relay, api_key: str | None, specimen: str
) -> None:
    tokens = [api_key, "expired", None]
    reasons: list[FatigueError] = []

    def next_token() -> str:
        token = tokens.pop(0) if tokens else api_key
        if token is None:
            raise OSError("The issuer is down.")
        return token

    if api_key is None:
        pytest.skip("The server needs a key for this test.")
    with FatigueClient(relay.address, token_provider=next_token, on_reconnect=reasons.append) as far:
        with far.open_rig_stream(specimen, from_beginning=False) as rig:
            relay.cut()
            rig.send_samples(SIGNAL)
    assert "The token provider failed: The issuer is down." in map(str, reasons)
    assert_holds(client, specimen, SIGNAL)
