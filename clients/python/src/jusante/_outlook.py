import json
from collections.abc import Iterable
from typing import Any

import pandas as pd

from jusante._frames import Item, monthly_frame

FIGURES = {
    "marginalCost": "marginal cost (R$/MWh)",
    "storedEnergy": "stored energy (MW-month)",
    "hydroGeneration": "hydro generation (MW)",
    "thermalGeneration": "thermal generation (MW)",
    "deficit": "deficit (MW)",
}
_STATISTICS = ("mean", "min", "p5", "p25", "p50", "p75", "p95", "max")


class Outlook:
    """What a study, a backtest and a hedge all say of their scenarios as a whole."""

    def __init__(self, content: bytes) -> None:
        self._file = json.loads(content)
        self._by_subsystem = self._file.get("statistics", {}).get("subsystems", [])

    @property
    def origin(self) -> dict[str, Any] | None:
        """How the result was made, as in its file. None if the release that took the run did not record it."""
        origin: dict[str, Any] | None = self._file.get("origin")
        return origin

    def statistics(self) -> pd.DataFrame:
        """The mean, extremes and percentiles of each subsystem's figures."""
        items = (
            ([subsystem["id"], statistic], [subsystem[figure][statistic] for figure in FIGURES])
            for subsystem in self._by_subsystem
            for statistic in _STATISTICS
        )
        return self._monthly(["subsystem", "statistic", *FIGURES.values()], items)

    def deficit_risk(self) -> pd.DataFrame:
        items = (([subsystem["id"]], [subsystem["monthlyDeficitRisk"]]) for subsystem in self._by_subsystem)
        return self._monthly(["subsystem", "deficit risk (0 to 1)"], items)

    def _monthly(self, columns: list[str], items: Iterable[Item]) -> pd.DataFrame:
        return monthly_frame(self._file["horizon"]["start"], self._file["horizon"]["months"], columns, items)
