import pandas as pd

from jusante._frames import list_frame
from jusante._outlook import FIGURES, Outlook


class Study(Outlook):
    """One plan for each scenario of inflows. All tables but `members` cover the optimal members alone."""

    def members(self) -> pd.DataFrame:
        """Every scenario, with its cost or why it has none."""
        headings = {
            "scenario": "scenario",
            "status": "status",
            "cost": "cost (R$)",
            "penalties": "penalties (R$)",
            "reason": "reason",
        }
        return list_frame(headings, self._file["members"])

    def subsystems(self) -> pd.DataFrame:
        items = (
            ([member["scenario"], subsystem["id"]], [subsystem[figure] for figure in FIGURES])
            for member in self._file["members"]
            for subsystem in member.get("subsystems", [])
        )
        return self._monthly(["scenario", "subsystem", *FIGURES.values()], items)
