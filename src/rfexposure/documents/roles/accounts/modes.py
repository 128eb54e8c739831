"""Which records are modes and which only bear others out, and what holds for each mode from elsewhere."""

import itertools
from collections.abc import Iterable, Iterator, Sequence

from rfexposure.documents.roles.accounts.joining import assumed
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import FAR_FIELD, RESULTS, SOURCES, Record, Stated, Value
from rfexposure.documents.roles.relations.estimate import Estimate, as_result, given
from rfexposure.documents.roles.relations.limits import exclusion_test
from rfexposure.documents.roles.relations.powers import AGREE, duty_of, levels_of, tolerance_db
from rfexposure.documents.roles.relations.radiated import radiated_figures
from rfexposure.documents.roles.relations.working import ratio_of
from rfexposure.documents.roles.subjects import Subject, affinity, designator_of, stated_span, stem_of, words_of
from rfexposure.errors import quoted

_MOST_SUBJECTS = 400  # That a record is compared with. If it suits none of them, it is a mode of its own.
_MOST_CLAIMS = 20
_SAME_DISTANCE = 1.03  # 8 inches stands for 20 cm.
_LOWERING = ("duty", "loss")


def choose_modes(reading: Reading) -> None:
    sourced = [record for record in reading.records if record.of(*SOURCES) and not record.repeats]
    is_all = len(sourced) == len(reading.records) and len(reading.tables) == 1 and not reading.statements
    if is_all and not any(each.working for each in sourced):
        reading.modes = sourced  # One plain table.
        return
    ranks = {record: _rank(record, report=reading.plain.report) for record in sourced}
    for _, group in itertools.groupby(sorted(sourced, key=lambda each: -ranks[each]), ranks.__getitem__):
        known = _Known(reading.modes)
        reading.modes += (new := [record for record in group if not _supports(record, known.suiting(record.subject))])
        for record in (record for record in new if record.offered):
            _take(record)
    reading.modes.sort(key=lambda record: record.order)
    others = [
        Stated(v, r.subject, r.order) for r in reading.records if r.table and not r.of(*SOURCES) for v in r.values
    ]
    others += [Stated(v, r.subject, r.order) for r in sourced if r.table and r.repeats for v in r.values]
    _heed_strays([*reading.statements, *others], reading.modes)
    for claim, modes in short_claims(reading):
        for mode in (mode for mode in modes if claim.linear < (distance_cm(mode) or 0)):
            _take_the_worse(mode, claim)


def _rank(record: Record, *, report: bool) -> int:
    """A report lists measurements and ratings ahead of the table that evaluates them."""
    evaluates = record.of(*RESULTS, "limit")
    if not any(value.sure for value in record.of(*SOURCES)) and not is_confirmed(record):
        return 0
    if record.table:
        radiates = record.of("gain", "eirp", "erp", "field")
        return 4 if evaluates or (radiates and not report) else 2 if radiates or not report else 1
    return 3 if any(value.role != "limit" or value.has("compared") for value in evaluates) else 1


def is_confirmed(record: Record) -> bool:
    """Whether a result that the document prints follows from its power."""
    return bool(record.working and any(value.role in SOURCES for value in record.working.confirmed))


def distance_cm(record: Record) -> float | None:
    headed = [value.at_cm for value in record.values if value.at_cm is not None and value.role not in {"field", ""}]
    stated = [round(value.linear, 3) for value in record.held("distance") if value.kind == "length"]
    return min([*headed, *stated], default=None)


def calculated_cm(record: Record) -> float | None:
    """The distance that its printed result was worked out for."""
    steps = [step for step in record.steps if step.value.role in {*FAR_FIELD, "value", "limit"}]
    used = (each.linear for step in steps for each in step.expected.used if each.role == "distance")
    return next((step.value.at_cm for step in steps if step.value.at_cm), None) or next(used, distance_cm(record))


def short_claims(reading: Reading) -> Iterator[tuple[Value, list[Record]]]:
    """Each distance at which compliance is claimed, with the modes that were calculated only for a longer one."""
    claims = [each for each in reading.statements if each.value.has("claimed") and each.value.role == "distance"]
    known, least_cm = _Known(reading.modes if claims else ()), exclusion_test().data["mm"]["least"] / 10
    for claim, subject, _ in claims[:_MOST_CLAIMS]:
        at = {mode: calculated_cm(mode) or 0 for _, mode in known.suiting(subject)}
        farther = [mode for mode in at if at[mode] > max(claim.linear, least_cm) * _SAME_DISTANCE]
        if len(farther) < len(at):  # It is the claim for the modes that were calculated there.
            continue
        if modes := [mode for mode in farther if not _is_solved_for(mode, claim, at[mode])]:
            yield claim, modes


