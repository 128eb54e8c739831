"""The records that running text adds up to: lists of labels and values, sentences and worked equations."""

import itertools
import re
from collections.abc import Iterator

from rfexposure.documents.figures import Mention, Passage
from rfexposure.documents.notation import KIND_OF, shown
from rfexposure.documents.roles.records import RESULTS, SOURCES, Record, Stated, Value
from rfexposure.documents.roles.relations.estimate import as_result
from rfexposure.documents.roles.relations.powers import QUALIFIERS
from rfexposure.documents.roles.subjects import Subject, affinity, name_in, stated_span, words_of
from rfexposure.documents.roles.wording.equations import read_equation
from rfexposure.documents.roles.wording.labels import heads_a_list, value_of

_LONGEST_HEADING = 60
_LONGEST_SENTENCE = 800  # Characters that are looked at for what a figure is.
_RECENT = 40  # Records that a named figure can still join.
_FOR = re.compile(
    r"(?i)^(?:\)? ?(?:for|in|on|at) (?:the )?| ?[(@] ?)((?:[\w./-]+ ?){1,4}?)(?=[,;)\n]|$|\.\s| and | at | with )"
)
_NO_TITLE = re.compile(r"(?i)modulation|number of|channels")
_OUTCOMES = {*RESULTS, "sar"}
_MAIN = {*SOURCES, *_OUTCOMES}


def statements_in(passage: Passage, order: int, *, about_exclusion: bool) -> Iterator[Stated]:
    by_line = {line: list(group) for line, group in itertools.groupby(passage.mentions, lambda each: each.line)}
    reader = _Sentences(passage, about_exclusion=about_exclusion)
    opens = False
    for number, line in enumerate(passage.lines):
        mentions, is_short = by_line.get(number, []), len(line.text) < _LONGEST_HEADING
        if numbered := re.match(r"(\d+(?:\.\d+)*)\.?\s+[A-Z][a-z]{2}", line.text):
            opens |= is_short
            mentions = mentions[bool(mentions and not mentions[0].unit and mentions[0].printed == numbered[1]) :]
        found = [pair for mention in mentions for pair in reader.read(mention)]
        if found and opens:
            found[0][0].ideas |= {"opens"}
            opens = False
        rough = all(value.has("roughly") for value, _ in found)
        if rough and is_short and not line.text.endswith(".") and not _NO_TITLE.search(line.text):
            if name := name_in(line.text):
                reader.section = name if len(Subject(name).technologies) < 2 else ""
            elif numbered:
                reader.section = ""
        if heads_a_list(line.text, mentions) and (rough or line.text.endswith(":") or found[-1][0].role == "distance"):
            reader.heading = line.text
        elif not any(name for _, name in found):
            reader.heading = ""
        place = order + (number + 1) / (len(passage.lines) + 2)
        yield from (Stated(value, Subject(name, reader.section), place) for value, name in found)


class _Sentences:
    def __init__(self, passage: Passage, *, about_exclusion: bool) -> None:
        self.passage, self.about_exclusion = passage, about_exclusion
        self.following = {id(one): other for one, other in itertools.pairwise(passage.mentions)}
        self.section = self.heading = self.name = self.carried = self.used = self.label = ""
        self.sentence = -1
        self.last: Value | None = None
        self.earlier: Value | None = None  # The one before that.
        self.spent: Mention | None = None  # It was the name of the figure before it.

    def read(self, mention: Mention) -> list[tuple[Value, str]]:
        """With the name that its own sentence gives it."""
        if mention is self.spent:
            return []
        if mention.sentence != self.sentence:
            self.sentence, self.name, self.carried, self.used = mention.sentence, "", "", ""
            self.last, self.earlier = self.last if not mention.before.strip() else None, None
        label, last = self.carried + mention.before.removeprefix(self.used), self.last
        # A label runs on past a frequency or a distance: "Limit at 2450 MHz: 7 mW", "3 dBm at 2402 MHz, or 2 mW".
        if last and last.role in {"frequency", "distance"} and KIND_OF[mention.unit] != last.kind:
            if label.strip() and re.fullmatch(r"\s*\)?\s*(?:[:=]|is)?\s*", label):
                label = self.label.rstrip("( ") + label.replace(")", "")
            last = self.earlier if self.earlier and self.earlier.kind == KIND_OF[mention.unit] == "power" else last
        elif last and last.role in {"tolerance", "loss"} and re.fullmatch(r" ?[a-z -]{4,20}(?:[:=]| is) ?", label):
            label = self.label + label
        sentence = self.passage.sentences[mention.sentence][:_LONGEST_SENTENCE]
        if re.search(r"[)\w]\S* ?= ?$", label) and label.count("=") == 1 and not re.match(r"[\s,;]*[A-Za-z]", label):
            # It ends a formula that has figures in it.
            label = "".join(re.findall(r"^[^=]{1,30}=", sentence)) + label
        self.label = label
        value = value_of(mention, label, sentence, self.heading, last)
        operands = []
        if mention.equation and mention.figure:
            role = "other" if mention.unit else ""
            value = value or Value(mention.figure, role, mention.unit, frozenset(), label.strip(), mention.spot, "text")
            operands = read_equation(mention.equation, value, about_exclusion=self.about_exclusion)
        is_name = (not value or value.has("roughly")) and mention.unit in {"", "mhz", "ghz"}
        figure = f"{mention.printed} {shown(mention.unit)}" if value or not mention.unit else ""
        self.carried = f"{label}{figure}".rstrip()[-200:] if is_name else ""
        self.used = ""
        if not value or value.role == "other":
            return []
        if is_name:
            return [(value, name_in(self.carried))]
        self.name = self._name_after(mention, value) or name_in(label) or self.name
        self.last, self.earlier = value, self.last
        return [(each, self.name) for each in (*operands, value)]

    def _name_after(self, mention: Mention, value: Value) -> str:
        """As in "2 dBi for Wi-Fi" or "3 dBi (5 GHz)"."""
        after, ahead = mention.after, self.following.get(id(mention))
        if value.role == "gain" and ahead and ahead.sentence == mention.sentence and KIND_OF[ahead.unit] == "frequency":
            after = f"{after}{ahead.printed} {shown(ahead.unit)}{ahead.after}"
        if not (trailing := _FOR.match(after)) or not (name := name_in(trailing[1])):
            return ""
        if ahead and trailing.end() > len(mention.after):
            is_rough = ahead.unit == "ghz" and ahead.figure and ahead.figure.upper is None
            self.spent = ahead if is_rough else None
        self.used = trailing[0] if trailing.end() <= len(mention.after) else ""
        return name


