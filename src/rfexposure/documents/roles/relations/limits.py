"""A printed limit or threshold against the rule."""

import itertools
import math
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from rfexposure.documents.roles.records import DECIBELS, Record, Value
from rfexposure.documents.roles.relations.estimate import Estimate, given
from rfexposure.documents.roles.relations.working import Basis, Step, Working
from rfexposure.rules.exemptions import Exemption, Exposure, exemptions
from rfexposure.rules.rule_set import rule_set, rule_set_ids
from rfexposure.rules.tables import Limit, Population
from rfexposure.units.quantities import Span

_LOWEST_CHANNEL_MHZ = 2.5  # Half of a 5 MHz channel inside a band's edge.
_NEARBY_EDGE = 0.04  # A limit taken at the edge of a row's band lies within this share of its frequency.
_FLUX_SLACK = 0.012  # The rules round their columns of H and of B separately.
_FAR_FROM_IT = 4.5  # A figure this many times off is not meant as that threshold.


class Allowed(NamedTuple):
    """A limit that is right for a record."""

    limit: Estimate
    basis: Basis
    test: Exemption | None = None
    extremity: bool = False


@cache
def exclusion_test() -> Exemption:
    tests = (test for id_ in rule_set_ids() for test in exemptions(rule_set(id_)))
    return next(test for test in tests if test.procedure == "sar_exclusion")


def spans_of(record: Record) -> list[tuple[Span, tuple[Value, ...]]]:
    """Where its limit may be taken, the proper place first."""
    own = [value for value in record.of("frequency") if value.unit and value.linear > 0 and not value.has("roughly")]
    channels = [value for value in own if value.figure.upper is None]
    ordered = [*sorted(channels, key=lambda each: each.source != "working"), *own]
    found: list[tuple[Span, tuple[Value, ...]]] = [(value.span, (value,)) for value in ordered]
    subject = record.subject
    if len(channels) > 1 and subject.stated and all(value.source == "table" for value in channels):
        found.insert(0, (subject.stated, tuple(channels)))
    if not own and subject.stated:
        found.append((subject.stated, ()))
    if named := re.search(r"(?<![\d.])(\d{3,4}(?:\.\d+)?) ?MHz", subject.name):
        found += [(Span(float(named[1]), float(named[1])), ())] * bool(float(named[1]) % 50)
    if band := subject.band:
        found.append((band.span, ()))
    is_placed = own or (band and not band.assumed)
    elsewhere = [] if is_placed else [value for value in record.inputs("frequency") if value.linear > 0]
    rough = [value for value in record.of("frequency") if value.has("roughly")]
    return [*found, *((value.span, (value,)) for value in (*elsewhere[:12], *rough))]


def as_limit(value: Value) -> Estimate:
    """A limit of "1" is not 0.6 rounded up, though a threshold of "3" mW may be 2.7."""
    number, half = value.figure.number, value.figure.half
    up = 2 * half * 0.9999
    down = half if value.unit in DECIBELS or value.kind == "power" else min(up, max(half, 0.02 * number))
    if half >= 0.5 and number < 10 and value.kind != "power":
        down = up = min(half, 0.02 * number)
    return Estimate(value.in_base(number - down), value.in_base(number + up), value.linear, (value,))


def _of_kind(limit: Limit | None, kind: str) -> list[float]:
    if not limit:
        return []
    if kind == "density":
        return [limit.density_mw_cm2, limit.equivalent_mw_cm2("e"), limit.equivalent_mw_cm2("h")]
    return [each for each in [limit.e_v_m if kind == "e" else limit.h_a_m] if each]


def allowed_limits(record: Record, kind: str, basis: Basis, at_cm: float | None = None) -> Iterator[Allowed]:
    if kind == "power":
        yield from _thresholds(record, basis, at_cm)
    elif kind == "sar":
        limits = (each for name in (basis.population, "general") for each in basis.rules.data["sar"][name].values())
        yield from (Allowed(Estimate.exact(limit), basis) for limit in limits)
    elif not kind:
        test = exclusion_test()
        yield from (Allowed(Estimate.exact(n), basis, test, body != "trunk") for body, n in test.data["limit"].items())
    elif kind in {"density", "e", "h"}:
        for span, used in spans_of(record):
            found = _levels(basis.rules.id, basis.population, kind, span, is_a_channel=bool(used))
            yield from (Allowed(each._replace(used=used), basis) for each in found)


@lru_cache(maxsize=8192)
def _levels(rules: str, population: Population, kind: str, span: Span, *, is_a_channel: bool) -> list[Estimate]:
    table, slack = rule_set(rules).table(population), _FLUX_SLACK if kind == "h" else 0.001
    inside = min(_LOWEST_CHANNEL_MHZ, (span.high_mhz - span.low_mhz) / 2)
    narrow = Span(span.low_mhz + inside, span.high_mhz - inside)
    wide = Span(span.low_mhz * (1 - _NEARBY_EDGE), span.high_mhz) if is_a_channel else span
    found = zip(*(_of_kind(table.worst(part), kind) for part in (span, narrow, wide)), strict=False)
    return [Estimate(min(each) * (1 - slack), max(each) * (1 + slack), each[0]) for each in found if table.covers(span)]