def _is_solved_for(mode: Record, claim: Value, at_cm: float) -> bool:
    """Whether the document has worked out that the limit is met there."""
    reach_cm = at_cm * ratio_of(mode).value ** 0.5
    return as_result(claim).meets(Estimate.exact(reach_cm)) or any(
        each.linear <= claim.linear * AGREE for each in mode.of("needed_distance")
    )


def _take(record: Record) -> None:
    """What its own arithmetic uses; otherwise the worst of what suits it best. Nothing lowers it unconfirmed."""
    used = {value for step in record.steps for value in step.expected.used if step.fits or value.role == "gain"}
    taken = [*dict.fromkeys(v for _, v in record.offered if v in used and v.role != "limit" and v not in record.values)]
    known = {value.role for value in (*record.values, *taken) if not value.has("roughly")}
    known |= {"distance"} if distance_cm(record) is not None else set()
    known |= {"frequency"} if record.subject.stated or ((band := record.subject.band) and not band.assumed) else set()
    settled = is_confirmed(record)
    tuning = ("tuneup", "tolerance", "maximum") if settled else ("tuneup",)
    known |= {"tolerance"} if any(each.spread_db or each.has(*tuning) for each in record.of(*SOURCES)) else set()
    known |= {"chains", "array", "reflection"} if settled else set()
    for role in ("frequency", "gain", "distance", "tolerance", "range", "chains", "array", "reflection", *_LOWERING):
        offers = [(score, value) for score, value in record.offered if value.role == role and value.source != "assumed"]
        if role in known or not offers or (role in _LOWERING and (record.table or record.steps or len(offers) > 1)):
            continue
        best = [value for score, value in offers if score == offers[0][0]]
        if role == "frequency" and offers[0][0] < 0 and record.subject.band:
            continue
        taken += [value for value in _worst(role, best) if role != "tolerance" or not value.has("included")]
    test = record.working.test if record.working else None
    if test and test.procedure == "by_frequency" and "distance" not in known | {each.role for each in taken}:
        taken.append(assumed(record, "distance", test.range.from_cm, "cm"))  # The nearest at which its test holds.
    record.taken = taken
    record.subject = record.subject._replace(stated=stated_span(record.held("frequency")) or record.subject.stated)


def _worst(role: str, values: list[Value]) -> list[Value]:
    if role == "frequency" or (role == "gain" and all(value.has("numbered") for value in values)):
        return values
    if role == "distance":
        return [min(values, key=lambda value: value.linear)]
    return [max(values, key=tolerance_db if role == "tolerance" else lambda value: value.highest)]


class _Known:
    def __init__(self, modes: Iterable[Record]) -> None:
        self.by_subject: dict[Subject, list[Record]] = {}
        for mode in modes:
            self.by_subject.setdefault(mode.subject, []).append(mode)
        self.found: dict[Subject, list[tuple[int, Record]]] = {}

    def suiting(self, subject: Subject) -> list[tuple[int, Record]]:
        """The best suited first."""
        if self.by_subject and subject not in self.found:
            scores = ((affinity(each, subject), each) for each in itertools.islice(self.by_subject, _MOST_SUBJECTS))
            suited = [(n, self.by_subject[each]) for n, each in scores if n is not None]
            pairs = [(n, mode) for n, modes in suited for mode in modes[:_MOST_SUBJECTS]]
            self.found[subject] = sorted(pairs, key=lambda pair: -pair[0])
        return self.found.get(subject, [])


def _conducted_mw(record: Record) -> float:
    return max((level.mw for each in (record, *record.exceeded_by) for level in levels_of(each)), default=0)


def _gain(record: Record) -> float:
    return max((value.highest for value in record.held("gain") if value.unit), default=0)


def _radiated_mw(record: Record) -> float:
    stated = (mw for each in (record, *record.exceeded_by) for mw, _ in radiated_figures(each))
    worked = record.working.eirp[:1] if record.working else []
    return max([*stated, *(each.value for each in worked), _conducted_mw(record) * _gain(record)])


def _is_radiated(figure: Estimate) -> bool:
    return any(value.role in {"eirp", "erp", "gain"} for value in figure.used)


