"""A document's probe readings as one record for each frequency, and the checks of what is printed beside them."""

import re
from collections.abc import Iterator, Sequence

from rfexposure import display, physics
from rfexposure.documents.figures import Passage
from rfexposure.documents.layout import Entry, Grid
from rfexposure.documents.roles.checks import Check, limit_check, says_within, verdict_check, with_ratio
from rfexposure.documents.roles.citations import is_a_rules
from rfexposure.documents.roles.probes import (
    FIELDS,
    ProbeTable,
    Taken,
    distance_for,
    distances_in,
    figures_in,
    restates,
    side_in,
)
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import Record, Stated, Table, Unread, Value
from rfexposure.documents.roles.relations.estimate import Estimate, Routes, as_result, given
from rfexposure.documents.roles.relations.working import FORMULA_SLACK, Basis, Step, compared
from rfexposure.documents.roles.subjects import Subject, radio_name
from rfexposure.errors import quoted
from rfexposure.units.quantities import Span

_HIGHEST_COIL_MHZ = 30
_OF_A_RULE = re.compile(
    r"(?i)limit|less than|below|above|up to|probe|analy[sz]er|meter\b|sensor|KDB|1\.1310|\bMPE\b|calibrat|adapter|input"
)
_CLAIMED = re.compile(r"(?i)separation|\bkeep|maintain|\bstay|from (?:the |any |all )?(?:user|body|person|people)")
_TESTED = re.compile(r"(?i)\btest|measur|probe")
_CORRECTED = re.compile(r"(?i)correct|\badd|factor|\bscal|multipl[yi]")
_FACTOR = re.compile(r"(?i)(?:factor\W*(?:of|is)?|multipl[yi].* by) ?$")
_INCLUDED = re.compile(
    r"(?i)(?<!not )\b(?:incl|already|(?:been|was|is|are) (?:added|applied|corrected))|uncertaint|sum"
)


def take_readings(reading: Reading, tables: Sequence[ProbeTable]) -> None:
    spot = tables[0].grid.entries[0].spot()
    everywhere = list(distances_in(reading.sentences, spot))
    groups: dict[tuple[str, Span | None], list[tuple[Taken, Value | None]]] = {}
    usual = _frequencies(reading)
    for table in tables:
        reading.problems += table.problems[:20]
        reading.unread += table.unread
        stated = list(distances_in(_sentences_above(reading, table.grid), spot)) or everywhere
        around = re.search(r"(?i)\b(?:around|near) (?:the )?(?!field)(.{1,60})", radio_name(table.grid.title))
        for taken in table.readings:
            if taken.value.at_cm is None:
                taken.value.at_cm = distance_for(taken.position, stated)
            frequencies: Sequence[Value | None] = [taken.frequency] if taken.frequency else usual
            for frequency in frequencies or [None]:
                key = around[1] if around else "Charger", frequency.span if frequency else None
                groups.setdefault(key, []).append((taken, frequency))
    judge = _Judge(reading)
    for table in tables:
        reading.checks += judge.checks(table, usual)
    claiming = (text for text in reading.sentences if _CLAIMED.search(text) and not _TESTED.search(text))
    claims = (each for text in claiming for each in figures_in(text, "length", spot))
    claimed = min(claims, key=lambda each: each.linear, default=None)
    for (name, span), own in groups.items():
        values = [taken.value for taken, _ in own] + [each for each in (own[0][1], claimed) if each]
        record = Record(Subject(span_text(span) if span else name, stated=span), values, 0, values[0].spot, radio=name)
        reading.probed[record] = [taken for taken, _ in own]
        shares = [share for taken, _ in own if (share := judge.share(taken.value, span))]
        reading.others.append(with_ratio(record, reading.bases[0], max(shares) ** 2 if shares else None))
    read = [taken.value for table in tables for taken in table.readings]
    reading.unread += _higher_in_text(reading, read, [span for _, span in groups if span])
    _leave_the_radios(reading)


def span_text(span: Span) -> str:
    """
    >>> span_text(Span(0.111, 0.148)), span_text(Span(6.78, 6.78))
    ('111-148 kHz', '6.78 MHz')
    """
    scale, unit = (1000, "kHz") if span.high_mhz < 1 else (1, "MHz")
    return f"{'-'.join(dict.fromkeys(display.plain(round(each * scale, 6)) for each in span))} {unit}"


