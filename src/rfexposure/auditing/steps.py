"""A printed figure that does not follow from the others, as a finding."""

from collections.abc import Iterator, Sequence

from rfexposure.auditing.findings import Finding, Severity
from rfexposure.auditing.working import as_printed, unit_of, working_of
from rfexposure.documents.roles.records import SOURCES, Record, Value
from rfexposure.documents.roles.relations.working import COARSE, Step

Found = tuple[Record | None, Value | None, Finding]

_UNCLEAR_INPUT = "The document leaves an input unclear, so this may not be a mistake."
_UNCLEAR_COLUMN = "The column may hold something other than its heading suggests, so this may not be a mistake."
_SAME_FACTOR = 1.03


def finding_of(step: Step, doubt: str = "") -> Finding:
    value, number = step.value, step.value.in_unit(step.expected.value)
    unit, right = unit_of(value), as_printed(value, number)
    message = f"The {step.noun} is printed as {value.figure.printed}{unit} and should be {right}."
    message += f" Likely cause: {step.reason}." * bool(step.reason)
    severity: Severity = "warning" if doubt or not step.sure or step.reason == COARSE else "error"
    message = f"{message} {doubt}".strip()
    return Finding(
        step.code,
        severity,
        message,
        printed=value.figure.printed,
        expected=number,
        understates=step.understates,
        working=working_of(step, right),
    )


def steps_of(record: Record) -> list[Step]:
    """The arithmetic of an equation comes before the relation that it stands for."""
    own = record.steps if record.of(*SOURCES, "frequency", "gain") or record.subject.band else ()
    slips = [value.worked for value in record.values if value.worked and not value.worked.fits]
    fitting = {step.value for step in own if step.fits and step.digits > 1}
    named = {step.value for step in own if step.reason and step.sure}
    slips = [step for step in slips if step.value not in fitting | named]
    return [*slips, *(step for step in own if not any(step.value is each.value and each.sure for each in slips))]


def wrong_figures(records: Sequence[Record], *, beside_tables: bool = False) -> Iterator[Found]:
    """Of the rows of one table, or of one record of running text.

    Text `beside_tables` of results mostly speaks of their rows, and so is only held to its own words.
    """
    steps = [(record, step) for record in records for step in steps_of(record)]
    if beside_tables:
        steps = [(record, step) for record, step in steps if _stands_alone(step, record)]
    if all(step.fits for _, step in steps):
        return
    borne_out = {_slot(value) for _, step in steps for value in step.bears_out}
    misread = _misread(steps)
    for record, step in steps:
        is_margin = not (step.sure or step.is_result or step.understates or step.value.role == "limit")
        if not (step.fits or is_margin or _is_the_strictest(step, steps)):
            unclear = any(
                _is_unclear(value, record) and _slot(value) not in borne_out
                for value in (step.value, *step.expected.used)
            )
            doubt = _UNCLEAR_COLUMN if _slot(step.value) in misread else _UNCLEAR_INPUT if unclear else ""
            yield record, step.value, finding_of(step, doubt)


def _stands_alone(step: Step, record: Record) -> bool:
    own = all(
        value in record.values and value.source != "table" for value in step.expected.used if value.role != "distance"
    )
    return step.code == "arithmetic" or (
        own and (step.code == "conversion" or (not record.repeats and step.code != "ratio"))
    )


def _slot(value: Value) -> object:
    return value.role, value.unit, value.label, value.position if value.position >= 0 else value.linear


def _is_unclear(value: Value, record: Record) -> bool:
    """Its role is a guess, or another statement suits the record as well."""
    if (value.has("guessed") and value.role != "frequency" and not value.has("fitted")) or not value.sure:
        return True
    score = next((score for score, each in record.offered if each is value), None)
    rivals = (
        each for other, each in record.offered if other == score and each.role == value.role in {"gain", "distance"}
    )
    return value not in record.values and any(abs(each.linear - value.linear) > 0.02 * value.linear for each in rivals)


def _is_the_strictest(step: Step, steps: Sequence[tuple[Record, Step]]) -> bool:
    """One limit may stand for a whole table."""
    if step.code != "limit" or step.understates:
        return False
    column = [each for _, each in steps if _slot(each.value) == _slot(step.value)]
    return all(each.value.linear == step.value.linear for each in column) and any(each.fits for each in column)


def _is_unexplained(column: Sequence[Step]) -> bool:
    wrong = [step for step in column if not step.fits]
    return len(wrong) * 3 > len(column) * 2 and not all(step.reason for step in wrong)


def _misread(steps: Sequence[tuple[Record, Step]]) -> set[object]:
    """Of the columns that are wrong nearly throughout for no known reason, those that give cause for doubt."""
    columns: dict[object, list[Step]] = {}
    for _, step in steps:
        columns.setdefault(_slot(step.value), []).append(step)
    failing = {key: own for key, own in columns.items() if _is_unexplained(own)}
    record = steps[0][0]
    related = record.related
    unknown = any(not value.role and value.position and value not in related for value in record.values)
    doubtful = set()
    for key, own in failing.items():
        value = own[0].value
        namesakes = (each[0].value for other, each in columns.items() if other not in failing and each[0].is_result)
        beside = record.table and any((each.role, each.unit) == (value.role, value.unit) for each in namesakes)
        factors = [step.value.linear / (step.expected.value or 1) for step in own]
        another = len({step.value.linear for step in own}) > 1 and not 0 < max(factors) < min(
            1, _SAME_FACTOR * min(factors)
        )
        if beside or (len(failing) > 1 and len(own) > 1) or (value.role != "limit" and (unknown or another)):
            doubtful.add(key)
    return doubtful
