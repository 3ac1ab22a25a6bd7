"""The tests call the server at FATIGUE_SERVER with the key in FATIGUE_API_KEY, and are skipped without one."""

import os
import uuid
from collections.abc import Iterator
from pathlib import Path

import pytest
from relay import Relay

from fatigue_grpc import Calculator, FatigueClient, load_material, v1


@pytest.fixture
def address() -> str:
    return os.environ.get("FATIGUE_SERVER") or pytest.skip(
        "Start `fatigue serve` and set FATIGUE_SERVER to its address."
    )


@pytest.fixture
def api_key() -> str | None:
    return os.environ.get("FATIGUE_API_KEY")


@pytest.fixture
def client(address: str, api_key: str | None) -> Iterator[FatigueClient]:
    with FatigueClient(address, api_key=api_key) as client:
        yield client


@pytest.fixture
def relay(address: str) -> Iterator[Relay]:
    relay = Relay(address)
    yield relay
    relay.close()


@pytest.fixture
def alclad() -> v1.Material:
    return load_material(Path(__file__).parents[3] / "examples" / "alclad.json")


@pytest.fixture
def specimen(client: FatigueClient, alclad: v1.Material) -> str:
    return client.create_specimen(v1.CreateSpecimenRequest(specimen_id=str(uuid.uuid4()), material=alclad)).specimen.id


@pytest.fixture
def calculator(client: FatigueClient) -> Calculator:
    return Calculator(client)