def _restates(record: Record, mode: Record) -> bool:
    """Also before its duty cycle, or before its tolerance."""
    duties = [1, *(duty_of(value) for value in record.inputs("duty")[:3])]
    figures = [given(value) for value in mode.of(*SOURCES, "compared", "limit")]
    figures += [each._replace(low=each.used[0].linear) for each in figures if each.used[0].spread_db]
    figures += [*mode.working.conducted[:1], *mode.working.eirp[:1]] if mode.working else []
    if mode.of("power") and any(each.sure for each in record.of("power")[:1]):
        figures = [each for each in figures if not _is_radiated(each)]
    own = max(record.of("power") or record.of(*SOURCES), key=lambda value: value.highest)
    radiated = max((mw for mw, _ in radiated_figures(record)), default=0) * min(duties)
    same = any(given(own).scaled(duty).meets(other, 0.003) for other in figures for duty in duties)
    return same and (own.role != "power" or radiated <= _radiated_mw(mode) * AGREE * AGREE)


def _is_the_same_radio(record: Record, mode: Record) -> bool:
    name, other = record.subject.name, mode.subject.name
    alike = record.subject.technologies and mode.subject.technologies
    return bool(alike or not stem_of(name) or words_of(name) & words_of(other) or not stem_of(other))


def _supports(record: Record, suited: Sequence[tuple[int, Record]]) -> bool:
    """Whether it speaks of a known mode. Where it gives that more power, the higher holds."""
    own = designator_of(f"{record.subject.name} {record.subject.section}")
    if own:
        suited = [(n, m) for n, m in suited if own == designator_of(f"{m.subject.name} {m.subject.section} {m.radio}")]
    if same := next((mode for _, mode in suited if _restates(record, mode)), None):
        record.repeats = same
        return True
    suited = [(score, mode) for score, mode in suited if _is_the_same_radio(record, mode)]
    complete = not record.table and record.of("gain") and record.of("frequency") and not record.subject.technologies
    if not suited or is_confirmed(record) or complete:
        return False
    best = [mode for score, mode in suited if score == suited[0][0]]
    conducted = _conducted_mw(record)
    mode = max(best, key=lambda each: (_conducted_mw(each) if conducted else 0) or _radiated_mw(each))
    radiated = max([conducted * _gain(mode) * (not _conducted_mw(mode)), *(mw for mw, _ in radiated_figures(record))])
    higher = (
        0 < _conducted_mw(mode) * AGREE < conducted or radiated > (_radiated_mw(mode) or _conducted_mw(mode)) * AGREE
    )
    if higher and not any(value.sure for value in record.of(*SOURCES)):
        return False
    record.repeats = mode
    if higher or (conducted and not _conducted_mw(mode) and (len(best) == 1 or conducted > _radiated_mw(mode))):
        mode.exceeded_by = [*mode.exceeded_by, record]
    if higher:
        mode.say("columns-disagree", f"A higher power is stated at {record.spot.place}, and is used.")
    return True


def _heed_strays(statements: Sequence[Stated], modes: Sequence[Record]) -> None:
    """A higher gain or a shorter distance than any mode has, which no arithmetic uses."""
    strays = [each for each in statements if each.value.role in {"gain", "distance"} and each.value.sure]
    if not (strays := [each for each in strays if each.value.unit]):
        return
    known, held = _Known(modes), [value for mode in modes for value in mode.held("gain", "distance")]
    used = {(value.role, round(value.linear, 2)) for value in held}
    for value, subject, _ in strays:
        if value.has("quoted", "guessed") or value.source == "working" or (value.role, round(value.linear, 2)) in used:
            continue
        suited = known.suiting(subject)
        best = [mode for score, mode in suited if score == suited[0][0]]
        if value.role == "gain":
            best = [mode for mode in best if _conducted_mw(mode)]
            worse = all(value.highest > max(_gain(m), _radiated_mw(m) / _conducted_mw(m)) * AGREE for m in best)
        else:
            worse = all(value.linear * AGREE < (distance_cm(mode) or 0) for mode in best)
            worse &= not all(map(is_confirmed, best)) or (value.has("labelled", "verdict") and value.linear > 0)
        for mode in best if worse else ():
            _take_the_worse(mode, value)


def _take_the_worse(mode: Record, value: Value) -> None:
    mode.taken = [*mode.taken, value]
    message = f"{quoted(value.text)} at {value.spot.place} is worse than its own {value.role}, and is used."
    mode.say("columns-disagree", message)