def _thresholds(record: Record, basis: Basis, at_cm: float | None) -> Iterator[Allowed]:
    spans = spans_of(record)[:4]
    distances = [Estimate.exact(at_cm)] if at_cm is not None else [*map(given, record.inputs("distance")[:4])]
    tests = sorted(enumerate(exemptions(basis.rules)), key=lambda pair: "only_among_itself" in pair[1].data)
    for body, (index, test) in itertools.product(basis.bodies, tests):
        flat = test.procedure == "by_frequency"
        anywhere = [(test.range.span, ())] if flat and len(test.data["rows"]) == 1 else []
        # Filings take 5 mm for anything closer, and the last distance of a table for anything farther.
        for distance in [Estimate.exact(test.range.from_cm)] if flat else distances:
            distance_cm = min(max(distance.value, 0.5 * (not flat)), math.nextafter(test.range.below_cm, 0))
            for span, used in spans or anywhere:
                if found := _threshold(basis.rules.id, index, Exposure(span, distance_cm, basis.population, body)):
                    yield Allowed(found._replace(used=(*used, *distance.used)), basis, test, body != "trunk")


@lru_cache(maxsize=16384)
def _threshold(rules: str, index: int, exposure: Exposure) -> Estimate | None:
    test = exemptions(rule_set(rules))[index]
    if not (found := test.threshold(exposure)):
        return None
    near = [found.mw, *_tabulated(test, exposure)]
    return Estimate(min(near) * 0.998, max(near) * 1.002, found.mw)


def _tabulated(test: Exemption, exposure: Exposure) -> Iterator[float]:
    """Labs read a threshold at a nearby frequency: an edge of the band, or a row of a printed table."""
    low, high = exposure.span
    places = [low * (1 - _NEARBY_EDGE / 2), low, high, high * (1 + _NEARBY_EDGE)]
    if test.procedure == "interpolated":
        places.append(min((row["mhz"] for row in test.data["rows"]), key=lambda mhz: abs(math.log(mhz / high))))
        if between := test.threshold(exposure, between_distances=True):
            yield between.mw
    yield from (found.mw for mhz in places if (found := test.threshold(exposure._replace(span=Span(mhz, mhz)))))


def _bases_for(working: Working, value: Value) -> list[Basis]:
    """That of the market whose unit or name the figure has comes first."""

    def suits(basis: Basis) -> tuple[bool, bool, bool]:
        named = re.search(r"\b(IC|ISED|RSS)\b" if basis.rules.market_id == "ca" else basis.rules.authority, value.label)
        per_unit = basis.rules.table("general").mw_cm2_per_unit
        return not named, value.kind == "density" and value.in_base(1) != per_unit, basis != working.bases[0]

    return sorted(working.bases, key=suits)


def fitting(working: Working, value: Value) -> Allowed | None:
    printed, bases = as_limit(value), _bases_for(working, value)
    found = (each for basis in bases for each in allowed_limits(working.record, value.kind, basis, value.at_cm))
    if not spans_of(working.record) and value.kind in {"density", "e"}:  # Any level that needs no frequency.
        rows = ((basis, basis.rules.table(basis.population)) for basis in bases)
        limits = ((b, t.row_limit(row, row.span.high_mhz)) for b, t in rows for row in t.rows)
        found = (Allowed(Estimate.exact(n), basis) for basis, limit in limits for n in _of_kind(limit, value.kind)[:1])
    return next((each for each in found if printed.meets(each.limit)), None)


def check_limit(working: Working, value: Value) -> Estimate:
    """Returns the limit as printed, with its correct value."""
    printed = given(value) if value.figure.half < 0.5 else Estimate.exact(value.linear, value)
    if right := fitting(working, value):
        working.basis = working.basis if working.basis and working.basis.population == "general" else right.basis
        working.extremity = right.extremity and (working.extremity or not working.test)
        working.test = working.test or right.test
        digits = math.log10(max(value.figure.number / value.figure.half, 1)) - 0.8 * (not right.limit.used) - 0.5
        noun = "threshold" if right.test else "limit"
        working.steps.append(Step(value, noun, noun, right.limit, fits=True, digits=max(min(digits, 2.7), 0.7)))
        stricter = value.kind == "power" or as_limit(value).high < right.limit.value
        return printed._replace(value=min(right.limit.value, printed.value) if stricter else right.limit.value)
    basis = _bases_for(working, value)[0]
    allowed = list(allowed_limits(working.record, value.kind, basis, value.at_cm))
    if value.kind in {"power", ""}:  # Nobody misprints the test of 1 mW, and other rules cap the power too.
        allowed = [each for each in allowed if each.test and "only_among_itself" not in each.test.data]
        allowed.sort(key=lambda each: abs(math.log(each.limit.value / max(value.linear, 1e-30))) + each.extremity)
        is_cap = value.unit in DECIBELS and value.has("eirp", "erp")
        allowed = [] if is_cap else allowed
    if not allowed:
        return printed
    meant = allowed[0]
    code, reason = ("threshold", "") if meant.test else _cause(working.record, value, basis)
    noun = f"threshold ({meant.test.citation})" if meant.test else "limit"
    near = (
        not meant.test or 1 / _FAR_FROM_IT < value.linear / meant.limit.value < _FAR_FROM_IT or value.source == "table"
    )
    sure = near and all(each in working.record.values or each.role != "frequency" for each in meant.limit.used)
    working.steps.append(Step(value, code, noun, meant.limit, fits=False, reason=reason, sure=sure))
    return printed._replace(value=meant.limit.value) if sure else printed


def _cause(record: Record, value: Value, basis: Basis) -> tuple[str, str]:
    printed, table = as_limit(value), basis.rules.table(basis.population)
    for span, _ in spans_of(record)[:1]:
        ends = [each for mhz in span for each in _of_kind(table.at(mhz), value.kind)[:1]]
        if ends and min(ends) < printed.low <= max(ends) * 1.03 and span.low_mhz < span.high_mhz:
            return "limit-not-worst-case", "it is not taken at the worst frequency of the band"
    for other in (Basis(rule_set(id_), name) for name in ("general", "occupational") for id_ in rule_set_ids()):
        if any(printed.meets(each.limit) for each in allowed_limits(record, value.kind, other)):
            return "limit", f"it is that of {other.words}"
    return "limit", ""
