"""47 CFR 1.1307(b)(3)(i)(B): the threshold Pth."""

import math
from typing import NamedTuple

from rfexposure.rules.exemptions import Exemption, Exposure, Threshold
from rfexposure.rules.formula import candidates
from rfexposure.units.quantities import Span


class Curve(NamedTuple):
    """Pth = ERP20 (d/20 cm)^x, and ERP20 beyond 20 cm."""

    frequency_mhz: float
    erp20_mw: float
    exponent: float


def curves(test: Exemption, span: Span) -> list[Curve]:
    """At each frequency where Pth can be lowest. None, if part of the range is not covered."""
    erp20 = test.column("erp20")
    found = []
    for mhz in candidates(span, (piece.span.low_mhz for piece in erp20)):
        if not (erp20_mw := erp20.at(mhz)):
            return []
        found.append(Curve(mhz, erp20_mw, -math.log10(test.data["constant"] / (erp20_mw * math.sqrt(mhz / 1000)))))
    return found


def threshold(test: Exemption, exposure: Exposure) -> Threshold | None:
    share = min(exposure.distance_cm / test.data["knee_cm"], 1)
    found = (
        Threshold(each.erp20_mw * share**each.exponent, each.frequency_mhz) for each in curves(test, exposure.span)
    )
    return min(found, default=None)
