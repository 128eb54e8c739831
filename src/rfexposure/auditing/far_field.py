"""What follows from the far-field formula: density and field, margin, safe distance and largest gain."""

import math

from rfexposure import display, physics
from rfexposure.auditing.chain import Chain
from rfexposure.auditing.estimate import ONE, Estimate, Routes, distinct, product, quotient, total
from rfexposure.auditing.row import FORMULA_SLACK, RATIO_SLACK, Row, as_result
from rfexposure.readers.tables.glossary import FAR_FIELD
from rfexposure.readers.tables.listing import DECIBELS, Value
from rfexposure.readers.tables.unit_names import KIND_OF
from rfexposure.rules.rule_set import rule_set

_FROM_DENSITY = {"density": float, "e": physics.e_from_density, "h": physics.h_from_density}
TO_DENSITY = {"density": float, "e": physics.density_from_e, "h": physics.density_from_h}
_NOUNS = {"density": "power density", "e": "electric field", "h": "magnetic field"}


def _as_kind_of(value: Value, densities: Routes) -> Routes:
    return [each.map(_FROM_DENSITY[KIND_OF[value.unit]]) for each in densities]


def _reflected(row: Row, eirp: Routes) -> Routes:
    return product(eirp, *([row.given(each)] for each in row.values("reflection")))


def _spread(row: Row, value: Value, eirp: Routes) -> Routes:
    """The densities at the distances that hold for a column."""
    distances = [cm for cm in row.distances_cm(value.column) if cm > 1e-9]
    return product(_reflected(row, eirp), [Estimate.exact(physics.power_density_mw_cm2(1, cm)) for cm in distances])


def check_densities(row: Row, chain: Chain) -> Routes:
    """Returns the ways to the row's power density, in mW/cm²."""
    found: Routes = []
    earlier: dict[Value, Estimate] = {}
    for value in row.values(*FAR_FIELD):
        kind, own = KIND_OF[value.unit], _spread(row, value, chain.eirp)
        if value.column.has("total") and sum(each.unit == value.unit for each in earlier) == 1:
            continue  # It adds up several rows.
        figure = _check_density(row, value, chain, own + _from_earlier(value, earlier, calculated=bool(own)))
        row.results.setdefault(kind, figure)
        row.densities.append(Estimate(value.number - value.half, value.number + value.half, value.number))
        earlier[value] = figure.map(TO_DENSITY[kind])
        found += [earlier[value], *own]
        if own:
            _remark_if_too_close(row, value)
    if not found and (unprinted := row.values("ratio", "margin", "limit")):
        found = _spread(row, unprinted[0], chain.eirp)
    return distinct(found)


def _from_earlier(value: Value, earlier: dict[Value, Estimate], *, calculated: bool) -> Routes:
    """A result may restate one in another unit, or add up those in its own."""
    at_cm = value.column.meaning.at_cm
    near = [each for each in earlier if at_cm is None or each.column.meaning.at_cm in {None, at_cm}]
    alike = [earlier[each] for each in near if each.unit == value.unit]
    if calculated:
        return [*(earlier[each] for each in near), *([total(alike)] if len(alike) > 1 else [])]
    # Without inputs, a second column is another measurement, and so may a field be beside a field.
    return [earlier[each] for each in near if not alike and KIND_OF[each.unit] == KIND_OF[value.unit]]


def _check_density(row: Row, value: Value, chain: Chain, densities: Routes) -> Estimate:
    kind, routes = KIND_OF[value.unit], _as_kind_of(value, densities)
    lower = _as_kind_of(value, _spread(row, value, chain.lower_gain))

    def fits(candidates: Routes) -> bool:
        return any(as_result(value).meets(each, FORMULA_SLACK) for each in candidates)

    if routes and not fits(routes) and fits(lower):
        reason = "it uses the lower of the two gains in the row, or leaves out the tune-up tolerance"
        row.report(value, "lower-gain-used", "warning", _NOUNS[kind], routes[0].value, reason, understates=True)
        routes = lower
    mistakes = [(why, _as_kind_of(value, _spread(row, value, each))) for why, each in chain.wrong_eirp]
    code = "power-density" if kind == "density" else "field"
    return row.check(value, routes, code, _NOUNS[kind], mistakes=mistakes, slack=FORMULA_SLACK)


def _remark_if_too_close(row: Row, value: Value) -> None:
    boundary_cm, distance_cm = rule_set("fcc").mobile_from_cm.value, max(row.distances_cm(value.column))
    if distance_cm < boundary_cm and not any(finding.code == "too-close" for _, finding in row.findings):
        message = (
            f"The far-field formula is used at {display.distance(distance_cm)}. Closer than "
            f"{display.distance(boundary_cm)} it shows nothing: an exemption or a measurement is needed."
        )
        row.remark(value, "too-close", "warning", message)


def check_margins(row: Row, densities: Routes, limits: Routes, ratios: Routes) -> None:
    """Labs subtract either way round."""
    for value in row.values("margin"):
        if value.unit not in DECIBELS:
            sign = 1 if value.number <= 0 else -1
            excesses = [each.plus(limit.scaled(-1)) for each, limit in _subtracted(value, densities, limits, ratios)]
            routes = [excess.scaled(way) for way in (sign, -sign) for excess in excesses]
        elif value.unit == "db" and not row.listing.of("allowed_gain"):
            routes = [*quotient([ONE], ratios), *ratios]
        else:
            continue
        row.check(value, routes, "margin", "margin", slack=RATIO_SLACK, higher_is_safe=value.number <= 0)


def _subtracted(margin: Value, densities: Routes, limits: Routes, ratios: Routes) -> list[tuple[Estimate, Estimate]]:
    """The results and limits whose difference a margin in this unit can be."""
    kind = KIND_OF[margin.unit]
    if kind in _FROM_DENSITY:
        return [(each, limit) for each in _as_kind_of(margin, densities) for limit in _as_kind_of(margin, limits)]
    shares = [(ratio, ONE) for ratio in ratios]
    if not kind:
        return shares + [(each, limit) for each in densities for limit in limits]
    return shares if kind == "percent" else []


def check_distances(row: Row, chain: Chain, limits: Routes) -> None:
    def reach(eirp: Routes) -> Routes:
        per_limit = quotient(_reflected(row, eirp), limits)
        return [each.map(lambda mw: math.sqrt(physics.power_density_mw_cm2(mw, 1))) for each in per_limit]

    for value in row.values("needed_distance"):
        routes = reach(chain.eirp + chain.lower_gain)
        # A round figure beyond the calculated one is the separation that the maker chose.
        chosen = is_round_distance(value.linear()) or value.column.has("chosen")
        if not (chosen and any(value.linear() >= each.low for each in routes)):
            mistakes = [(why, reach(each)) for why, each in chain.wrong_eirp]
            row.check(value, routes, "distance", "distance", mistakes=mistakes, slack=FORMULA_SLACK)


def is_round_distance(distance_cm: float) -> bool:
    return round(distance_cm, 6) % 5 == 0


def check_allowed_gain(row: Row, chain: Chain, limits: Routes) -> None:
    """Other rules can ask for less, and of several columns the lowest is the one that holds."""
    if value := min(row.values("allowed_gain"), key=Value.linear, default=None):
        routes = quotient(limits, _spread(row, value, chain.conducted))
        if routes and as_result(value).low > max(each.high for each in routes):
            row.check(value, routes, "allowed-gain", "largest gain", slack=FORMULA_SLACK, higher_is_safe=False)
