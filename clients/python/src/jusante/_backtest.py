from typing import Any

import pandas as pd

from jusante._frames import list_frame
from jusante._outlook import Outlook

_COSTS = {
    "cost": "cost (R$)",
    "thermal": "thermal cost (R$)",
    "deficit": "deficit cost (R$)",
    "surplus": "surplus penalty (R$)",
    "water": "water penalty (R$)",
    "outflow": "outflow penalty (R$)",
    "finalVolume": "final volume penalty (R$)",
    "groupLimits": "group limit penalty (R$)",
    "futureCost": "future cost (R$)",
}
_OUTCOME = {"policy": "policy", **_COSTS, "finalStoredEnergy": "final stored energy (MW-month)"}


class Backtest(Outlook):
    """Policies side by side through past years. `statistics` and `deficit_risk` describe the reference."""

    @property
    def reference(self) -> str | None:
        """The policy that the differences are measured from. None in a backtest without policies."""
        reference: str | None = self._file.get("comparison", {}).get("reference")
        return reference

    def members(self) -> pd.DataFrame:
        """Every year, with the reference's cost or why it has none. The other tables cover the completed ones alone."""
        headings = {
            "year": "year",
            "status": "status",
            "cost": "cost (R$)",
            "reason": "reason",
            "provisionalMonths": "provisional inflows (months)",
            "wrappedMonths": "wrapped inflows (months)",
        }
        return list_frame(headings, self._file["members"])

    def policies(self) -> pd.DataFrame:
        """The means over the years, and the differences from the reference with their 95 % intervals."""
        headings = {
            **_OUTCOME,
            "worstYear": "worst year",
            "worstCost": "worst year's cost (R$)",
            "deficitRisk": "deficit risk (0 to 1)",
            "mean": "difference (R$)",
            "low": "interval low (R$)",
            "high": "interval high (R$)",
            "cheaperYears": "cheaper years",
            "gapClosed": "gap closed (share)",
        }
        rows = _outcomes(self._file.get("comparison", {}))
        for row in rows:
            difference, worst = row.get("difference", {}), row["worstYear"]
            row.update(
                {**difference, **difference.get("interval", {})}, worstYear=worst["year"], worstCost=worst["cost"]
            )
        return list_frame(headings, rows)

    def policy_years(self) -> pd.DataFrame:
        headings = {
            "year": "year",
            **_OUTCOME,
            "difference": "difference (R$)",
            "hardLimitsMissed": "hard limits missed (months)",
            "fallbackMonths": "fallbacks (months)",
        }
        rows = (
            {
                **row,
                **{field: len(row[field]) for field in ("hardLimitsMissed", "fallbackMonths") if field in row},
                "year": member["year"],
                "difference": row["cost"] - member["cost"],
            }
            for member in self._file["members"]
            for row in _outcomes(member)
        )
        return list_frame(headings, rows)


def _outcomes(holder: dict[str, Any]) -> list[dict[str, Any]]:
    """The policies and then the lower bound, each with the parts of its cost as fields."""
    bound = [{**holder["lowerBound"], "policy": "lower-bound"}] if "lowerBound" in holder else []
    return [
        {**dict.fromkeys(_COSTS, 0), **outcome, **outcome["costBreakdown"]}
        for outcome in [*holder.get("policies", []), *bound]
    ]
