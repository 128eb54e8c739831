"""What a finding does to the verdict of its row."""

from rfexposure import display, physics
from rfexposure.auditing.findings import Finding
from rfexposure.auditing.working import BY_THE_RULE
from rfexposure.bands.names import find_band
from rfexposure.documents.roles.records import FAR_FIELD, Record
from rfexposure.documents.roles.relations.powers import tolerance_db
from rfexposure.documents.roles.relations.working import Working

_OPEN = "The document's figures do not settle whether its verdict stands."
_BY_CODE = {
    "gain-unit": "The verdict stands: the results use it as a numeric gain.",
    "limits-table": "The verdict stands: each result is held against the rule itself.",
    "too-close": "The verdict is not shown at this distance.",
    "limit-exceeded": "A verdict of compliance would not stand.",
}
_Instead = tuple[str, float, str]  # On what condition, the ratio then, and the line that leads to it.


def with_effect(record: Record | None, finding: Finding) -> Finding:
    working = record.working if record else None
    if finding.code == "verdict":
        return finding._replace(effect=f"The verdict {'changes' if finding.severity == 'error' else 'would change'}.")
    if working and finding.code.startswith("limit"):
        named = f"The limit of {(working.basis or working.bases[0]).words}, is"
        finding = finding._replace(working=tuple(line.replace(BY_THE_RULE, named) for line in finding.working))
    if finding.code in _BY_CODE or not (record and working and (ratio := working.ratio)):
        return finding._replace(effect=_BY_CODE.get(finding.code, _OPEN))
    if finding.expected is not None:
        condition, right = "with the right figures", ratio.value
    elif instead := _raised(working, finding.code, ratio.value) or _other_limit(working, finding.code):
        condition, right, line = instead
        finding = finding._replace(working=(f"{line} = {display.ratio(right)}",))
    else:
        return finding._replace(effect=_OPEN)
    exceeds = physics.exceeds(right)
    verb = "stands" if exceeds == (ratio.low > 1) else "changes" if finding.severity == "error" else "would change"
    state = f"{condition} its ratio is {display.ratio(right)}, {'above' if exceeds else 'within'} the limit"
    return finding._replace(effect=f"The verdict {f'of {record.name} ' * bool(record.name)}{verb}: {state}.")


def _raised(working: Working, code: str, ratio: float) -> _Instead | None:
    """For a gain or a tolerance that the result leaves out."""
    record = working.record
    if code == "lower-gain-used":
        results = (step for step in working.steps if step.value.role in FAR_FIELD)
        used = [each.linear for step in results for each in step.expected.used if each.role == "gain"]
        highest = max(each.linear for each in record.of("gain") if each.unit == "dbi")
        condition, db = "with the higher gain", physics.db_from_linear(highest / max(used))
    elif code == "tune-up":
        condition, db = "with the tolerance", max(map(tolerance_db, record.held("tolerance")), default=0)
    else:
        return None
    line = f"Ratio {condition} = {display.ratio(ratio)} × 10^({db:.3g} / 10)"
    return condition, ratio * physics.linear_from_db(db), line


def _other_limit(working: Working, code: str) -> _Instead | None:
    """For a power density that is held against the limit of another band or population."""
    record, basis, result = working.record, working.basis or working.bases[0], working.outcome
    if code == "frequency-outside-band" and (band := find_band(record.subject.name)):
        condition, population, span = f"in {band.name}", basis.population, band.span
    elif code == "occupational-limit" and record.subject.stated:
        condition, population, span = "for the general population", "general", record.subject.stated
    else:
        return None
    table = basis.rules.table(population)
    step = working.step_of(result) if result and result.role == "density" else None
    if not (step and table.covers(span) and (limit := table.worst(span))):
        return None
    above, below = (display.fixed(each, 3, 3) for each in (step.expected.value, limit.density_mw_cm2))
    line = f"Ratio {condition} = {above} mW/cm² / {below} mW/cm²"
    return condition, step.expected.value / limit.density_mw_cm2, line
