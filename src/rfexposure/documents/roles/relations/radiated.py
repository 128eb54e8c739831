"""Gain, and the radiated power that follows from a conducted power or from a field strength."""

from collections.abc import Iterator

from rfexposure import physics
from rfexposure.documents.roles.records import DECIBELS, Record, Value
from rfexposure.documents.roles.relations import powers
from rfexposure.documents.roles.relations.estimate import ONE, Estimate, Routes, distinct, given, product, quotient
from rfexposure.documents.roles.relations.powers import AGREE, factors, optional
from rfexposure.documents.roles.relations.working import FORMULA_SLACK, Working, compared
from rfexposure.documents.roles.subjects import MIMO

DIPOLE = physics.eirp_from_erp(1)
USUAL_RANGE_CM = 300.0


def work_gains(working: Working) -> None:
    record = working.record
    values = [value for value in record.inputs("gain") if value.kind in {"gain", "db"}]
    in_db = [value for value in values if value.unit == "dbi"] or [value for value in values if value.unit in DECIBELS]
    own = bool(record.of("gain"))
    routes = []
    for value in values:
        if own and in_db and value not in in_db:
            sources = product(_with_arrays(working, in_db), optional(factors(record, "loss")))
            routes.append(working.check(value, [*map(given, reversed(in_db)), *sources], "conversion", "gain"))
        elif own and value.unit == "numeric" and (stated := _stated_elsewhere(working)):
            sources = product(_with_arrays(working, stated), optional(factors(record, "loss")))
            lower = value.linear < min(each.linear for each in stated) and len({each.linear for each in stated}) == 1
            if lower or compared(value, sources, "", "").fits:
                routes.append(working.check(value, sources, "conversion", "numeric gain"))
            else:
                routes.append(given(value))
    plain = [value for value in values if not any(value is route.used[0] for route in routes)]
    routes = [*_with_arrays(working, plain), *product(routes, optional(_arrays(working)))]
    routes = sorted(routes, key=lambda route: -route.value) if record.of("array") else routes
    working.gains = product(routes, factors(record, "amplifier") or [ONE])


def _stated_elsewhere(working: Working) -> list[Value]:
    return [value for _, value in working.record.offered if value.role == "gain" and value.unit == "dbi"]


def _arrays(working: Working) -> Routes:
    record = working.record
    counts = [
        Estimate.exact(value.figure.number, value) for value in record.inputs("chains") if value.figure.number > 1
    ]
    chains = [len(level.values) for level in working.levels if len(level.values) > 1]
    implied = chains or ([2, 3, 4] if MIMO.search(f"{record.subject.name} {record.subject.section}") else [])
    return [*factors(record, "array"), *counts, *map(Estimate.exact, implied)]


def _with_arrays(working: Working, values: list[Value]) -> Routes:
    """Each gain alone, the highest first; with an array's gain; and as one of several chains."""
    ordered = sorted(values, key=lambda value: -value.highest) if working.record.of("gain") else values
    routes = product([given(value) for value in ordered[:12]], optional(_arrays(working)))
    chains = [value for value in values if value.has("numbered")] or values
    if 1 < len(chains) <= 8:
        decibels = [physics.db_from_linear(max(value.highest, 1e-30)) for value in chains]
        for correlated in (True, False):
            gain = physics.linear_from_db(physics.directional_gain_dbi(decibels, correlated=correlated))
            routes.append(Estimate(gain * 0.998, gain * 1.002, gain, tuple(chains)))
    return routes


def from_fields(working: Working) -> Routes:
    """Its EIRP by each field strength."""
    record, routes = working.record, Routes()
    for value in record.inputs("field"):
        ranges = [value.at_cm] if value.at_cm else [each.linear for each in record.inputs("range")] or [USUAL_RANGE_CM]
        for each in ranges:
            # The level is of the square of the field. Labs round the constant that converts it to 0.1 dB.
            route = given(value).scaled(physics.eirp_from_field(1e-6, each))
            routes.append(route._replace(low=route.low / 1.02, high=route.high * 1.02))
    return product(routes, optional(factors(record, "tolerance")), optional(factors(record, "duty")))


def range_cm(record: Record, field: Value) -> float | None:
    return field.at_cm or max((each.linear for each in record.held("range")), default=None)


def radiated_figures(record: Record) -> Iterator[tuple[float, Value]]:
    """Each that it states, as an EIRP in mW."""
    for value in record.of("eirp", "erp", "field"):
        if value.role == "field":
            yield value.highest * physics.eirp_from_field(1e-6, range_cm(record, value) or USUAL_RANGE_CM), value
        elif value.kind == "power" and value.figure.printed:
            yield value.highest * (DIPOLE if value.role == "erp" else 1), value


