"""From the powers to the results: power density, fields, the exclusion value, ratios, margins and distances."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from rfexposure import physics
from rfexposure.documents.roles.dishes.rows import near_factors
from rfexposure.documents.roles.records import DECIBELS, FAR_FIELD, Record, Value
from rfexposure.documents.roles.relations import limits, powers, radiated
from rfexposure.documents.roles.relations.estimate import ONE, Estimate, Routes, distinct, given, product, quotient
from rfexposure.documents.roles.relations.working import FORMULA_SLACK, RATIO_SLACK, Basis, Working
from rfexposure.rules.exemptions import sar_exclusion

_FROM_DENSITY: dict[str, Callable[[float], float]] = {
    "density": float,
    "e": physics.e_from_density,
    "h": physics.h_from_density,
}
_NOUNS = {"density": "power density", "e": "electric field", "h": "magnetic field"}
_Outcomes = dict[str, list[tuple[Value | None, Estimate]]]  # By the kind of unit that their limit has.


def worked(record: Record, bases: Sequence[Basis]) -> Working:
    working = Working(record, bases)
    powers.work_powers(working)
    radiated.work_gains(working)
    radiated.work_radiated(working)
    bounds: dict[str, Routes] = {}
    for value in (each for each in record.of("limit") if each.unit or record.of("value") or record.table):
        bounds.setdefault(value.kind, []).append(limits.check_limit(working, value))
    outcomes: _Outcomes = {}
    for value in record.of(*FAR_FIELD):
        if value.kind in _FROM_DENSITY:
            outcomes.setdefault(value.kind, []).append((value, _far_field(working, value, outcomes)))
    for value in record.of("value"):
        outcomes.setdefault("", []).append((value, _exclusion_value(working, value)))
    _offered_limits(working, bounds, outcomes)
    _compared_power(working, bounds, outcomes)
    _estimated_sar(working, outcomes)
    _against_limits(working, bounds, outcomes)
    return working


def _distances(record: Record, value: Value) -> Routes:
    if value.at_cm is not None:
        return [Estimate.exact(value.at_cm), *(given(each) for each in record.of("distance") if each.source == "table")]
    stated = [each for each in record.inputs("distance") if each.kind == "length" and each.linear >= 0]
    headed = [Estimate.exact(each.at_cm) for each in record.values if each.at_cm is not None and each.role != "field"]
    if headed and not record.of("distance"):
        return headed
    return [given(each) for each in sorted(stated, key=lambda each: each.source != "working")[:8]]


def _spread(record: Record, value: Value, eirp: Routes) -> Routes:
    reflections = [[given(each)] for each in record.of("reflection")] or [
        powers.optional(powers.factors(record, "reflection"))
    ]
    spheres = [
        each.map(lambda cm: physics.power_density_mw_cm2(1, cm)).scaled(factor)
        for each in _distances(record, value)
        if each.value
        for factor in near_factors(record, each.value)
    ]
    return product(eirp, *reflections, spheres)


def _far_field(working: Working, value: Value, outcomes: _Outcomes) -> Estimate:
    record, convert = working.record, _FROM_DENSITY[value.kind]
    routes = [each.map(convert) for each in _spread(record, value, working.eirp)]
    # The same density in another unit may follow from the one before it.
    earlier = [each for other, each in outcomes.get("density", ()) if other and other.unit != value.unit]
    routes += [each.map(convert) for each in earlier] if routes else []

    def mistakes() -> Iterator[tuple[str, Routes]]:
        for reason, kind, wrong in working.slips:
            if kind == "eirp":
                yield reason, [each.map(convert) for each in _spread(record, value, wrong)]
        for at in _distances(record, value)[:1]:
            slips = {"the distance is not squared": at.value, "π is left out": math.pi, "4π is left out": 4 * math.pi}
            for why, factor in (slip for slip in slips.items() if slip[1] > 0):
                yield why, [each.scaled(convert(factor) / convert(1)) for each in routes[:1]]
        yield "the ERP is used as EIRP", [each.scaled(convert(1 / radiated.DIPOLE) / convert(1)) for each in routes[:1]]

    code = "power-density" if value.kind == "density" else "field"
    return working.check(value, routes, code, _NOUNS[value.kind], mistakes=mistakes, slack=FORMULA_SLACK)


def exclusion_values(power: Routes, distances_cm: Routes, frequencies_mhz: Routes) -> Routes:
    """Unrounded, as most labs leave it, and with the power and distance rounded as the KDB directs."""
    least_mm, routes = limits.exclusion_test().data["mm"]["least"], Routes()
    roots = [each.map(lambda mhz: sar_exclusion.value(1, 1, mhz)) for each in frequencies_mhz]
    lengths = [each.map(lambda cm: max(cm * 10, least_mm)) for each in distances_cm]
    lengths += [each.scaled(10) for each in distances_cm if 0 < each.value * 10 < least_mm]
    for mw in (power, [each.map(sar_exclusion.half_up)._replace(value=each.value) for each in power]):
        routes += product(quotient(mw, lengths), roots)
    return distinct(routes)


def _frequencies(record: Record) -> Routes:
    spans = limits.spans_of(record)[:4]
    return [Estimate(span.low_mhz * 0.995, span.high_mhz * 1.005, span.high_mhz, used) for span, used in spans]


def _exclusion_value(working: Working, value: Value) -> Estimate:
    conducted, record = working.conducted, working.record
    least = min((each.low for each in conducted), default=0) if powers.stated_powers(record) else 0
    both = [*working.eirp, *(each.scaled(1 / radiated.DIPOLE) for each in working.eirp)]
    power = [*conducted, *(each for each in both if each.high >= least)]
    around = _distances(record, value), _frequencies(record)

    def mistakes() -> Iterator[tuple[str, Routes]]:
        yield from ((why, exclusion_values(mw, *around)) for why, kind, mw in working.slips if kind == "conducted")
        roots = [each.map(lambda mhz: mhz**2 / 1000) for each in around[1]]
        yield "the root of the frequency is not taken", exclusion_values(power[:1], around[0], roots)
        yield "the radiated power is used, though the conducted power is higher", exclusion_values(both, *around)

    routes = exclusion_values(power, *around)
    return working.check(value, routes, "exclusion-value", "exclusion value", mistakes=mistakes, slack=FORMULA_SLACK)


def _offered_limits(working: Working, bounds: dict[str, Routes], outcomes: _Outcomes) -> None:
    """A limit that is stated elsewhere holds for a record if it is the right one."""
    record = working.record
    for value in [] if bounds or not (working.conducted or working.eirp) else record.inputs("limit")[:6]:
        wanted = value.kind in outcomes or (not outcomes and value.kind in {"power", "density"})
        right = limits.fitting(working, value) if wanted and value.kind and value.kind not in bounds else None
        if right and right.basis.population == working.bases[0].population and not right.extremity:
            bounds[value.kind] = [limits.check_limit(working, value)]


def _compared_power(working: Working, bounds: dict[str, Routes], outcomes: _Outcomes) -> None:
    record, erp = working.record, [each.scaled(1 / radiated.DIPOLE) for each in working.eirp]
    known = {"conducted": working.conducted if powers.stated_powers(record) else [], "EIRP": working.eirp, "ERP": erp}
    usual = ["conducted", "ERP" if working.bases[0].rules.market_id == "us" else "EIRP"]
    names = [name for name in (working.test.compares if working.test else usual) if known[name]]
    needed = max((known[name] for name in names), key=lambda routes: routes[0].value, default=working.eirp)
    least = min((each.low for each in needed), default=0) / powers.AGREE
    every = (each for routes in (*known.values(), working.conducted) for each in routes)
    routes = [*needed, *(each for each in every if each.high >= least)]
    for value in record.of("compared"):
        mistakes = [("it is not the highest power that the rule names", [*working.conducted, *working.eirp, *erp])]
        estimate = working.check(
            value, routes, "compared-power", "power to compare", mistakes=mistakes.copy, slack=FORMULA_SLACK
        )
        outcomes.setdefault("power", []).append((value, estimate))
    if "power" in bounds and "power" not in outcomes and routes:
        outcomes["power"] = [(routes[0].used[0] if routes[0].used else None, each) for each in routes]


def _estimated_sar(working: Working, outcomes: _Outcomes) -> None:
    data, record = limits.exclusion_test().data, working.record
    for value in (each for each in record.of("sar") if each.has("estimated")):
        values = exclusion_values(working.conducted, _distances(record, value), _frequencies(record))
        routes = quotient(values, [Estimate.exact(each["value"]) for each in data["estimate_divisor"].values()])
        routes += [Estimate.exact(each["value"]) for each in data["estimate_beyond"].values()] if routes else []
        estimate = working.check(value, routes, "estimated-sar", "estimated SAR", slack=FORMULA_SLACK)
        outcomes.setdefault("sar", []).append((value, estimate))


def _rule_limits(working: Working, kind: str) -> Routes:
    bases = [working.basis] if working.basis else working.bases
    bases = bases if working.record.of("ratio", "margin", "needed_distance", "allowed_gain") else bases[:1]
    return [each.limit for basis in bases for each in limits.allowed_limits(working.record, kind, basis)]


def _against_limits(working: Working, bounds: dict[str, Routes], outcomes: _Outcomes) -> None:
    record, ratios, margins = working.record, Routes(), Routes()
    unworked = [each for each in record.of("ratio", "margin") if not each.worked]
    for value in unworked[:1] if outcomes.keys() <= {"power"} and "power" not in bounds else ():
        outcomes["density"] = [(None, each) for each in _spread(record, value, working.eirp)]
    for kind, results in sorted(outcomes.items(), key=lambda item: (item[0] != "sar", item[0] not in bounds)):
        below = bounds.get(kind) or (_rule_limits(working, kind) if kind != "power" else [])
        above = [each for _, each in results]
        shares = quotient(above, below)
        squares = [each.times(each) for each in shares] if kind in {"e", "h"} else []
        if shares and not working.ratio:
            working.ratio, working.outcome = (squares or shares)[0], results[0][0]
        ratios += [*squares, *shares]
        applying = below if kind in bounds or not kind else below[:1]
        working.may_pass |= any(min(each.low, each.value) <= 1 for each in quotient(above[:1], applying))
        margins += [one.plus(other.scaled(-1)) for one in above[:4] for other in below[:4]]
    if working.test and working.test.procedure == "sar_exclusion" and "" not in outcomes and record.of("ratio"):
        ratios += _exclusion_shares(working, working.test.data, [each for _, each in outcomes.get("power", ())][:2])
    densities = [each for _, each in outcomes.get("density", ())]
    for number, value in enumerate(record.of("ratio")):
        routes = product(ratios, [ONE, Estimate.exact(100)] if "%" in value.label and not value.unit else [ONE])
        mistakes = [("the result is not divided by its limit", densities)]
        estimate = working.check(value, routes, "ratio", "ratio", mistakes=mistakes.copy, slack=RATIO_SLACK)
        working.ratio = working.ratio if number and working.ratio else estimate
    for value in record.of("margin"):
        _margin(working, value, ratios, margins)
    _solved(working, bounds, ratios)


def _exclusion_shares(working: Working, data: Mapping[str, Any], power: Routes) -> Routes:
    """The share of the threshold by the rounded value, or that of the estimated SAR."""
    record, sars = working.record, working.bases[0].rules.data["sar"]["general"]
    values = exclusion_values(power, _distances(record, record.of("ratio")[0]), _frequencies(record))
    values += [each.map(lambda n: round(n, 1)) for each in values]
    wholes = ((limit, data["estimate_divisor"][body]["value"] * sars[body]) for body, limit in data["limit"].items())
    beyond = [Estimate.exact(each["value"] / sars[body]) for body, each in data["estimate_beyond"].items()]
    return [*quotient(values, [Estimate.exact(each) for pair in wholes for each in pair]), *beyond]


def _margin(working: Working, value: Value, ratios: Routes, differences: Routes) -> None:
    """Labs give it with either sign: as a difference, in decibels, or as a share."""
    if value.unit in DECIBELS:
        routes = [*(ONE.over(each) for each in ratios), *ratios]
        routes = routes[::-1] if value.figure.number < 0 else routes
    else:
        routes = [ONE.plus(each.scaled(-1)) for each in ratios] if value.unit == "%" else differences
        signed = [each.scaled(math.copysign(1, each.value * value.linear)) for each in routes]
        routes = [*signed, *(ONE.over(each) for each in ratios if not value.unit)]
    working.check(value, routes, "margin", "margin", slack=FORMULA_SLACK)


def _solved(working: Working, bounds: dict[str, Routes], ratios: Routes) -> None:
    """The distance and the gain at which the limit is reached."""
    record = working.record
    if not record.of("needed_distance", "allowed_gain"):
        return
    limit = bounds.get("density") or _rule_limits(working, "density")
    eirp = product(working.eirp, powers.optional(powers.factors(record, "reflection")))
    reach = [each.map(lambda mw: physics.power_density_mw_cm2(mw, 1) ** 0.5) for each in quotient(eirp, limit)]
    for value in record.of("needed_distance"):
        routes = sorted(reach, key=lambda each: each.value) if value.label.lower().count(" controlled") else reach
        is_chosen = (value.figure.half >= 0.5 or value.source == "text") and not value.worked
        ample = [e._replace(high=value.linear, used=()) for e in routes[:1] if is_chosen and value.linear > e.value]
        working.check(value, [*routes, *ample], "distance", "distance at which the limit is met", slack=FORMULA_SLACK)
    for value in record.of("allowed_gain"):
        routes = quotient(working.gains, ratios) or quotient(limit, _spread(record, value, working.conducted))
        by_other_rules = [each._replace(low=0) for each in routes[:1] if value.source == "table"]
        if len(record.of("allowed_gain")) == 1:
            working.check(value, [*routes, *by_other_rules], "allowed-gain", "largest gain", slack=FORMULA_SLACK)
