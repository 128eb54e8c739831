"""Tables of reported SAR against its limit, and of the pairs whose peaks lie apart."""

import math
import re
from collections.abc import Iterator, Sequence

from rfexposure import physics
from rfexposure.documents.figures import Figure, figures_of
from rfexposure.documents.layout import Entry, Grid
from rfexposure.documents.notation import PLAIN_NUMBER, is_empty, tokens_of, unit_in_label
from rfexposure.documents.roles.checks import Check, limit_check, says_within, verdict_check, with_ratio
from rfexposure.documents.roles.probes import figures_in
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import Record, Table, Value
from rfexposure.documents.roles.relations.estimate import Estimate, given, total
from rfexposure.documents.roles.relations.working import RATIO_SLACK, compared
from rfexposure.documents.roles.subjects import Subject, radio_name, stated_span, words_of

_ROWS = {
    "limit": r".*limit.*W/kg.*",
    "sar": r"(?=.*(?:reported|scaled))(?!.*(?:sum|total)).*SAR.*W/kg.*",
    "peak": r".*(?:peak|x, ?y, ?z).*\(mm\)",
    "frequency": r"(?:range|freq\w*\.?) \([MG]Hz\)",
    "ratio": r"ratio",
    "name": r"mode|band|radio|technology|transmitter|(?:test )?position",
}
_PAIRS = {
    "limit": r"(?:SPLSR )?(?:limit|threshold)",
    "sum": r"(?:sum|total|Σ|combined).*SAR.*|SAR sum.*",
    "apart": r".*(?:peak|separation|distance).*\(mm\)",
    "splsr": r"SPLSR(?: result| value)?s?",
    "term": r".*SAR.*W/kg.*",
    "verdict": r"finding|result|verdict|volume scan.*",
    "name": r"(?:first|second) \w+|pair|\w+ [12AB]|combination|scenario|case|(?:test )?position",
}
_Cells = dict[str, list[Value]]


def _roles(grid: Grid, known: dict[str, str]) -> list[str]:
    headings = (" ".join(each.split()) for each in grid.headings)
    return [next((role for role, words in known.items() if re.fullmatch(words, each, re.I)), "") for each in headings]


def is_of_sar(grid: Grid) -> bool:
    """Only a table whose every column is understood, and whose every row has its figures."""
    if not any("SAR" in each for each in grid.headings):
        return False
    for known, needed in ((_ROWS, {"sar", "limit"}), (_PAIRS, {"sum", "apart", "splsr"})):
        if all(roles := _roles(grid, known)) and needed <= set(roles):
            cells = (each.cells[roles.index(role)] for each in grid.entries for role in needed)
            return all(PLAIN_NUMBER.fullmatch(each) and float(each) > 0 for each in cells)
    return False


def _values(grid: Grid, entry: Entry, roles: Sequence[str]) -> _Cells:
    found: _Cells = {}
    for n, (role, heading, cell) in enumerate(zip(roles, grid.headings, entry.cells, strict=False)):
        unit, is_words = unit_in_label(heading), role in {"name", "verdict", "peak"}
        figures = (
            [Figure(cell, "0", 0, 0)] if is_words else figures_of(cell, "thousands", unit) if tokens_of(cell) else []
        )
        for figure in figures if not is_empty(cell) else ():
            found.setdefault(role, []).append(
                Value(figure, role, unit, frozenset(), heading, entry.spot(n), position=n)
            )
    return found


def take_sar(reading: Reading, grids: Sequence[tuple[int, Grid]]) -> None:
    records: list[Record] = []
    for order, grid in grids:
        if "sar" in (roles := _roles(grid, _ROWS)):
            table = Table(grid, [], order)
            table.records = [_record(reading, table, entry, _values(grid, entry, roles)) for entry in grid.entries]
            records += table.records
        else:
            roles = _roles(grid, _PAIRS)
            for entry in grid.entries:
                reading.checks += _pair(reading, _values(grid, entry, roles), records)
    reading.others += records


