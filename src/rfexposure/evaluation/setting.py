"""The circumstances in which one mode is assessed."""

from typing import NamedTuple

from rfexposure.device.emission import Emission
from rfexposure.device.resolve import Situation
from rfexposure.errors import InputError, Problem
from rfexposure.notes import Remark, finding
from rfexposure.rules.rule_set import RuleSet
from rfexposure.rules.tables import Population, Table
from rfexposure.units.quantities import Span

UNCONFIRMED = "has not been compared with a published text"


class Setting(NamedTuple):
    rules: RuleSet
    situation: Situation
    distance_cm: float
    population: Population  # Whose limits apply. A rule can ask for others than the situation's.

    @property
    def table(self) -> Table:
        return self.rules.table(self.population)

    @property
    def portable(self) -> bool:
        return self.distance_cm < self.rules.mobile_from_cm.value

    @property
    def formula_distance_cm(self) -> float:
        """Where the far-field formula is worked: no closer than it is accepted for any device."""
        return max(self.distance_cm, self.rules.mobile_from_cm.value)

    @property
    def sar_span(self) -> Span | None:
        """The range in which SAR is the measure of exposure."""
        if not (data := self.rules.data.get("sar")):
            return None
        return Span(data["mhz"][0], data.get(f"{self.population}_to_mhz", data["mhz"][1]))

    @property
    def together(self) -> bool:
        return len(self.situation.groups) > 1


def unconfirmed(what: str, table: str) -> Remark:
    fact = f"{what} {UNCONFIRMED}."
    advice = f"Compare it with the rule before filing, and then add {table} to `report.checked`."
    return finding("unconfirmed-table", "warning", fact, advice)._replace(table=table)


def gain_needed(emission: Emission) -> InputError:
    message = 'The radiated power needs the antenna\'s gain. Add it, as in "gain: 2 dBi", or give `eirp`.'
    return InputError(Problem(message, emission.path))
