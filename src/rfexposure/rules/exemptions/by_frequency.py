"""A power that depends on the frequency alone: 1 mW, the EIRP exemption and the low-power exclusions."""

from rfexposure.rules.exemptions import Exemption, Exposure, Threshold
from rfexposure.units.quantities import MW_PER


def threshold(test: Exemption, exposure: Exposure) -> Threshold | None:
    data = test.data
    column = exposure.population if exposure.population in data["rows"][0] else "general"
    lowest = test.column(column).lowest(exposure.span, data.get("edge_belongs_to"))
    if not lowest:
        return None
    doubt = (f"The {test.title.lower()} level of {test.citation}",) * (column in data.get("unconfirmed", ()))
    return Threshold(lowest[0] * MW_PER[data.get("unit", "mW").lower()], lowest[1], doubt)