def work_radiated(working: Working) -> None:
    record, fields = working.record, from_fields(working)
    if fields and len(values := powers.stated_powers(record)) and record.of("field"):
        first = values[0]
        if record.values.index(record.of("field")[0]) < (record.values.index(first) if first in record.values else 0):
            routes = [*quotient(fields, working.gains), *fields, *(each.scaled(1 / DIPOLE) for each in fields)]
            sure = not powers.is_tuned(first) and not first.has("measured", "nominal")
            working.check(first, routes, "eirp", "power from the field strength", slack=FORMULA_SLACK, sure=sure)
    losses = factors(record, "loss")
    net = product(working.gains, [*losses, ONE] if record.of("loss") else optional(losses))
    net += product(working.gains, [ONE.over(each) for each in losses]) if record.of("loss") else []
    chain = product(working.conducted, net)
    values = [value for value in record.inputs("eirp", "erp") if value.kind == "power" and value.figure.printed]
    values = [value for value in values if value.source != "working"] or ([] if chain or fields else values)
    values = values if record.of("eirp", "erp") or not record.of("power", "field") else []
    printed = Routes()
    for value in values:
        before = [level for level in working.levels if 0 <= level.values[0].position < value.position]
        early = product(powers.usable(record, before)[0], net) if len(before) < len(working.levels) else []
        bare = product([given(each) for each in powers.stated_powers(record)], net) if value is not values[-1] else []
        printed.append(_radiated(working, value, printed, [*chain, *fields, *early, *bare]))
    top = max((each.value for each in printed), default=0)
    pairs = zip(printed, values, strict=True)
    last = [each for each, value in pairs if each.high * AGREE >= top or value.has("timed", "average")]
    tolerances, duties = factors(record, "tolerance"), factors(record, "duty")
    working.eirp = distinct([*product(last[::-1], optional(duties), optional(tolerances)), *chain, *fields])
    working.slips += [(reason, "eirp", routes) for reason, routes in _slips(working)]
    working.slips.append(("the tolerance is left out", "eirp", printed))
    if not working.conducted:
        working.conducted = quotient(working.eirp, net)


def _radiated(working: Working, value: Value, earlier: Routes, sources: Routes) -> Estimate:
    """As an EIRP."""
    record, scale = working.record, DIPOLE if value.role == "erp" else 1
    around = [optional(factors(record, role)) for role in ("tolerance", "duty")]
    twins = [
        each for each in reversed(earlier) if not (value.ideas - each.used[0].ideas) & {"tuneup", "timed", "average"}
    ]
    twins = [each for each in twins if each.used[0].unit != value.unit or each.used[0].role != value.role]
    if value.has("maximum") and not any(each.used[0].has("maximum") for each in twins) and not sources:
        twins = []
    routes = [each.scaled(1 / scale) for each in [*twins[:1], *sources, *product(earlier, *around)]]
    if value.has("eirp") and value.has("erp"):
        routes += [each.scaled(scale) for each in routes]
    if value.spread_db or not (twins or sources or (compared(value, routes or [ONE], "", "").fits and routes)):
        return given(value).scaled(scale)

    def mistakes() -> Iterator[tuple[str, Routes]]:
        yield from ((reason, [each.scaled(1 / scale) for each in wrong]) for reason, wrong in _slips(working))
        yield "it is the EIRP, and not the ERP", sources if scale > 1 else []

    noun = "ERP" if value.role == "erp" else "EIRP"
    is_tuned = record.of("tolerance") or any(map(powers.is_tuned, record.of("power")))
    sure = bool(twins or is_tuned or not powers.is_tuned(value))
    code = "conversion" if twins and twins[0].used[0].role == value.role else "eirp"
    estimate = working.check(value, routes, code, noun, mistakes=mistakes, slack=FORMULA_SLACK, sure=sure)
    by_eirp = value.has("eirp") and any(estimate.meets(each, FORMULA_SLACK) for each in sources)
    return estimate if by_eirp else estimate.scaled(scale)


def _slips(working: Working) -> Iterator[tuple[str, Routes]]:
    conducted, gains = working.conducted, working.gains
    if not conducted or not gains:
        return
    yield "the gain is left out", conducted
    for reason, kind, routes in working.slips:
        if kind == "conducted":
            yield reason, product(routes, gains)
    yield "the ERP is used as EIRP", [each.scaled(1 / DIPOLE) for each in product(conducted, gains[:1])]
    in_db = [each.figure.number for each in working.record.inputs("gain") if each.unit in DECIBELS]
    yield "the gain in dBi is used as a factor", product(conducted, [Estimate.exact(n) for n in in_db if n > 0])
