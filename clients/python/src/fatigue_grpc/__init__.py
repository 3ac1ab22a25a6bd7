"""The Python client of FatigueGrpc. The contract's messages are in `fatigue_grpc.v1`."""

from . import v1
from ._client import FatigueClient
from ._errors import FatigueError, FieldError
from ._loads import from_samples, from_stages
from ._materials import load_material, save_material
from ._rig import RigStream

__all__ = [
    "FatigueClient",
    "FatigueError",
    "FieldError",
    "RigStream",
    "from_samples",
    "from_stages",
    "load_material",
    "save_material",
    "v1",
]
