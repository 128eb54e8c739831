"""What one part of a document lends to another: a gain in the text to a table, a table's power to a result."""

import bisect
from collections.abc import Iterable, Sequence

from rfexposure.documents.figures import Figure
from rfexposure.documents.roles.records import FAR_FIELD, RESULTS, SOURCES, Record, Stated, Value
from rfexposure.documents.roles.relations.estimate import Estimate, as_result, given
from rfexposure.documents.roles.relations.results import worked
from rfexposure.documents.roles.relations.working import Basis
from rfexposure.documents.roles.subjects import Subject, affinity, stated_span

LENT = ("frequency", "gain", "distance", "tolerance", "duty", "loss", "limit", "range", "chains", "array", "reflection")
_WITH_THE_POWER = ("tolerance", "duty", "loss", "correction", "chains", "array", "gain", "frequency")
_NEAREST = 60  # Statements of one role that a record considers.
_MOST_DONORS = 8
_USUAL = -50  # Less suited than anything stated, and better than what is only quoted.
_SAME_NAME = 8  # The affinity of two rows that are called the same.


def has_stated_source(record: Record) -> bool:
    return any(value.source != "working" for value in record.of(*SOURCES))


def assumed(record: Record, role: str, number: float, unit: str) -> Value:
    figure = Figure(f"{number:g}", f"{number:g}", number, 0, unit)
    return Value(figure, role, unit, frozenset(), f"the usual {role}", record.spot, "assumed", sure=False)


def offer_the_usual(record: Record, *, portable: bool, duties: Sequence[float]) -> None:
    """What labs take without saying so. It holds only where a result confirms it."""
    usual: list[tuple[str, float, str]] = [("duty", each, "%") for each in duties]
    if not any(value.role == "distance" and not value.has("quoted") for value in record.inputs("distance")):
        near = record.of("value") or (portable and not record.of(*FAR_FIELD))
        usual += [("distance", 5, "mm") if near else ("distance", 20, "cm")]
    for role, number, unit in usual:
        value = assumed(record, role, number, unit)
        value = next((each for each in record.inputs(role) if each.linear == value.linear), value)
        record.offered = sorted([*record.offered, (_USUAL, value)], key=lambda pair: -pair[0])


class Lender:
    """Offers each record the statements that suit it, the best first."""

    def __init__(self, statements: Iterable[Stated]) -> None:
        self.by_role: dict[str, list[Stated]] = {}
        for each in sorted(statements, key=lambda each: each.order):
            placing = each.value.role in {"distance", "frequency"}
            if each.value.role in LENT and (each.value.unit if placing else each.value.source != "working"):
                exact = each.value.role == "frequency" and not each.value.has("roughly")
                subject = each.subject._replace(stated=each.value.span) if exact else each.subject
                self.by_role.setdefault(each.value.role, []).append(each._replace(subject=subject))
        self.orders = {role: [each.order for each in found] for role, found in self.by_role.items()}
        self.known: dict[object, list[tuple[int, Value]]] = {}

    def offer(self, record: Record) -> None:
        if self.by_role:
            order = record.table.order if record.table else record.order
            if (key := (record.subject, order)) not in self.known:
                self.known[key] = [pair for role in self.by_role for pair in self._suited(record.subject, order, role)]
            record.offered = [pair for pair in self.known[key] if record.table or pair[1] not in record.values]

    def _suited(self, subject: Subject, order: float, role: str) -> list[tuple[int, Value]]:
        index = bisect.bisect(self.orders[role], order)
        ranked: dict[object, tuple[int, float, Value]] = {}
        for value, about, place in self.by_role[role][max(index - _NEAREST, 0) : index + _NEAREST]:
            if (score := suits(subject, about)) is not None:
                apart = order - place if place <= order else 2 * (place - order)
                entry = (score - 100 * value.has("quoted", "roughly"), apart, value)
                key = (value.figure[2:], value.unit, value.ideas & {"numbered", "included"})
                ranked[key] = min(entry, ranked.get(key, entry), key=lambda each: (-each[0], each[1]))
        return [(score, value) for score, _, value in sorted(ranked.values(), key=lambda each: (-each[0], each[1]))]


def suits(subject: Subject, about: Subject) -> int | None:
    """A heading may have been left behind long ago, so what stands under another is still the last resort."""
    score = affinity(subject, about)
    return -1 if score is None and not about.name and not about.stated else score


def lendings(record: Record) -> Iterable[Stated]:
    """Of a table's row. One that is a mode itself lends only its frequency and distance."""
    roles = ("frequency", "distance") if record.of(*SOURCES, *RESULTS) else LENT
    subject = record.subject if record.subject.name or not record.of(*SOURCES) else None
    return (Stated(value, subject, record.order) for value in record.of(*roles) if subject)


