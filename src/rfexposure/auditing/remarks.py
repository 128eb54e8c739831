"""What is wrong or doubtful in an exhibit although its arithmetic holds."""

import re
from collections.abc import Iterator, Sequence

from rfexposure import display
from rfexposure.auditing.findings import Finding, Severity
from rfexposure.auditing.steps import Found
from rfexposure.bands.names import find_band, is_outside
from rfexposure.bands.table import CELLULAR
from rfexposure.documents.roles.accounts.modes import distance_cm, is_confirmed
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import FAR_FIELD, RESULTS, Record, Table, Value
from rfexposure.documents.roles.relations.powers import AGREE, is_tuned, tolerance_db
from rfexposure.documents.roles.wording.glossary import meaning_of
from rfexposure.rules.printed import printed_formula
from rfexposure.rules.rule_set import rule_set
from rfexposure.units.quantities import MW_CM2_PER

_FAR_OUTSIDE = 0.05  # Of a band's edge.
_UNII_FROM_MHZ = 5000
_DOWNLINK = re.compile(r"(?i)down.?link|\bDL\b|base ?station|booster|repeater")
_COLUMNS = {"density": "s", "e_field": "e", "h_field": "h"}


def remark(
    record: Record | None, value: Value | None, code: str, severity: Severity, message: str, *, low: bool = False
) -> Found:
    printed = value.figure.printed if value else None
    return record, value, Finding(code, severity, message, printed=printed, understates=low)


def remarks_on(records: Sequence[Record], reading: Reading, *, population_given: bool) -> Iterator[Found]:
    """Of one table. What holds for several of its rows is said once."""
    by_code: dict[str, list[Found]] = {}
    for record in records:
        yield from _outside_its_band(record)
        for found in (*_of_inputs(record), *_of_method(record, reading, population_given=population_given)):
            by_code.setdefault(found[2].code, []).append(found)
    for (first, value, finding), *others in by_code.values():
        more = f" So it is in {display.counted(len(others), 'more row')}." * bool(others)
        also = tuple(sought for _, each, _ in others if each and (sought := each.sought))
        yield first, value, finding._replace(message=finding.message + more, also=also)


def _outside_its_band(record: Record) -> Iterator[Found]:
    name, section, stated = record.subject
    own = record.of("frequency")
    if not (record.table and own and stated and (band := find_band(name)) and is_outside(stated, band)):
        return
    # The table of bands holds uplinks, and labs also number the bands of 5 GHz Wi-Fi.
    numbered = not re.search(r"(?i)LTE|CDMA|UMTS|\bNR\b|\bn\d|GSM|WLAN|Wi-?Fi|802|BT|BLE|tooth", name)
    if _DOWNLINK.search(f"{name} {section} {record.table.grid.title} {own[0].label}") or (
        numbered and stated.low_mhz >= _UNII_FROM_MHZ
    ):
        return
    low, high = band.span
    far = 1 + _FAR_OUTSIDE if band.family in CELLULAR else 1.5
    certain = not band.assumed and (stated.high_mhz * far < low or stated.low_mhz > high * far)
    message = f"{display.span(*stated)} MHz lies outside {band.name}, which transmits on {display.span(low, high)} MHz."
    yield remark(record, own[0], "frequency-outside-band", "error" if certain else "warning", message)


def _of_inputs(record: Record) -> Iterator[Found]:
    for value in record.of("gain") if record.table and len(record.of("gain")) == 1 else ():
        if value.unit == "numeric" and "dbi" in meaning_of(value.label).units:
            message = "The column of gains is headed dBi but holds a numeric gain."
            yield remark(record, value, "gain-unit", "warning", message)
    gains = [each for each in record.of("gain") if each.unit == "dbi" and not each.has("numbered", "net", "earlier")]
    for step in record.steps if len(gains) > 1 else ():
        used = [each.linear for each in step.expected.used if each.role == "gain"]
        is_lower = used and max(used) * AGREE < max(each.linear for each in gains)
        if step.fits and step.value.role in FAR_FIELD and is_lower:
            message = f"The {step.noun} uses the lower of the two gains in its row, or leaves out the tolerance."
            yield remark(record, step.value, "lower-gain-used", "warning", message, low=True)
    for value in (each for each in record.taken if each.role == "tolerance" and tolerance_db(each)):
        if is_confirmed(record) and value not in record.related:
            message = f"The result leaves out the tolerance of {tolerance_db(value):g} dB that the document states."
            yield remark(record, next(iter(record.of(*RESULTS)), None), "tune-up", "warning", message, low=True)
    levels = record.working.levels if record.working else []
    tuned = [each.estimate.high for each in levels if is_tuned(each.values[0])]
    conducted = [each.estimate.high for each in levels if not each.values[0].has("delivered")]
    for value in (each.values[0] for each in levels if len(each.values) == 1):
        if value.has("delivered") and conducted and value.linear > max(conducted) * AGREE and value.unit == "dbm":
            if not (record.working and record.working.step_of(value)):
                message = "The power into the antenna is higher than the conducted power, which no cable can make it."
                yield remark(record, value, "power-above-conducted", "warning", message)
        elif value.has("measured") and not is_tuned(value) and tuned and value.linear > max(tuned) * AGREE:
            message = "The measured power is above the tune-up power, which should bound it."
            yield remark(record, value, "power-above-tune-up", "warning", message, low=True)