def _leave_the_radios(reading: Reading) -> None:
    """A coil's watts are no radio's power, and nor are the ratings of its supply or of the instruments."""
    for table in [each for each in reading.tables if not _is_of_a_radio(each)]:
        reading.tables.remove(table)
        words = " ".join([*table.grid.headings, *(cell for entry in table.grid.entries for cell in entry.cells)])
        figures = [
            each for entry in table.grid.entries for each in entry.cells[1:] if re.match(r"\d+[.,]\d+( |$)", each)
        ]
        if len(figures) > 1 and (side_in(words) or re.search(r"(?i)field|flux", " ".join(table.grid.headings))):
            cure = "Give its readings in V/m, A/m or uT, each with its side."
            what = "A table may hold further readings, but was not understood."
            reading.unread.append(Unread(table.grid.entries[0].spot(), what, cure))
    tuned = {each.order for each in reading.statements if _is_above_coils(each.value)}

    def is_radiated(each: Stated) -> bool:
        is_named = each.subject.technologies or each.order in tuned
        return each.value.unit in {"dbm", "mw", "dbi", "dbd", "dbuv/m"} or bool(is_named and each.value.kind == "power")

    def is_of_the_coil(value: Value) -> bool:
        is_low = value.kind == "frequency" and not _is_above_coils(value)
        return is_low or value.kind in {*FIELDS, "power", "percent"} or (value.role == "ratio" and value.has("maximum"))

    any_radio = any(map(is_radiated, reading.statements)) or reading.tables
    kept = (each for each in reading.statements if is_radiated(each) or not is_of_the_coil(each.value))
    reading.statements = [*kept] if any_radio else []


def _is_above_coils(value: Value) -> bool:
    return value.kind == "frequency" and value.span.low_mhz > _HIGHEST_COIL_MHZ


def _is_of_a_radio(table: Table) -> bool:
    words = " ".join([*table.grid.headings, *(cell for entry in table.grid.entries[:50] for cell in entry.cells)])
    is_tuned = (each.subject.technologies or any(map(_is_above_coils, each.values)) for each in table.records[:50])
    return bool(
        re.search(r"(?i)dBm|dBi|mW|W/m|W/kg|dB ?[uµμ]V|\bratio\b", words) or (table.of("power") and any(is_tuned))
    )


def _sentences_above(reading: Reading, grid: Grid) -> list[str]:
    blocks = reading.numbered.blocks
    above = blocks[: blocks.index(grid)][-1:]
    return [each for block in above if isinstance(block, Passage) for each in block.sentences[-4:]]


def _frequencies(reading: Reading) -> list[Value]:
    """Those of the coil, in the text. One that lies within another's range adds nothing."""
    found: list[Value] = []
    for block in reading.numbered.blocks:
        if isinstance(block, Passage):
            texts = [(line.text, line.spot) for line in block.lines]
        else:
            entries = block.entries[:40] if isinstance(block, Grid) else []
            texts = [(" ".join(each.cells), each.spot()) for each in entries if re.search("(?i)freq", each.cells[0])]
        for text, spot in texts:
            values = figures_in(text, "frequency", spot)
            found += (each for each in values if not _OF_A_RULE.search(each.label[-60:]) and each.unit != "hz")
    found = [each for each in found if each.span.low_mhz > 0.003 and each.span.high_mhz < _HIGHEST_COIL_MHZ]
    found = [each for each in found if not all(is_a_rules("frequency", edge) for edge in each.span)]
    kept: list[Value] = []
    for value in sorted(found, key=lambda each: each.span.low_mhz - each.span.high_mhz):
        if not any(
            each.span.low_mhz * 0.97 <= value.span.low_mhz and value.span.high_mhz <= each.span.high_mhz * 1.03
            for each in kept
        ):
            kept.append(value)
    return kept