def records_of(statements: list[Stated]) -> list[Record]:
    """A record ends where a power or a result that it already has comes again."""
    records: list[Record] = []
    current: Record | None = None
    operands: list[Value] = []
    for value, subject, order in statements:
        if value.has("opens") and current and current.of(*_OUTCOMES):
            current = None
        if value.source == "working":
            operands.append(value)
            continue
        if value.has("earlier") and value.role in {*_OUTCOMES, "sum"} and not (current and _is_all_earlier(current)):
            value.role = "earlier"  # It does not follow from this document's inputs.
        if value.has("quoted") or value.role in {"sum", "earlier"} or (value.has("roughly") and subject.name):
            continue
        current = _open_for(subject, order, current, records)
        if current and _says_again(current, value) and not operands:
            continue
        if not current or _is_full(current, value):
            fresh = Record(subject, [], order, value.spot)
            if current:
                fresh.values = _trailing(current)
                del current.values[len(current.values) - len(fresh.values) :]
                is_another = subject.name or (current.of(*SOURCES) and value.role in SOURCES)
                fresh.subject = subject if is_another else current.subject
            records.append(current := fresh)
        current.values += [*operands, value]
        operands = []
    for record in records:
        record.subject = record.subject._replace(stated=stated_span(record.values))
        if affinity(Subject("", record.subject.section), Subject(stated=record.subject.stated)) is None:
            record.subject = record.subject._replace(section="")
    return records


def _is_all_earlier(record: Record) -> bool:
    """Whether an earlier filing's inputs are quoted in full, so that its result can be checked."""
    roles = {value.role for value in record.values if value.has("earlier")}
    return bool(roles & {"eirp", "erp"}) or roles >= {"power", "gain"}


def _open_for(subject: Subject, order: float, current: Record | None, records: list[Record]) -> Record | None:
    if not subject.name:
        return current if current and subject.section == current.subject.section and order - current.order < 1 else None
    wanted = words_of(subject.name)
    for record in reversed(records[-_RECENT:]):
        names = words_of(record.subject.name or record.subject.section)
        if names == wanted or (record is current and names and wanted < names):
            return record if int(record.order) == int(order) else None
    return None


def _key(value: Value) -> object:
    return value.role, value.unit, value.sure, value.ideas & {*QUALIFIERS, "maximum"} if value.role in SOURCES else None


def _trailing(record: Record) -> list[Value]:
    """The inputs that stand after its last power or result, and so may begin the next record."""
    end = max((n + 1 for n, value in enumerate(record.values) if value.role in _MAIN), default=0)
    earlier, after = record.values[:end], record.values[end:]
    if not record.of(*_OUTCOMES):  # Only those of which it had one ahead of its power.
        earlier = [*itertools.takewhile(lambda value: value.role not in SOURCES, earlier)]
        roles = [value.role for value in earlier]
        return next((after[n:] for n, value in enumerate(after) if value.role in roles), [])
    known = {(value.role, value.linear) for value in earlier}
    first = (n for n, v in enumerate(after) if v.role in {"frequency", "gain"} and (v.role, v.linear) not in known)
    return after[next(first, len(after)) :]


def _says_again(record: Record, value: Value) -> bool:
    if value.worked or (value.role in _MAIN and _trailing(record)):
        return False
    family = {value.role} if value.sure else {*SOURCES, "compared"}
    others = [each for each in record.values if each.role in family and each.source != "working"]
    if value.role in SOURCES and not record.of(*_OUTCOMES):
        others = [each for each in others if _key(each) == _key(value) or not value.sure]
    same = [each for each in others if each.unit == value.unit and not value.spread_db]
    if value.role in _OUTCOMES or (value.role in SOURCES and record.of(*_OUTCOMES)):  # It may be rounded.
        return any(as_result(value).meets(as_result(each)) for each in same)
    return any(each.figure[2:] == value.figure[2:] for each in same)


def _is_full(record: Record, value: Value) -> bool:
    if value.role not in _MAIN:
        return False
    stated = [each for each in record.values if each.source != "working"]
    is_finished = any(each.role in SOURCES for each in stated) and record.of("density", "value", "e_field")
    if value.role == "power" and is_finished:
        return True
    same = [each for each in stated if _key(each) == _key(value)]
    follows = value.worked and value.role in SOURCES and not record.of(*_OUTCOMES)
    chain = value.has("numbered") and all(each.label != value.label for each in same)
    return bool(same) and not follows and not chain
