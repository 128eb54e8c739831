"""A figure from a picture is called wrong only if recognition cannot be the cause."""

import re
from collections.abc import Iterator, Sequence

from rfexposure.auditing.steps import Found, steps_of
from rfexposure.documents.figures import Figure, plain_figure
from rfexposure.documents.formats.plain import ILLEGIBLE, Row
from rfexposure.documents.roles.accounts.recognised import is_unsure
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import DECIBELS, Record, Value
from rfexposure.documents.roles.relations.results import worked

_DIFFERS = "It comes from a picture, where a second reading does not bear out {}. Compare it with the page."
_FAINT = "It comes from a picture, and would be right with {} for {}. Compare it with the page."
_WORKED = "It comes from a picture, where a sign or an exponent of the working may be lost. Compare it with the page."
_LOST = "It comes from a picture, part of which was not read. Compare it with the page."
_OF_ALL_ROWS = {"sum", "maximum", "verdict"}


def weighed(found: Found, reading: Reading) -> Found:
    record, value, finding = found
    if finding.severity == "error" and (doubt := _doubt(record, value, finding.code, reading)):
        return record, value, finding._replace(severity="warning", message=f"{finding.message} {doubt}")
    return found


def _doubt(record: Record | None, value: Value | None, code: str, reading: Reading) -> str:
    values = [each for each in _involved(record, value, code, reading) if each.spot.row.recognised]
    if not values:
        return ""
    if unsure := [each.figure.printed for each in values if is_unsure(each)]:
        return _DIFFERS.format(unsure[0])
    # The rest of a row says what its figures are: a name gives a band, and a heading a unit.
    rows = [record.spot.row] if record else []
    if value and value.worked:
        rows += _around(value.spot.row, reading.plain.rows)
    if words := [word for row in rows for word in row.unsure if word == ILLEGIBLE or code == "frequency-outside-band"]:
        return _LOST if words[0] == ILLEGIBLE else _DIFFERS.format(words[0])
    if value and value.worked and not value.worked.fits and code != "sum":
        own = record and next((step for step in record.steps if step.value is value), None)
        if not own or own.fits or any(row.unsure for row in rows):
            return _WORKED
    if code in _OF_ALL_ROWS and any(each.code == "read-from-picture" for each in reading.unread):
        return _LOST
    return _lost_sign(record, value, values, reading) if record and value else ""


def _involved(record: Record | None, value: Value | None, code: str, reading: Reading) -> list[Value]:
    values = [value] if value else []
    steps = [step for step in (steps_of(record) if record else ()) if step.value is value]
    values += (each for step in steps for each in step.expected.used)
    if record:  # A misread figure can also have been passed over, because nothing fitted it.
        values += (*record.values, *record.taken)
    if code in _OF_ALL_ROWS:
        terms = (
            term for total in reading.totals if total.value is value or total.row is record for term in total.terms
        )
        values += (each for term in terms for each in (term.value, *term.printed.used) if each)
        values += (each for mode in reading.modes for each in mode.values if code != "verdict" or not record)
    return list(dict.fromkeys(values))


def _around(row: Row, rows: Sequence[Row]) -> Sequence[Row]:
    """An equation can begin some lines above its result."""
    at = next((index for index, each in enumerate(rows) if each is row), 0)
    return rows[max(at - 2, 0) : at + 2]


def _lost_sign(record: Record, wrong: Value, values: Sequence[Value], reading: Reading) -> str:
    """A minus sign or a point can be too faint for any reading. Each place where one could stand is tried."""
    if not any(step.value is wrong and not step.fits for step in record.steps):
        return ""
    failing = sum(not step.fits for step in record.steps)
    for value in values:
        read = value.figure
        for figure in _with_a_sign(value):
            value.figure = figure
            try:
                steps = worked(record, reading.bases).steps
            finally:
                value.figure = read
            fits = any(step.value is wrong and step.fits and step.digits > 0.1 for step in steps)
            if fits and sum(not step.fits for step in steps) < failing and not _is_borne_out(value, record, reading):
                return _FAINT.format(figure.printed, read.printed)
    return ""


def _is_borne_out(value: Value, record: Record, reading: Reading) -> bool:
    """As it was read, by another row that shares it."""
    return any(value in each.related for each in reading.records if each is not record)


def _with_a_sign(value: Value) -> Iterator[Figure]:
    digits = value.figure.digits
    others = [f"-{digits}"] if value.unit in DECIBELS and value.figure.number > 0 else []
    if re.fullmatch(r"-?\d{2,9}", digits):
        others += (f"{digits[:at]}.{digits[at:]}" for at in range(1 + digits.startswith("-"), len(digits)))
    for each in filter(None, map(plain_figure, others)):
        yield value.figure._replace(printed=each.printed, digits=each.digits, number=each.number, half=each.half)
