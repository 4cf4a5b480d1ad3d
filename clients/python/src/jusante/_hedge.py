from typing import Any

import pandas as pd

from jusante._frames import camel_case, list_frame, monthly_frame
from jusante._outlook import Outlook
from jusante._plan import HEADINGS

_SERIES = {camel_case(field, ""): heading for field, heading in HEADINGS.items()}


class Hedge(Outlook):
    """One decision for the first month, and each scenario's plan after it. The statistics weigh the probabilities."""

    def __repr__(self) -> str:
        return f"<Hedge {self._file['name']!r}: {self.status}, R$ {self.cost:,.0f}>"

    @property
    def status(self) -> str:
        """As in a hedge's file, such as "optimal" or "infeasible"."""
        return str(self._file["status"])

    @property
    def cost(self) -> float:
        """R$, discounted: (1 - lambda) times the mean of the scenarios' costs, plus lambda times their CVaR."""
        return float(self._file["cost"])

    @property
    def expected_cost(self) -> float:
        """R$, discounted: the mean of the scenarios' costs."""
        return float(self._file["expectedCost"])

    @property
    def shared_months(self) -> int:
        """How many first months have one decision in all the scenarios."""
        return int(self._file["sharedMonths"])

    @property
    def assumptions(self) -> dict[str, Any]:
        """Where the scenarios and the value of the final water came from, as in the file."""
        return dict(self._file["assumptions"])

    def decision_subsystems(self) -> pd.DataFrame:
        """The first month. Like the other tables of the decision, it is empty if the hedge has no decision."""
        return self._decision("subsystems", "subsystem")

    def decision_prices_by_level(self) -> pd.DataFrame:
        items = (
            ([subsystem["id"], level["id"]], [subsystem["byLevel"][level["id"]]["marginalCost"][:1]])
            for subsystem in self._decided("subsystems")
            if "byLevel" in subsystem
            for level in self._file["case"]["loadLevels"]
        )
        return monthly_frame(self._file["horizon"]["start"], 1, ["subsystem", "level", _SERIES["marginalCost"]], items)

    def decision_thermal_plants(self) -> pd.DataFrame:
        return self._decision("thermalPlants", "plant")

    def decision_hydro_plants(self) -> pd.DataFrame:
        """Each plant's volume is its target for the end of the month."""
        return self._decision("hydroPlants", "plant")

    def scenarios(self) -> pd.DataFrame:
        headings = {"id": "scenario", "probability": "probability", "riskWeight": "risk weight", "cost": "cost (R$)"}
        return list_frame(headings, ({**each, "cost": each["plan"]["cost"]} for each in self._file["scenarios"]))

    def inflows(self) -> pd.DataFrame:
        items = (
            ([scenario["id"], plant], [flows])
            for scenario in self._file["scenarios"]
            for plant, flows in scenario["inflows"].items()
        )
        return self._monthly(["scenario", "plant", "incremental inflow (m³/s)"], items)

    def subsystems(self) -> pd.DataFrame:
        return self._by_scenario("subsystems", "subsystem")

    def hydro_plants(self) -> pd.DataFrame:
        return self._by_scenario("hydroPlants", "plant")

    def thermal_plants(self) -> pd.DataFrame:
        return self._by_scenario("thermalPlants", "plant")

    def lines(self) -> pd.DataFrame:
        return self._by_scenario("lines", "line")

    def conflicts(self) -> pd.DataFrame:
        """When infeasible: the hard limits that must give way, worst first."""
        fields = ("scenario", "month", "level", "limit", "id", "amount", "unit", "message")
        return list_frame({field: field for field in fields}, self._file["conflicts"])

    def _decided(self, name: str) -> list[dict[str, Any]]:
        has_decision = self.status == "optimal" and self.shared_months > 0
        return self._file["scenarios"][0]["plan"][name] if has_decision else []

    def _series(self, name: str) -> dict[str, str]:
        """The fields that the elements of one of a plan's lists have, with their headings."""
        first = self._file["scenarios"][0]["plan"][name][:1]
        return {field: heading for field, heading in _SERIES.items() for element in first if field in element}

    def _decision(self, name: str, key: str) -> pd.DataFrame:
        series = self._series(name)
        items = (([element["id"]], [element[field][:1] for field in series]) for element in self._decided(name))
        return monthly_frame(self._file["horizon"]["start"], 1, [key, *series.values()], items)

    def _by_scenario(self, name: str, key: str) -> pd.DataFrame:
        series = self._series(name)
        items = (
            ([scenario["id"], element["id"]], [element[field] for field in series])
            for scenario in self._file["scenarios"]
            for element in scenario["plan"][name]
        )
        return self._monthly(["scenario", key, *series.values()], items)
