"""The Python client of FatigueGrpc.

The functions `predict`, `count`, `fit` and the others take arrays and tables, and start a private server when first
used. `Calculator` has the same methods for a server of your choice. `FatigueClient` makes the contract's calls with its
messages, which are in `fatigue_grpc.v1`.
"""

from . import v1
from ._calculator import Calculator, local_server
from ._calculator import on_demand as _on_demand
from ._client import FatigueClient
from ._errors import FatigueError, FatigueWarning, FieldError
from ._inputs import histogram, piecewise, psd, weibull
from ._loads import from_samples, from_stages
from ._materials import load_material, save_material
from ._results import Cycles, Fit, Lifetime, Prediction, Staircase
from ._rig import RigStream
from ._table import Table

compare = _on_demand.compare
count = _on_demand.count
curve = _on_demand.curve
equivalent_load = _on_demand.equivalent_load
equivalent_loads = _on_demand.equivalent_loads
estimate_steel = _on_demand.estimate_steel
fit = _on_demand.fit
library = _on_demand.library
lifetime = _on_demand.lifetime
predict = _on_demand.predict
predict_channels = _on_demand.predict_channels
staircase = _on_demand.staircase

__all__ = [
    "Calculator",
    "Cycles",
    "FatigueClient",
    "FatigueError",
    "FatigueWarning",
    "FieldError",
    "Fit",
    "Lifetime",
    "Prediction",
    "RigStream",
    "Staircase",
    "Table",
    "compare",
    "count",
    "curve",
    "equivalent_load",
    "equivalent_loads",
    "estimate_steel",
    "fit",
    "from_samples",
    "from_stages",
    "histogram",
    "library",
    "lifetime",
    "load_material",
    "local_server",
    "piecewise",
    "predict",
    "predict_channels",
    "psd",
    "save_material",
    "staircase",
    "v1",
    "weibull",
]