def _of_method(record: Record, reading: Reading, *, population_given: bool) -> Iterator[Found]:
    working, boundary_cm = record.working, rule_set("fcc").mobile_from_cm.value
    if not working:
        return
    step = next((each for each in working.steps if each.value.role in FAR_FIELD), None)
    used = [each.linear for each in step.expected.used if each.role == "distance"] if step else []
    if step and (at_cm := step.value.at_cm or max(used, default=distance_cm(record))) and at_cm < boundary_cm * 0.999:
        message = (
            f"The far-field formula is used at {display.distance(at_cm)}. Closer than "
            f"{display.distance(boundary_cm)} it shows nothing: an exemption or a measurement is needed."
        )
        yield remark(record, step.value, "too-close", "warning", message)
    is_justified = population_given or reading.cited.mentions_workers
    if working.basis and working.basis.population == "occupational" and not is_justified:
        yield _for_workers(record, reading)


def _for_workers(record: Record, reading: Reading) -> Found:
    beside = (each.working.basis for each in record.table.records[:50] if each.working) if record.table else ()
    mixed = len(record.of("limit")) == 1 and any(each and each.population == "general" for each in beside)
    words = record.name + " ".join(record.entry.cells if record.entry else ())
    limit, start = next(iter(record.of("limit")), None), "The occupational limits are applied"
    if reading.cited.population == "general" or (mixed and not re.search(r"(?i)occup|\bcontrolled|worker", words)):
        message = f"{start}, but the document otherwise uses the general ones."
        return remark(record, limit, "occupational-limit", "error", message, low=True)
    message = f"{start}, and the document does not say why. Consumer products must meet the general ones."
    return remark(record, limit, "occupational-limit", "warning", message, low=True)


def miscopied_limits(table: Table, rules: Sequence[str]) -> Iterator[Found]:
    """Only a cell's first number is compared, since exponents seldom survive in a PDF's text."""
    tables = [each for id_ in rules for each in rule_set(id_).tables]
    for record, column in ((record, column) for record in table.records for column in table.of(*_COLUMNS)):
        key = "b" if column.meaning.unit == "ut" else _COLUMNS[column.meaning.role]
        own = [each for each in tables if key != "s" or each.mw_cm2_per_unit == MW_CM2_PER.get(column.meaning.unit)]
        rows = (row for each in own for row in each.rows if row.span == record.subject.stated)
        formulas = [row.cells[key] for row in rows if key in row.cells]
        cell = record.entry.cells[column.position] if record.entry else ""
        number = re.search(r"\d+(?:\.\d+)?(?:e-\d)?", cell.replace(",", "."))
        if not formulas or not number or "10" in cell[number.end() :]:
            continue
        below = re.match(r" ?/ ?([1-9]\d*)", cell[number.end() :])  # As in "f × (0.8/1200)".
        printed = float(number[0]) / (float(below[1]) if below else 1)
        known = [n for each in formulas for n in (each.factor, each.divisor, each.factor / each.divisor)]
        if all(abs(printed / n - 1) >= 0.02 for n in known):
            right = " or ".join(dict.fromkeys(map(printed_formula, formulas)))
            message = f'The table of limits has "{cell}" where the rule has {right}.'
            yield record, None, Finding("limits-table", "warning", message, column=column.heading, printed=cell)
