"""The working of an exemption's threshold, in the notation that `typography` sets."""

import math
import re
from collections.abc import Callable

from rfexposure import display
from rfexposure.evaluation.result import Claim
from rfexposure.rules.exemptions import interpolated, sar_based, sar_exclusion
from rfexposure.rules.formula import Formula, Piecewise, holds
from rfexposure.units.quantities import MW_PER


def threshold_working(claim: Claim) -> str:
    """Empty where the threshold stands in the rule as it is, or where an exclusion value is compared instead."""
    if claim.value is not None:
        return ""
    factor = claim.test.factor(claim.exposure)
    base_mw = claim.threshold.mw / (factor.value if factor else 1)
    before, terms = _WORKINGS[claim.test.procedure](claim, base_mw)
    if factor:
        terms = f"{factor.value:g} × " + (f"[{terms}]" if " + " in terms else terms or f"{base_mw:g} mW")
    return f"{before}threshold = {terms} = {display.milliwatts(claim.threshold.mw)} mW" if terms else ""


def substituted(formula: Formula, mhz: float) -> str:
    """
    >>> substituted(Formula.parse("2040*fG"), 915), substituted(Formula.parse("4.49/f^0.5"), 27)
    ('2040 × 0.915', '4.49/27^0.5')
    """
    return re.sub("fG?", f"{mhz / formula.mhz_per_unit:.7g}", formula.text).replace("*", " × ")


def _formula_at(column: Piecewise, mhz: float, value: float) -> Formula:
    """On an edge, that of the row which gave the value."""
    return min((formula for span, formula in column if holds(span, mhz)), key=lambda each: abs(each(mhz) - value))


def _by_frequency(claim: Claim, base_mw: float) -> tuple[str, str]:
    data, mhz, population = claim.test.data, claim.threshold.frequency_mhz, claim.exposure.population
    column, unit = claim.test.column(population if population in data["rows"][0] else "general"), data.get("unit", "mW")
    formula = _formula_at(column, mhz, base_mw / MW_PER[unit.lower()])
    return "", f"{substituted(formula, mhz)} {unit}" if formula.power else ""


def _erp_based(claim: Claim, base_mw: float) -> tuple[str, str]:
    mhz, metres, unit = claim.threshold.frequency_mhz, claim.exposure.distance_cm / 100, claim.test.data["unit"]
    formula = _formula_at(claim.test.column("general"), mhz, base_mw / MW_PER[unit.lower()] / metres**2)
    return "", f"{substituted(formula, mhz)} × {display.plain(metres)}^2 {unit}"


def _sar_based(claim: Claim, _: float) -> tuple[str, str]:
    test, mhz, cm = claim.test, claim.threshold.frequency_mhz, claim.exposure.distance_cm
    curve = next(each for each in sar_based.curves(test, claim.exposure.span) if each.frequency_mhz == mhz)
    formula, erp20 = _formula_at(test.column("erp20"), mhz, curve.erp20_mw), f"{curve.erp20_mw:.6g}"
    if cm >= test.data["knee_cm"]:
        return "", f"{substituted(formula, mhz)} mW" if formula.power else ""
    before = f"ERP_{{20}} = {substituted(formula, mhz)} = {erp20} mW; " if formula.power else ""
    before += f"x = −log({test.data['constant']}/({erp20} × √{mhz / 1000:.7g})) = {curve.exponent:.4f}; "
    return before, f"{erp20} × ({display.plain(cm)}/{test.data['knee_cm']})^{curve.exponent:.4f}"


def _interpolated(claim: Claim, base_mw: float) -> tuple[str, str]:
    mhz = claim.threshold.frequency_mhz
    (low_mhz, low_mw), (high_mhz, high_mw) = interpolated.neighbours(claim.test, mhz, claim.exposure.distance_cm)
    if any(math.isclose(base_mw, each) for each in (low_mw, high_mw)):
        return "", ""
    return "", f"{low_mw:g} + ({high_mw:g} − {low_mw:g}) × ({mhz:.7g} − {low_mhz:g})/({high_mhz:g} − {low_mhz:g})"


def _sar_exclusion(claim: Claim, _: float) -> tuple[str, str]:
    test, mhz = claim.test, claim.threshold.frequency_mhz
    mm, near_mm = sar_exclusion.distance_mm(test, claim.exposure.distance_cm), test.data["mm"]["near"]
    lowest_mhz, slopes = test.data["step_c_below_mhz"], test.column("mw_per_mm")
    at_mhz = max(mhz, lowest_mhz)
    terms = f"{test.data['limit'][claim.exposure.body]:.1f} × {near_mm}/√{at_mhz / 1000:.7g}"
    if mm > near_mm:
        slope = substituted(_formula_at(slopes, at_mhz, slopes.at(at_mhz) or 0), at_mhz)
        terms += f" + ({mm:g} − {near_mm}) × {slope}"
    if mhz < lowest_mhz:
        terms = f"({terms})" if mm > near_mm else f"{test.data['near_low_frequency_factor']:g} × {terms}"
        terms += f" × (1 + log({lowest_mhz}/{mhz:.7g}))"
    return "", terms


# Each gives the steps that come first, and the terms of the threshold before any factor.
_WORKINGS: dict[str, Callable[[Claim, float], tuple[str, str]]] = {
    "by_frequency": _by_frequency,
    "erp_based": _erp_based,
    "sar_based": _sar_based,
    "interpolated": _interpolated,
    "sar_exclusion": _sar_exclusion,
}
