"""The printed limit or threshold against the rule, and the frequency against its band."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from rfexposure import display
from rfexposure.auditing.estimate import Estimate
from rfexposure.auditing.row import Row
from rfexposure.bands.names import is_outside
from rfexposure.bands.table import CELLULAR
from rfexposure.readers.tables.listing import DECIBELS, Value
from rfexposure.readers.tables.unit_names import KIND_OF
from rfexposure.rules.exemptions import Exemption, Exposure, exemptions
from rfexposure.rules.rule_set import RuleSet
from rfexposure.rules.tables import POPULATIONS, Limit, Population
from rfexposure.units.quantities import Span

LOWEST_CHANNEL_MHZ = 2.5  # Half of a 5 MHz channel inside a band's edge.
_NEARBY_EDGE = 0.04  # A limit taken at the edge of a row's band lies within this share of its frequency.
_FAR_OUTSIDE = 0.03
_UNII_FROM_MHZ = 5150
_DOWNLINK = re.compile(r"(?i)down ?-?link|\bDL\b|base station|booster|repeater")
_FLUX_SLACK = 0.012  # The rules round their columns of H and of B separately.


class Basis(NamedTuple):
    rules: RuleSet
    population: Population

    @property
    def words(self) -> str:
        return f"{self.rules.title}, {self.rules.populations[self.population]['name']}"


class Allowed(NamedTuple):
    """A limit that is right for a row."""

    limit: Estimate
    test: Exemption | None = None


def check_frequency(row: Row) -> None:
    if not row.stated or not row.band or not is_outside(row.stated, row.band):
        return
    if _names_another_band(row, row.stated):
        return
    low, high = row.band.span
    clear = row.stated.high_mhz < low * (1 - _FAR_OUTSIDE) or row.stated.low_mhz > high * (1 + _FAR_OUTSIDE)
    message = (
        f"{display.span(*row.stated)} MHz lies outside {row.band.name}, "
        f"which transmits on {display.span(low, high)} MHz."
    )
    certain = (
        clear
        and not row.band.assumed
        and (row.band.family in CELLULAR or high < row.stated.low_mhz / 1.5 or low > row.stated.high_mhz * 1.5)
    )
    value = next(iter(row.values("frequency")), None)
    row.remark(value, "frequency-outside-band", "error" if certain else "warning", message)


def _names_another_band(row: Row, stated: Span) -> bool:
    """The table of bands holds uplinks, and labs also number the bands of 5 GHz Wi-Fi."""
    headings = " ".join(column.heading for column in row.listing.of("frequency"))
    around = " ".join([*row.entry.cells, row.entry.section, row.listing.caption, headings])
    numbered_only = not re.search(r"(?i)LTE|CDMA|UMTS|\bNR\b|\bn\d|GSM|WLAN|Wi-?Fi|802|BT|BLE|tooth", row.label)
    return bool(_DOWNLINK.search(around)) or (numbered_only and stated.low_mhz >= _UNII_FROM_MHZ)


def as_limit(value: Value) -> Estimate:
    """A limit of "1" is not 0.6 rounded up, though a threshold of "3" mW may be 2.7."""
    unit = 2 * value.half * 0.9999
    if value.unit in DECIBELS or KIND_OF[value.unit] == "power":
        return Estimate(value.linear(-value.half), value.linear(unit), value.linear())
    size = abs(value.number)
    down, up = (
        (min(value.half, 0.02 * size),) * 2
        if value.half >= 0.5 and size < 10
        else (min(unit, max(value.half, 0.02 * size)), unit)
    )
    return Estimate(value.linear(-down), value.linear(up), value.linear())


def _of_kind(limit: Limit | None, value: Value) -> list[float]:
    if not limit:
        return []
    if (kind := KIND_OF[value.unit]) == "density":
        return [limit.density_mw_cm2, limit.equivalent_mw_cm2("e"), limit.equivalent_mw_cm2("h")]
    return [each for each in [limit.e_v_m if kind == "e" else limit.h_a_m] if each]


def _spans(row: Row) -> Iterator[Span]:
    """Where a right limit may be taken, the proper place first."""
    if row.span:
        yield row.span
    if row.band and row.stated:
        yield row.band.span


def allowed_limits(row: Row, value: Value, basis: Basis) -> list[Allowed]:
    if KIND_OF[value.unit] == "power":
        return list(_thresholds(row, value, basis))
    if KIND_OF[value.unit] == "sar":
        sar = basis.rules.data.get("sar", {})
        return [
            Allowed(Estimate.exact(limit))
            for each in (basis.population, "general")
            for limit in sar.get(each, {}).values()
        ]
    if not value.unit:
        tests = [test for test in exemptions(basis.rules) if test.procedure == "sar_exclusion"]
        return [Allowed(Estimate.exact(limit), test) for test in tests for limit in test.data["limit"].values()]
    table, found = basis.rules.table(basis.population), []
    for span in (span for span in _spans(row) if table.covers(span)):
        inside = min(LOWEST_CHANNEL_MHZ, (span.high_mhz - span.low_mhz) / 2)
        narrow = Span(span.low_mhz + inside, span.high_mhz - inside)
        wide = Span(span.low_mhz * (1 - _NEARBY_EDGE), span.high_mhz) if span is row.stated else span
        columns = zip(*(_of_kind(table.worst(each), value) for each in (span, narrow, wide)), strict=False)
        slack = _FLUX_SLACK if value.unit == "ut" else 0.001
        found += [Allowed(Estimate(min(each) * (1 - slack), max(each) * (1 + slack), each[0])) for each in columns]
    return found


def _thresholds(row: Row, value: Value, basis: Basis) -> Iterator[Allowed]:
    spans = list(_spans(row))
    distances = row.distances_cm(value.column)
    for body in ("trunk", "extremity"):
        for test in sorted(exemptions(basis.rules), key=lambda test: "only_among_itself" in test.data):
            flat = test.procedure == "by_frequency"
            anywhere = [Span(*test.data["rows"][0]["mhz"])] if flat and len(test.data["rows"]) == 1 else []
            unstated = [test.range.from_cm] if flat else []
            # Filings take 5 mm for anything closer.
            for distance_cm in [max(each, 0.5) for each in distances] or unstated:
                for span in spans or anywhere:
                    exposure = Exposure(span, distance_cm, basis.population, body)
                    if not (found := test.threshold(exposure)):
                        continue
                    near = [found.mw, *_tabulated(test, exposure)]
                    yield Allowed(Estimate(min(near) * 0.998, max(near) * 1.002, found.mw), test)


def _tabulated(test: Exemption, exposure: Exposure) -> Iterator[float]:
    """Labs read a threshold at a nearby frequency: an edge of the band, or a row of a printed table."""
    low, high = exposure.span
    spans = [
        Span(low * (1 - _NEARBY_EDGE / 2), low),
        Span(high, high * (1 + _NEARBY_EDGE)),
        Span(low * 0.98, low * 0.98),
    ]
    spans.append(Span(low + (inside := min(LOWEST_CHANNEL_MHZ, (high - low) / 2)), high - inside))
    if test.procedure == "interpolated":
        rows = sorted((row["mhz"] for row in test.data["rows"]), key=lambda mhz: abs(math.log(mhz / high)))
        spans.append(Span(rows[0], rows[0]))
        if between := test.threshold(exposure, between_distances=True):
            yield between.mw
    yield from (found.mw for span in spans if (found := test.threshold(exposure._replace(span=span))))


def fitting(row: Row, value: Value, basis: Basis) -> Allowed | None:
    printed = as_limit(value)
    return next((each for each in allowed_limits(row, value, basis) if printed.meets(each.limit)), None)


def check_limit(row: Row, value: Value, basis: Basis, *, certain: bool) -> Allowed:
    """Returns the printed limit, with its correct value."""
    printed = row.given(value) if value.half < 0.5 else Estimate.exact(value.linear())
    if right := fitting(row, value, basis):
        row.results_checked += 1
        stricter = KIND_OF[value.unit] == "power" or as_limit(value).high < right.limit.value
        correct = min(right.limit.value, printed.value) if stricter else right.limit.value
        return right._replace(limit=printed._replace(value=correct))
    if not (expected := _meant(allowed_limits(row, value, basis), printed.value)):
        return Allowed(printed)
    row.results_checked += 1
    understates = printed.value > expected.limit.value
    if not understates and _is_the_tables_lowest(row, value, basis):
        return expected._replace(limit=printed)
    code, reason = ("threshold", "") if expected.test else _cause(row, value, basis, expected)
    noun = f"threshold ({expected.test.citation})" if expected.test else "limit"
    row.report(
        value, code, "error" if certain else "warning", noun, expected.limit.value, reason, understates=understates
    )
    return expected._replace(limit=printed._replace(value=expected.limit.value if certain else printed.value))


def _meant(allowed: list[Allowed], printed: float) -> Allowed | None:
    """Of several tests, the document means the one that it comes nearest to. Nobody misprints the test of 1 mW."""
    if not allowed or not allowed[0].test:
        return next(iter(allowed), None)
    tests = [each for each in allowed if each.test and "only_among_itself" not in each.test.data]
    return min(tests, key=lambda each: abs(math.log(each.limit.value / max(printed, 1e-30))), default=None)


def _is_the_tables_lowest(row: Row, value: Value, basis: Basis) -> bool:
    """Holding every row to the limit of the strictest is safe, and common."""
    entries, position = row.listing.entries, value.column.position
    if any(entry.cells[position] != row.entry.cells[position] for entry in entries):
        return False
    return any(fitting(Row(row.listing, entry, row.reading), value, basis) for entry in entries)


def _cause(row: Row, value: Value, basis: Basis, expected: Allowed) -> tuple[str, str]:
    """The code of a wrong limit, and the likely reason."""
    table, span = basis.rules.table(basis.population), row.span
    if span and span.low_mhz < span.high_mhz and _within_range(value, [table.at(mhz) for mhz in span], expected):
        worst = table.worst(span)
        top = any(as_limit(value).meets(Estimate.exact(each)) for each in _of_kind(table.at(span.high_mhz), value))
        where = "at the upper edge of" if top else "well inside"
        lowest = display.plain(worst.frequency_mhz if worst else 0)
        return "limit-not-worst-case", f"it is taken {where} {display.span(*span)} MHz, and is lowest at {lowest} MHz"
    if any(fitting(row, value, Basis(basis.rules, other)) for other in POPULATIONS):
        return "limit", "it is the limit for the other population"
    if any(as_limit(value).meets(expected.limit.scaled(factor)) for factor in (10, 0.1)):
        return "limit", "a slipped decimal point, or W/m² taken for mW/cm²"
    return "limit", ""


def _within_range(value: Value, edges: list[Limit | None], expected: Allowed) -> bool:
    highest = max((each for limit in edges for each in _of_kind(limit, value)[:1]), default=0)
    return as_limit(value).meets(Estimate(expected.limit.value, highest, highest)) and highest > expected.limit.value
