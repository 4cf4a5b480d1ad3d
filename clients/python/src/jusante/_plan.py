from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol

import pandas as pd
from google.protobuf.json_format import MessageToDict
from google.protobuf.message import Message

from jusante._frames import camel_case, monthly_frame
from jusante.v1 import plan_pb2

# The heading of each series of a plan's elements, in the order of the columns.
HEADINGS = {
    "marginal_cost": "marginal cost (R$/MWh)",
    "stored_energy": "stored energy (MW-month)",
    "max_stored_energy": "max stored energy (MW-month)",
    "deficit": "deficit (MW)",
    "surplus": "surplus (MW)",
    "volume": "volume (hm³)",
    "turbined": "turbined (m³/s)",
    "spilled": "spilled (m³/s)",
    "generation": "generation (MW)",
    "water_shortfall": "water shortfall (m³/s)",
    "water_value": "water value (R$/hm³)",
    "flow": "flow (MW)",
    "congestion_price": "congestion price (R$/MWh)",
}


class _Element(Protocol):
    @property
    def id(self) -> str: ...

    @property
    def by_level(self) -> Mapping[str, object]: ...


class Plan:
    """How every plant and line runs in every month. Each table is long, with units in its headers.

    A monthly figure is the mean of the month's load levels. The tables by level cover the months that have levels.
    """

    def __init__(self, message: plan_pb2.Plan) -> None:
        self.message = message

    def __repr__(self) -> str:
        return f"<Plan {self.message.name!r}: {self.status}, R$ {self.cost:,.0f}>"

    @property
    def status(self) -> str:
        """As in a plan's file, such as "optimal" or "infeasible"."""
        return camel_case(plan_pb2.PlanStatus.Name(self.message.status), "PLAN_STATUS_")

    @property
    def cost(self) -> float:
        """R$, discounted to the first month, with the penalties and the future cost."""
        return self.message.cost

    @property
    def operating_cost(self) -> float:
        """R$ of the cost that pay for fuel and deficit."""
        return self.message.cost_breakdown.thermal + self.message.cost_breakdown.deficit

    @property
    def origin(self) -> dict[str, Any] | None:
        """How the plan was made, as in its file. None if the release that took the run did not record it."""
        if not self.message.HasField("origin"):
            return None
        origin = MessageToDict(self.message.origin, always_print_fields_with_no_presence=True)
        # Protobuf has one kind of number, which would make a year 2014.0.
        options = {
            name: int(value) if isinstance(value, float) and value.is_integer() else value
            for name, value in origin.get("options", {}).items()
        }
        return {**origin, "options": options}

    def marginal_costs(self) -> pd.DataFrame:
        """R$/MWh, with a row for each month and a column for each subsystem."""
        wide = self.subsystems().pivot(index="date", columns="subsystem", values="marginal cost (R$/MWh)")
        return wide[[subsystem.id for subsystem in self.message.subsystems]]

    def subsystems(self) -> pd.DataFrame:
        return self._monthly("subsystem", self.message.subsystems, plan_pb2.SubsystemPlan)

    def subsystems_by_level(self) -> pd.DataFrame:
        return self._by_level("subsystem", self.message.subsystems, plan_pb2.SubsystemPlanInLevel)

    def hydro_plants(self) -> pd.DataFrame:
        return self._monthly("plant", self.message.hydro_plants, plan_pb2.HydroPlantPlan)

    def hydro_plants_by_level(self) -> pd.DataFrame:
        return self._by_level("plant", self.message.hydro_plants, plan_pb2.HydroPlantPlanInLevel)

    def thermal_plants(self) -> pd.DataFrame:
        return self._monthly("plant", self.message.thermal_plants, plan_pb2.ThermalPlantPlan)

    def thermal_plants_by_level(self) -> pd.DataFrame:
        return self._by_level("plant", self.message.thermal_plants, plan_pb2.ThermalPlantPlanInLevel)

    def lines(self) -> pd.DataFrame:
        return self._monthly("line", self.message.lines, plan_pb2.LinePlan)

    def lines_by_level(self) -> pd.DataFrame:
        return self._by_level("line", self.message.lines, plan_pb2.LinePlanInLevel)

    def group_limits(self) -> pd.DataFrame:
        """A row wherever a limit holds: in each level of a month that has levels, and otherwise once, with no level."""
        dates = pd.date_range(self.message.horizon.start, periods=self.message.horizon.months, freq="MS")
        rows: list[tuple[pd.Timestamp, str, str | None, float, float]] = []
        for group in self.message.group_limits:
            for level, sums in sorted(group.by_level.items()):
                rows += [(dates[at], group.id, level, value, sums.price[at]) for at, value in enumerate(sums.value)]
            whole_months = range(self._level_months() if group.by_level else 0, len(dates))
            rows += [(dates[at], group.id, None, group.value[at], group.price[at]) for at in whole_months]
        return pd.DataFrame(rows, columns=["date", "group", "level", "value", "price"])

    def penalties(self) -> pd.DataFrame:
        """What each soft limit that is missed costs, dearest first."""
        rows = [(_limit_name(paid.limit), paid.id, paid.cost, paid.unavoidable) for paid in self.message.penalties]
        return pd.DataFrame(rows, columns=["limit", "id", "penalty (R$)", "unavoidable (R$)"])

    def missed_limits(self) -> pd.DataFrame:
        """The hard limits that must give way, and then the soft ones that the plan pays to miss."""
        soft = list(self.message.missed_limits)
        for of_group in self.message.missed_group_limits:
            soft.insert(of_group.position, of_group.miss)
        rows = [
            (
                pd.Timestamp(miss.month),
                kind,
                _limit_name(miss.limit),
                miss.id,
                miss.amount,
                miss.unit,
                miss.message,
                miss.level or None,
            )
            for kind, misses in (("hard", self.message.conflicts), ("soft", soft))
            for miss in misses
        ]
        frame = pd.DataFrame(rows, columns=["date", "kind", "limit", "id", "amount", "unit", "message", "level"])
        return frame if self._level_months() else frame.drop(columns="level")

    def _level_months(self) -> int:
        levels = (figures for subsystem in self.message.subsystems for figures in subsystem.by_level.values())
        return next((len(figures.marginal_cost) for figures in levels), 0)

    def _monthly(self, key: str, elements: Iterable[_Element], kind: type[Message]) -> pd.DataFrame:
        return self._frame([key], (([each.id], each) for each in elements), kind, self.message.horizon.months)

    def _by_level(self, key: str, elements: Iterable[_Element], kind: type[Message]) -> pd.DataFrame:
        # Sorted, since a protobuf map has no order.
        items = (([each.id, level], each.by_level[level]) for each in elements for level in sorted(each.by_level))
        return self._frame([key, "level"], items, kind, self._level_months())

    def _frame(
        self, keys: Sequence[str], items: Iterable[tuple[Sequence[str], object]], kind: type[Message], months: int
    ) -> pd.DataFrame:
        fields = [field for field in HEADINGS if field in kind.DESCRIPTOR.fields_by_name]
        columns = [*keys, *(HEADINGS[field] for field in fields)]
        series = ((labels, [getattr(figures, field) for field in fields]) for labels, figures in items)
        return monthly_frame(self.message.horizon.start, months, columns, series)


def _limit_name(limit: plan_pb2.Limit.ValueType) -> str:
    return camel_case(plan_pb2.Limit.Name(limit), "LIMIT_")
