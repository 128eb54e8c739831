"""Each sum of ratios: its arithmetic, its terms, and what it becomes once its rows are corrected."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from rfexposure import display, physics
from rfexposure.auditing.findings import Finding, Sum
from rfexposure.auditing.remarks import remark
from rfexposure.auditing.steps import Found, finding_of
from rfexposure.auditing.working import with_sum
from rfexposure.bands.technology import technologies_in
from rfexposure.documents.roles.reading import Radio, Reading, Term, Total
from rfexposure.documents.roles.records import Record, Value
from rfexposure.documents.roles.relations.estimate import Estimate, as_result
from rfexposure.documents.roles.relations.working import RATIO_SLACK, compared, ratio_of
from rfexposure.documents.roles.subjects import Subject, affinity, are_near


class CheckedSum(NamedTuple):
    sum: Sum
    verdict_changes: bool
    found: list[Found]


def check_sum(
    total: Total, value: Value, reading: Reading, wrong: Collection[Record | None], conclusion: str
) -> CheckedSum:
    """`wrong` are the records that have an error."""
    found: list[Found] = []
    parts: list[float] = []
    for term in total.terms:
        rivals = _rivals(term, total, reading)
        own = ((term.record and term.record.working and term.record.working.ratio) or term.printed).value
        slips = list(_wrong_term(term, total, rivals, wrong))
        found += slips
        highest = max((ratio_of(each).value for each in rivals), default=0)
        parts.append((highest or own) if term.table else max(own, highest) if slips else own)
    correct = sum(parts, 0.0)
    # Below 10 MHz a total can be that of the instantaneous fields, which is higher.
    if total.step and not total.step.fits and (total.step.understates or not reading.cited.mentions_stimulation):
        found.append((total.row, value, finding_of(total.step)))
    elif left_out := _left_out(total, value, reading):
        parts += (max(ratio_of(each).value for each in radio.records) for radio in left_out)
        correct = sum(parts, 0.0)
        names = display.listed([radio.name for radio in left_out])
        message = f"The sum of {value.figure.printed} leaves out {names}, and should be {display.ratio(correct)}."
        finding = Finding("sum", "error", message, printed=value.figure.printed, expected=value.in_unit(correct))
        found.append((total.row, value, finding._replace(understates=True)))
    scale = 100 if not value.unit and value.linear > 30 * correct and "%" in value.label else 1
    printed = as_result(value).scaled(1 / scale)
    differs = not printed.meets(Estimate.exact(correct), 0.001)
    changes = differs and physics.exceeds(correct) != (printed.value > 1)
    rows = (row for term in total.terms for row in (term.record, *(term.table.records if term.table else ())))
    if differs and not found and any(row in wrong for row in rows):
        message = f"With its rows corrected, the sum of {value.figure.printed} becomes {display.ratio(correct)}."
        message += " The verdict changes." if changes else " The verdict stands."
        finding = Finding("sum-changes", "warning" if changes else "info", message, printed=value.figure.printed)
        found.append((total.row, value, finding._replace(expected=correct, understates=correct > printed.value)))
    is_above = printed.low > 1 and value.kind != "density" and all(term.record for term in total.terms)
    has_pairs = any(each.step.code == "splsr" for each in reading.checks)  # Those then decide a sum of SAR.
    is_above &= not (has_pairs and all(term.record and term.record.of("sar") for term in total.terms))
    if not found and is_above and conclusion == "pass":
        message = f"The document concludes that all is well, but its sum of {value.figure.printed} is above the limit."
        found.append(remark(total.row, value, "verdict", "error", message, low=True))
        changes = True
    named = [(record, at, finding._replace(row=finding.row or total.name)) for record, at, finding in found]
    named = [(record, at, with_sum(finding, parts, changes=changes)) for record, at, finding in named]
    return CheckedSum(Sum(total.name, value.figure.printed + "%" * (value.unit == "%"), correct), changes, named)


def _left_out(total: Total, value: Value, reading: Reading) -> list[Radio]:
    """Radios that are said to belong to the only sum, and have no term in it."""
    if len(reading.totals) > 1 or not all(term.record for term in total.terms):
        return []
    summed = {kind for term in total.terms if term.record for kind in term.record.subject.technologies}
    named = {*technologies_in(value.label), *reading.all_at_once} - summed
    radios = (each for each in reading.radios if not any(term.record in each.records for term in total.terms))
    return [each for each in radios if named.intersection(each.records[0].subject.technologies)]


def _rivals(term: Term, total: Total, reading: Reading) -> list[Record]:
    """The modes that could stand for the term's radio, unless another sum takes the highest of them."""
    if term.table:
        return [record for record in term.table.records if ratio_of(record).value]
    named = Subject(term.name)
    radios = [each for each in reading.radios if term.record in each.records]
    records = [record for radio in radios for record in radio.records]
    if not term.record and (named.technologies or named.about):
        records = [record for record in reading.modes[:2000] if affinity(named, record.subject)]
    elif (record := term.record) and record.subject.technologies != ("Cellular",):
        about = record.subject.about
        records = [
            each for each in records if not about or not each.subject.about or are_near(about, each.subject.about)
        ]
    like = term.record or next(iter(records), None)
    records = [each for each in records if like and each.table is like.table and ratio_of(each).value]
    taken = {each.record for other in reading.totals for each in other.terms}
    highest = max(records, key=lambda each: ratio_of(each).value, default=None)
    return [] if term.record and highest in taken else records


def _wrong_term(term: Term, total: Total, rivals: list[Record], wrong: Collection[Record | None]) -> Iterator[Found]:
    """It may be the highest ratio as it should be, or as it is printed."""
    right = [each for each in rivals if each not in wrong]
    if not (rivals or term.record or term.table or wrong) and any(each.record for each in total.terms) and total.value:
        message = f"The term {display.ratio(term.printed.value)} is the ratio of none of the modes."
        yield total.row, None, Finding("maximum", "warning", message, printed=total.value.figure.printed)
    if not right:
        return
    highest = max(right, key=lambda each: ratio_of(each).value)
    top = ratio_of(highest)
    if 2 * term.printed.high - term.printed.value >= top.low * (1 - RATIO_SLACK) and (
        term.record or len(right) < len(rivals)
    ):
        return
    if term.value and (term.table or not term.record):
        mistakes = [("it is not the radio's highest ratio", [*map(ratio_of, rivals)])]
        routes = [top, Estimate.exact(top.value)]
        step = compared(term.value, routes, "maximum", "radio's maximum ratio", mistakes.copy, RATIO_SLACK)
        if not step.fits:
            finding = finding_of(step._replace(sure=bool(term.table) or step.understates))
            yield total.row, term.value, finding._replace(row=f"{total.name}: {term.name}")
    elif term.record and term.record is not highest and top.value > ratio_of(term.record).high:
        message = f"The sum takes {term.record.name}, but {highest.name} of the same radio has a higher ratio"
        *_, finding = remark(
            None, total.value, "maximum", "warning", f"{message}, {display.ratio(top.value)}.", low=True
        )
        yield total.row, term.value or total.value, finding