def _record(reading: Reading, table: Table, entry: Entry, cells: _Cells) -> Record:
    (sar, *_), (limit, *_) = cells["sar"], cells["limit"]
    name = " ".join(each.figure.printed for each in cells.get("name", ()))
    known = [(own[each.population], own["grams"]) for each in reading.bases if (own := each.rules.data.get("sar"))]
    limits = {limit_w_kg: grams[body] for own, grams in reversed(known) for body, limit_w_kg in reversed(own.items())}
    right = known[0][0]["trunk"] if known else limit.linear
    step = compared(limit, [*map(Estimate.exact, [right, *limits])], "limit", "SAR limit")
    ratio = sar.linear / step.expected.value
    reading.checks.append(
        Check(step, name, ratio=ratio, changes=not step.fits and physics.exceeds(ratio) != (sar.linear > limit.linear))
    )
    for value in cells.get("ratio", ()):
        routes = [given(sar).scaled(1 / each) for each in (step.expected.value, limit.linear)]
        working = f"Ratio = {sar.figure.printed} W/kg / {step.expected.value:g} W/kg"
        reading.checks.append(Check(compared(value, routes, "ratio", "ratio", slack=RATIO_SLACK), name, working, ratio))
    values = [sar, *cells.get("frequency", ()), *cells.get("peak", ())]
    sar.at_cm = max((each.linear for each in figures_in(table.grid.title, "length", sar.spot)), default=None)
    reading.checks.append(limit_check(sar, name, ratio, "reported SAR"))
    sar.ideas = frozenset([f"{limits[limit.linear]} g"] if limit.linear in limits else [])
    subject, radio = Subject(name, stated=stated_span(values)), radio_name(table.grid.title) or name
    record = with_ratio(
        Record(subject, values, table.order, entry.spot(), table, entry, radio), reading.bases[0], ratio
    )
    if record.working:
        record.working.ratio = given(sar).scaled(1 / step.expected.value)
    return record


def peak_of(record: Record) -> list[float]:
    """In mm."""
    found = [re.findall(r"-?\d+(?:\.\d+)?", each.figure.printed.replace("−", "-")) for each in record.of("peak")]
    return [*map(float, found[0])] if found and len(found[0]) == 3 else []


def _pair(reading: Reading, cells: _Cells, records: Sequence[Record]) -> Iterator[Check]:
    names = [" ".join(each.figure.printed.split()) for each in cells.get("name", ())]
    row, (added, *_), (apart, *_), (splsr, *_) = " and ".join(names), cells["sum"], cells["apart"], cells["splsr"]
    rules = next(
        (each.rules.data["peak_separation"] for each in reading.bases if "peak_separation" in each.rules.data), None
    )
    sources = [
        [
            each
            for each in records
            if words_of(name) in map(words_of, (each.name, each.radio, f"{each.radio} {each.name}"))
        ]
        for name in names
    ]
    pairs = [(one, other) for one in sources[0] for other in sources[1]] if len(sources) == 2 else []
    sums, gaps = [given(added)], [given(apart)]
    terms = [cells["term"]] if len(cells.get("term", ())) > 1 else [[each.values[0] for each in pair] for pair in pairs]
    if routes := [total(map(given, each)) for each in terms]:
        yield Check(step := compared(added, routes, "sum", "sum of SAR"), row)
        sums.insert(0, step.expected)
    peaks = [(peak_of(one), peak_of(other)) for one, other in pairs]
    if routes := [Estimate.exact(math.dist(one, other) / 10) for one, other in peaks if one and other and one != other]:
        yield Check(step := compared(apart, routes, "distance", "distance between the peaks", slack=RATIO_SLACK), row)
        gaps.insert(0, step.expected)
    if not rules:
        return
    routes = [each.map(lambda sar: sar**physics.SPLSR_EXPONENT).over(gap.scaled(10)) for each in sums for gap in gaps]
    limits = [each["value"] for each in rules.values()]
    step = compared(splsr, routes, "splsr", "SPLSR")
    limit = limits[0]
    for value in cells.get("limit", ()):
        yield Check(own := compared(value, [*map(Estimate.exact, limits)], "limit", "SPLSR limit"), row)
        limit = own.expected.value
    ratio = routes[0].value / limit
    working = f"SPLSR = (SAR1 + SAR2)^1.5 / R = {sums[0].value:.4g}^1.5 / {gaps[0].value * 10:.4g} mm"
    yield Check(step, row, working, ratio, changes=not step.fits and physics.exceeds(ratio) != (splsr.linear > limit))
    if not cells.get("verdict") and step.fits:
        yield limit_check(splsr, row, splsr.linear / limit, "SPLSR")
    for value in cells.get("verdict", ()):
        if says_within(value.figure.printed, value.label) and min(routes[-1].low, splsr.linear) > limit:
            yield verdict_check(value.figure.printed, value.spot, row, ratio, "the SPLSR limit", within=True)