def _higher_in_text(reading: Reading, values: Sequence[Value], spans: Sequence[Span]) -> Iterator[Unread]:
    for block in (each for each in reading.numbered.blocks if isinstance(each, Passage)):
        for mention in block.mentions:
            if not mention.figure:
                continue
            value = Value(mention.figure, "", mention.unit, frozenset(), mention.before, mention.spot)
            sentence = block.sentences[mention.sentence]
            if value.kind in {"db", "percent", ""} and _CORRECTED.search(sentence):
                if not _INCLUDED.search(sentence) and (value.unit or _FACTOR.search(value.label)):
                    yield Unread(mention.spot, f"{quoted(sentence)} may raise the readings.")
            elif value.kind in FIELDS:
                top = max((each.linear for each in values if each.kind == value.kind), default=0)
                if as_result(value).low > top * 1.01 and not _is_quoted(value, sentence, reading, spans):
                    yield Unread(mention.spot, f"{quoted(value.text)} is higher than every reading in the tables.")


def _is_quoted(value: Value, sentence: str, reading: Reading, spans: Sequence[Span]) -> bool:
    """As a limit or in a conversion. A sentence may also hold a reading against its limit."""
    is_called_a_limit = bool(re.search(r"(?i)limit|permiss", value.label))
    if re.search(r"(?i)highest|worst|measured|reading|max", value.label) and not is_called_a_limit:
        return False
    if not re.search(r"(?i)limit|\bMPE\b|share|level|in air|convert|=|50 ?%", sentence):
        return False
    limits = [each for basis in reading.bases for span in spans for each in _limits_of(basis, value.kind, span)]
    known = [*limits, *(each / 2 for each in limits), 1, physics.h_from_b(1)]
    is_known = any(as_result(value).meets(Estimate.exact(each), FORMULA_SLACK) for each in known)
    return is_known or is_called_a_limit or bool(re.search(r"(?i)\bMPE\b|reference level|50 ?%", value.label))


def _limits_of(basis: Basis, kind: str, span: Span) -> Iterator[float]:
    """Of each of its tables, the lowest in the span and then those at its ends."""
    for table in (basis.rules.table(basis.population), basis.rules.extra_table(basis.population, "stimulation")):
        if table and table.covers(span):
            limits = [table.worst(span, "e" if kind == "e" else "h"), *map(table.at, span)]
            yield from (own for each in limits if each and (own := each.e_v_m if kind == "e" else each.h_a_m))


