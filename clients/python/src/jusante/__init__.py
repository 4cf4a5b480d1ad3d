"""A client of Jusante's planning services. The messages and stubs of every route are in `jusante.v1`."""

from jusante._backtest import Backtest
from jusante._client import Client
from jusante._errors import InputError, JusanteError, NotOptimalError, RunError, ServiceError, UnknownOutcomeError
from jusante._hedge import Hedge
from jusante._plan import Plan
from jusante._study import Study

__all__ = [
    "Backtest",
    "Client",
    "Hedge",
    "InputError",
    "JusanteError",
    "NotOptimalError",
    "Plan",
    "RunError",
    "ServiceError",
    "Study",
    "UnknownOutcomeError",
]
