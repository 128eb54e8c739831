"""A document's verdicts, against its own figures."""

import re
from collections.abc import Iterator

from rfexposure import display, physics
from rfexposure.auditing.findings import Finding
from rfexposure.auditing.remarks import remark
from rfexposure.auditing.steps import Found
from rfexposure.documents.roles.accounts.modes import calculated_cm, short_claims
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import FAR_FIELD, Record
from rfexposure.documents.roles.relations.estimate import as_result
from rfexposure.documents.roles.relations.limits import exclusion_test
from rfexposure.documents.roles.relations.working import ratio_of

_FAILS = re.compile(r"(?i)fail|exceed|non.?compl|not (compl|exempt|exclu)")
_PASSES = re.compile(r"(?i)pass|compl|exempt|exclu|\bok\b")
_DENIED = re.compile(r"(?i)(not|no|never) (\w+ )?(exceed|fail)")
_ADMITS = re.compile(
    r"(?i)not (comply|met|meet|shown|exempt|excluded|qualify)|\bfail|undetermined|(?<!not )\bexceeds the|is above"
    r"|(?<!no )(?<!no standalone )(?<!no stand-alone )\bSAR (\w+ ){0,2}(is|are) (\w+fore )?(required|needed|necessary)"
    r"|(has to|must) be (measured|tested|evaluated)"
)
_CLAIMS = re.compile(
    r"(?i)\bno (\w+[ -]){0,3}(SAR|evaluation|test\w*)[^.]{0,30}(required|needed|necessary)"
    r"|not (required|needed|necessary)"
    r"|\b(is|are) (\w+ )?(exempt|excluded|compliant)|\bcomplies|\bmeets the|\bpass(es|ed)?\b"
)
_CONDITIONAL = re.compile(r"(?i)\b(if|when|unless|whether)\b")


def conclusion_of(sentences: list[str]) -> str:
    """ "fail" if it admits anywhere that a limit is missed, "pass" if it claims that all is well, or neither."""
    plain = [each for each in sentences if not _CONDITIONAL.search(each)]
    return "fail" if any(map(_ADMITS.search, plain)) else "pass" if any(map(_CLAIMS.search, plain)) else ""


def over(ratio: float, *, exempt: bool) -> str:
    return f"at a ratio of {display.ratio(ratio)} it {'is not exempt' if exempt else 'exceeds the limit'}"


def wrong_verdict(record: Record, conclusion: str, *, sure: bool) -> Iterator[Found]:
    """Of a record whose figures are right."""
    working, table, entry = record.working, record.table, record.entry
    if not working or not (ratio := working.ratio):
        return
    exceeds = physics.exceeds(min(ratio.low, ratio.value)) and not working.may_pass
    state = over(ratio.value, exempt=bool(working.test or record.of("value", "compared")))
    cells = [(column, entry.cells[column.position]) for column in table.of("verdict")] if table and entry else []
    for column, cell in cells:
        fails = _FAILS.search(cell) and not _DENIED.search(cell)
        of_all_rows = table and fails and sum(each.cells[column.position] == cell for each in table.grid.entries) > 1
        if (not physics.exceeds(ratio.value) and not of_all_rows) if fails else (_PASSES.search(cell) and exceeds):
            state = state if exceeds else f"at a ratio of {display.ratio(ratio.value)} it complies"
            finding = Finding("verdict", "error", f'The verdict is printed as "{cell}", but {state}.', printed=cell)
            yield record, None, finding._replace(column=column.heading, understates=exceeds)
        if fails or _PASSES.search(cell) or cell.lower() == "no":
            return
    if exceeds and conclusion == "pass" and sure:
        message = f"The document concludes that all is well, but {state}."
        yield remark(record, working.outcome, "verdict", "error", message, low=True)
    elif exceeds and conclusion != "fail":
        yield remark(record, working.outcome, "limit-exceeded", "warning", f"The document does not say that {state}.")


def wrong_distances(reading: Reading) -> Iterator[Found]:
    """Compliance that is claimed closer than it was calculated."""
    for claim, modes in short_claims(reading):
        ratios = {mode: _ratio_at(mode, claim.linear) for mode in modes}
        worst = max(modes, key=ratios.__getitem__)
        summed = ([term.record for term in total.terms if term.record] for total in reading.totals if not total.guessed)
        sums = (
            sum(ratios.get(each, ratio_of(each).value) for each in terms) for terms in summed if ratios.keys() & terms
        )
        ratio = max([ratios[worst], *sums])
        calculated = display.distance(calculated_cm(worst) or 0)
        message = f"Compliance is claimed at {claim.text}, but it was calculated for {calculated}."
        if physics.exceeds(ratio):
            message += f" At {claim.text} the ratio is {display.ratio(ratio)}."
            yield remark(worst, claim, "verdict", "error", message, low=True)
        elif ratio:
            yield remark(worst, claim, "distance", "warning", message, low=True)


def _ratio_at(mode: Record, cm: float) -> float:
    """A threshold of power follows no simple law of distance, and is left as it is."""
    closer = (calculated_cm(mode) or 0) / max(cm, exclusion_test().data["mm"]["least"] / 10)
    return float(ratio_of(mode).value * closer ** (2 if mode.of(*FAR_FIELD) else 1 if mode.of("value") else 0))


def wrong_maxima(reading: Reading) -> Iterator[Found]:
    """A sentence that gives the highest result of all, where a row has a higher."""
    for value, subject, _ in reading.statements:
        of_all = value.has("maximum") and not (value.worked or subject.name or subject.section)
        if value.role in {"density", "value"} and of_all:
            results = (each for mode in reading.modes if mode.table for each in mode.of(value.role))
            rows = [each for each in results if each.kind == value.kind]
            top = max(rows, key=lambda each: each.linear, default=None)
            if top and len(reading.radios) == 1 and as_result(value).high < top.linear:
                message = f"The highest result is given as {value.figure.printed}, but a row has {top.figure.printed}."
                yield remark(None, value, "maximum", "error", message, low=True)