class _Judge:
    def __init__(self, reading: Reading) -> None:
        self.reading, self.basis = reading, reading.bases[0]

    def limits(self, kind: str, span: Span | None) -> list[float]:
        """The one that holds, and then those that a document may also mean."""
        bases = self.reading.bases if self.reading.cited.rules else [self.basis]
        meant = (each for each in bases if each.population == self.basis.population)
        return [limit for each in meant for limit in _limits_of(each, kind, span)] if span else []

    def share(self, value: Value, span: Span | None) -> float | None:
        return next((value.linear / each for each in self.limits(value.kind, span)), None)

    def checks(self, table: ProbeTable, usual: Sequence[Value]) -> Iterator[Check]:
        def span_of(taken: Taken) -> Span | None:
            return next((each.span for each in (taken.frequency, *usual) if each), None)

        rows: dict[int, list[Taken]] = {}
        for taken in table.readings:
            rows.setdefault(id(taken.entry), []).append(taken)
        printed: dict[str, list[Value]] = {kind: [] for kind in FIELDS}
        for value, _ in table.beside:
            if value.role in {"limit", "half"} and value.kind in printed and value.linear > 0:
                printed[value.kind].append(value)
        told: set[tuple[str, str, float]] = set()
        judged: set[Value] = set()
        for value, entry in table.beside:
            own = rows.get(id(entry)) or [each for each in table.readings if each.value.position == value.position]
            kind = _kind_in(value)
            own = [each for each in own or table.readings if kind in {"", each.value.kind} or value.role == "verdict"]
            if own and (check := self._check(value, entry, own, span_of(own[0]), printed)):
                judged.update(each.value for each in own if value.role == "verdict")
                if (
                    check.step.fits
                    or value.role not in {"limit", "half"}
                    or (value.role, kind, value.linear) not in told
                ):
                    yield check
                told.add((value.role, kind, value.linear))
        for row in rows.values():
            for one, other in ((one, other) for one in row for other in row if restates(one, other)):
                step = compared(one.value, [given(other.value)], "conversion", "magnetic field", slack=FORMULA_SLACK)
                yield Check(step, _name(one), f"H = B / µ0 = {other.value.text} / µ0")
            shares = [(share, each) for each in row if (share := self.share(each.value, span_of(each)))]
            if shares and (top := max(shares, key=lambda pair: pair[0]))[1].value not in judged:
                yield limit_check(top[1].value, _name(top[1]), top[0], "reading", exponent=2)

    def _check(
        self, value: Value, entry: Entry, own: list[Taken], span: Span | None, printed: dict[str, list[Value]]
    ) -> Check | None:
        role, name = value.role, _name(own[0]) if own[0].entry is entry else ""
        top = max(own, key=lambda each: self.share(each.value, span) or each.value.linear)
        if role == "maximum":
            highest = max(own, key=lambda each: each.value.linear).value
            return Check(compared(value, [given(highest)], "maximum", "highest reading"), name)
        if not (limits := self.limits(top.value.kind, span)):
            return None
        share = top.value.linear / limits[0]
        if role == "verdict":
            within = says_within(value.figure.printed, value.label)
            # A row may fail for being above half the limit, and one that follows a wrong limit is told of there.
            follows = any(each.linear >= top.value.linear > limits[0] for each in printed[top.value.kind])
            if within and re.search(r"(?i)50 ?%|half", value.label) and physics.exceeds(2 * share):
                return verdict_check(value.figure.printed, value.spot, name, 2 * share, "half its limit", within=True)
            if within is not None and not follows and (physics.exceeds(share) if within else share < 0.5):
                return verdict_check(value.figure.printed, value.spot, name, share, "its limit", within=within)
            return Check(Step(value, "verdict", "verdict", Estimate.exact(share), fits=True), name)
        if role in {"limit", "half"}:
            exact = [Estimate.exact(each * (0.5 if role == "half" else 1)) for each in limits]
            step = compared(
                value, exact, "limit", "limit" if role == "limit" else "half of the limit", slack=FORMULA_SLACK
            )
            if not step.fits and role == "half":
                wrong = (each for each in printed[value.kind] if each.role == "limit")
                step = step._replace(fits=any(as_result(value).meets(given(each).scaled(0.5)) for each in wrong))
            changes = not step.fits and (top.value.linear > value.linear) != (top.value.linear > exact[0].value)
            return Check(step, name, ratio=share**2, changes=changes)
        routes: Routes = []
        for taken in (top, *own) if role != "margin" else (top,):
            bounds = [*self.limits(taken.value.kind, span), *(each.linear for each in printed[taken.value.kind][:4])]
            is_top = (
                taken.value.kind != top.value.kind
                or taken.value.linear >= top.value.linear * 0.99
                or restates(top, taken)
            )
            for bound in bounds if is_top else ():
                part = given(taken.value).scaled(1 / bound)
                if role == "margin":
                    routes += [given(taken.value).plus(Estimate.exact(-bound)).scaled(sign) for sign in (-1, 1)]
                else:
                    routes += [part.times(part), part][:: 1 if role == "ratio" and "%" not in value.unit else -1]
        if role == "margin" and value.kind not in FIELDS:
            return None
        step = compared(
            value,
            routes,
            "margin" if role == "margin" else "ratio",
            f"{role} of the limit" if role == "share" else role,
            slack=FORMULA_SLACK,
        )
        return Check(
            step,
            name,
            f"{top.value.text} against {limits[0]:.4g} {'V/m' if top.value.kind == 'e' else 'A/m'}" * (role == "share"),
            share**2,
        )


def _kind_in(value: Value) -> str:
    """The field that a limit or a share is of."""
    if value.kind in FIELDS:
        return value.kind
    named = re.search(r"\b(?:(E|(?i:electric))|H|B|(?i:magnetic))\b", value.label)
    return ("e" if named[1] else "h") if named else ""


def _name(taken: Taken) -> str:
    return ", ".join(filter(None, (taken.position, taken.load)))