def drop_echoes(records: Sequence[Record]) -> None:
    """Results that a summary or a conclusion repeats from the calculation."""
    printed: dict[object, list[tuple[Value, Subject]]] = {}
    for record in sorted(records, key=lambda each: (not has_stated_source(each), not each.table)):
        for value in record.of(*RESULTS):
            same = printed.setdefault(value.role in {"compared", "needed_distance"}, [])
            is_original = value.worked or (record.table and has_stated_source(record))
            own = record.of(*SOURCES)
            if not is_original and any(
                _restates(value, other, exactly=bool(own)) and suits(record.subject, about) is not None
                for other, about in same[-2000:]
            ):
                value.ideas |= {"echo"}
            else:
                same.append((value, record.subject))
        if not record.table or not has_stated_source(record):
            record.values = [value for value in record.values if not value.has("echo") or record.table]


def _restates(value: Value, other: Value, *, exactly: bool) -> bool:
    if value.kind != other.kind:
        return value.figure.printed == other.figure.printed and len(value.figure.printed) > 3
    if exactly:
        return other.source == "table" and value.figure.number == other.figure.number
    return value.figure.half >= other.figure.half and as_result(value).meets(Estimate.exact(other.linear))


def adopt_powers(records: Sequence[Record], bases: Sequence[Basis]) -> None:
    """A result without a power of its own takes that of the record which suits it best and gives the result."""
    lacking = [record for record in records if not has_stated_source(record) and _wants_a_power(record)]
    donors = [record for record in records if has_stated_source(record)] if lacking else []
    orders = [record.order for record in donors]
    for record in lacking:
        index = bisect.bisect(orders, record.order)
        near = donors[max(index - 5 * _NEAREST, 0) : index + _NEAREST]
        scored = [(score, donor) for donor in near if (score := suits(record.subject, donor.subject)) is not None]
        scored.sort(key=lambda pair: (-pair[0], bool(pair[1].of(*RESULTS)), abs(pair[1].order - record.order)))
        if donor := _best_donor(record, scored, donors, bases):
            record.values = [*_lent(record, donor), *record.values]
            named = record if record.subject.technologies or not donor.subject.name else donor
            name, section, _ = named.subject
            record.subject = Subject(name, section or donor.subject.section, stated_span(record.values))
            record.radio = record.radio or donor.radio
            record.offered = [*donor.offered, *record.offered] if not record.subject.name else record.offered
            if not donor.of(*RESULTS) and all(value in record.values for value in donor.of("gain")):
                donor.repeats = donor.repeats or record


def _wants_a_power(record: Record) -> bool:
    if record.table and (
        record.table.of(*SOURCES)
        or len(record.of(*RESULTS)) == len(record.of("ratio"))
        or any(not each.has("estimated") for each in record.of("sar"))
    ):
        return False
    results = [value for value in record.of(*RESULTS) if not value.has("echo", "measured")]
    in_a_list = not record.table and record.of("gain") and record.of("limit", "allowed_gain")
    return bool(results or in_a_list or (record.of("limit") and record.of(*SOURCES))) and not record.of("sum")


def _lent(record: Record, donor: Record) -> list[Value]:
    own = {value.role for value in record.values if value.source != "working"}
    roles = [*SOURCES, *(role for role in (*_WITH_THE_POWER, "distance", "range") if role not in own)]
    if "gain" in own and donor.of("power"):
        roles = [role for role in roles if role not in {"eirp", "erp"}]
    channel = any(value.source == "working" for value in record.of("frequency"))
    return [v for v in donor.of(*roles) if v.source != "working" and not (channel and v.role == "frequency")]


def _best_donor(
    record: Record, scored: Sequence[tuple[int, Record]], donors: Sequence[Record], bases: Sequence[Basis]
) -> Record | None:
    if not scored:
        return None
    operands = record.of(*SOURCES)
    if any(each.role == "power" for each in operands):
        same = (d for _, d in scored if any(given(v).meets(given(operands[0]), 0.01) for v in d.of(*SOURCES)))
        if donor := next(same, None):
            return donor
    for _, donor in scored[:_MOST_DONORS]:
        trial = Record(record.subject, [*_lent(record, donor), *record.values], record.order, record.spot)
        trial.offered = [*record.offered, *donor.offered]
        steps = [step for step in worked(trial, bases).steps if step.value in record.values and step.is_result]
        if steps and all(step.fits for step in steps):
            return donor
    if len(record.of(*RESULTS)) == len(record.of("ratio")) > 0:  # A share alone may be that of any radio.
        return None
    top = [donor for score, donor in scored if score == scored[0][0]]
    unused = [donor for donor in top if not donor.of(*RESULTS) and not donor.repeats]
    tells = scored[0][0] > 0 and (record.subject.name or record.subject.stated == top[0].subject.stated)
    is_namesake = scored[0][0] >= _SAME_NAME
    if record.table and not ((tells or len(donors) == 1) and (unused or is_namesake)):
        return None
    if len(unused or top) == 1 or is_namesake:
        return (unused or top)[0]
    if not operands and not record.table:  # The guess gives it inputs, but cannot show it to be wrong.
        for value in record.of(*RESULTS):
            value.sure = False
        return top[0]
    return None
