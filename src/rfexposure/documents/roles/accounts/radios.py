"""Which modes are of one radio, and which radios never transmit together."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from rfexposure import display
from rfexposure.bands.technology import TECHNOLOGIES, technologies_in, technology_of
from rfexposure.documents.roles.reading import Radio, Reading
from rfexposure.documents.roles.records import Record, Table
from rfexposure.documents.roles.subjects import MIMO, affinity, are_near, designator_of, radio_name, stem_of
from rfexposure.units.quantities import Span

_LOWER_WIFI_MHZ = 2400
_UPPER_WIFI_MHZ = 4900
_TOGETHER = r"(?:simultaneous\w*|concurrent\w*|same time|together|at once)"
_NEVER = re.compile(
    rf"(?i)(?:\bnot|cannot|n['’]t|never|unable to) (?:\w+ ){{0,3}}"
    r"(?:transmit|operate|work|send|emit|active|on\b|used?|run)\w*"
    rf" [^.,]{{0,40}}{_TOGETHER}|\bnot (?:support|allow)s? {_TOGETHER}"
    rf"|\bno {_TOGETHER} (?:transmi|operat)\w+(?! (?:SAR|test|eval|excl))"
    rf"|{_TOGETHER} \w+ [^.,]{{0,40}}\bnot (?:supported|possible)|only one [^.,]{{0,40}}at (?:a|any(?: one)?) time"
    rf"|(?:\bnot|cannot|n['’]t|never) {_TOGETHER} (?:transmit|operate)"
)
_AT_ONCE = re.compile(rf"(?i){_TOGETHER}|both (\w+ )?active")
_BOTH = re.compile(
    r"(?i)\b(both|two|three|all) (\w+ )?(radios|bands|modules|transmitters)|dual.band concurrent|operates? concurrently"
)
_QUALIFIED = re.compile(
    r"(?i)except|unless|\bin \w+( \w+)? mode|(on|through|from) the same antenna"
    r"|previous|earlier|former|original|\[ \]|[☐□]"
)
_TWO_BANDS = re.compile(
    r"(?i)2[.,]4 ?G.{0,30}(\+|&|\band\b).{0,30}\b[56] ?G|\b[56] ?G.{0,30}(\+|&|\band\b).{0,30}2[.,]4 ?G"
)
_CASES = "config|option|case|setting|condition"
_DIGITS = re.compile(r"\d+")
_ONE_ANTENNA = re.compile(r"(?i)\b(?:(?:ant|antenna|chain|port)\.? ?#?|(?=main|aux))([0-9A-D]|main|aux)\b(?! ?[+&/,])")
_AN_ANTENNA = re.compile(
    r"(?i)\b(whip|yagi|dipole|monopole|omni\w*|panel|patch|pcb|fpc|stub|sector|collinear|pifa|helical|chip|ceramic|(in|ex)ternal)\b"
)
_A_MODULE = re.compile(r"FCC ID|(?=.*(?i:module|modem)).*\b[A-Z]{2,}-?\d{2,}")


class _Key(NamedTuple):
    name: str
    owner: str = ""  # The module, or the title, that it is listed under.
    apart: object = None  # Whatever else tells it from another radio of that name.


def group_radios(reading: Reading) -> None:
    grouper, groups = _Grouper(reading), dict[_Key, list[Record]]()
    for record in reading.modes:
        groups.setdefault(grouper.key(record), []).append(record)
    text = reading.numbered.text[:20_000]
    radios = [
        Radio(_name(key, f"{own[0].subject.name} {text}"), own, bool(own[0].radio)) for key, own in groups.items()
    ]
    for total in (total for total in reading.totals if not total.guessed):
        radios = [part for radio in radios for part in _split(radio, [term.record for term in total.terms])]
    reading.radios = _told_apart(radios)
    for sentence in filter(_NEVER.search, reading.sentences):
        reading.apart |= set() if _QUALIFIED.search(sentence) else set(_never_together(sentence, reading.radios))
    of_all = (each for each in reading.sentences if re.search(r"(?i)\ball\b", each) and says_together(each))
    reading.all_at_once = {kind for each in of_all for kind in technologies_in(each)}
    for named in (set(technologies_in(each)) for each in reading.sentences if reading.apart and says_together(each)):
        reading.apart = {pair for pair in reading.apart if not all(named & _kinds(radio) for radio in pair)}


class _Grouper:
    def __init__(self, reading: Reading) -> None:
        self.report = reading.plain.report
        titles = {radio_name(term.table.grid.title) for total in reading.totals for term in total.terms if term.table}
        self.summed = {table for table in reading.tables if radio_name(table.grid.title) in titles}
        self.concurrent = any(map(_says_concurrent, reading.sentences))
        # Where the document says what transmits together, a column of radios may list one radio's bands.
        kinds = Counter(technology_of(radio) for radio in {record.radio for record in reading.modes})
        says = self.report and (reading.totals or any(map(_NEVER.search, reading.sentences)))
        self.banded = {kind for kind, count in kinds.items() if kind and count > 1 and says}
        self.dual_connectivity = bool(re.search(r"\bEN-?DC\b|\bNSA\b", reading.numbered.text))
        self.bands: list[Span] = []
        self.known: dict[object, _Key] = {}
        self.antennas = _mimo_antennas(reading.modes)
        own = {each for subject in {record.subject for record in reading.modes} for each in subject.technologies}
        capitals = reading.numbered.text[:20_000].upper()
        self.mentioned = [n for n, each in TECHNOLOGIES.items() if n not in own and re.search(each.words, capitals)]
        tables = {record.table: record for record in reading.modes if record.table}
        self.owners = {table: self._owner(table, several=len(tables) > 1) for table in tables}

    def _owner(self, table: Table, *, several: bool) -> str:
        title = table.grid.title
        if table in self.summed or (several and _A_MODULE.match(title)) or ("FCC ID" in title and "Table" in title):
            return radio_name(title)[:120]
        return designator_of(title) if several else ""

    def key(self, record: Record) -> _Key:
        name, section, stated = record.subject
        # Rows that differ only in a number, and hardly in frequency, are alike.
        pattern = name if designator_of(name) or record.subject.technologies or not stated else _DIGITS.sub("0", name)
        known = (pattern, section, record.radio, record.table, stated and (stated[0] // 2, stated[1] // 2))
        if known not in self.known:
            self.known[known] = self._key(record)
        key = self.known[known]
        return key._replace(name=f"{key.name} antenna {antenna}") if (antenna := self.antennas.get(record)) else key

    def _key(self, record: Record) -> _Key:
        table, (name, section, _) = record.table, record.subject
        antennas = [record.entry.cells[each.position] for each in table.of("antenna")] if table and record.entry else []
        stem, about = stem_of(name.replace(" ".join(" ".join(antennas).split()) or "\0", "")), record.subject.about
        are_cases = table and table.of("mode") and _all_headed(table, ("mode", "band"), _CASES)
        stem = "" if _AN_ANTENNA.search(name) or are_cases else stem
        technology = technology_of(name) or (technology_of(section) if not stem or not table else "")
        # A column of models names the product, which can hold several radios.
        if table and record.radio and not _all_headed(table, ("radio",), "model|device|product"):
            if designator_of(record.radio) or technology_of(record.radio) not in self.banded:
                return _Key(record.radio)
            technology = technology_of(record.radio)
        owner = self.owners[table] if table else ""
        if table in self.summed:
            return _Key("", owner)
        titled = section if not self.report and table and not technology_of(section) and section != name else ""
        owner = designator_of(name) or designator_of(section) or owner or titled
        # On a sheet of data, each table is a module of its own.
        sheet = table if not self.report and table and not re.search(r"(?i)antenna", table.grid.title) else None
        technology = technology or (self._likely(record) if not stem else "")
        if technology == "Wi-Fi" and self.concurrent and about:
            return _Key(f"Wi-Fi {5 if about.low_mhz > _UPPER_WIFI_MHZ else 2.4} GHz", owner, sheet)
        if technology == "Cellular" and self.dual_connectivity and re.search(r"\bNR\b|\bn\d", name):
            return _Key("5G NR", owner, sheet)
        if technology:
            return _Key(technology, owner, sheet)
        band = next((each for each in self.bands if not about or are_near(each, about)), about)
        self.bands += [band] if band and band not in self.bands else []
        narrow = re.search(r"(?i)FSK|FHSS", name) or (table and about == Span(2402, 2480))
        unnamed = f"{_band_name(band)} radio" if band else "Radio"
        return _Key(stem or unnamed, owner, (sheet, band, bool(narrow and table)))

    def _likely(self, record: Record) -> str:
        """The one technology that the text names and no mode does; or that of the like rows of its table."""
        name, about, names = record.subject.name, record.subject.about, self.mentioned
        rows = [row.subject for row in record.table.records[:50] if row.subject.technologies] if record.table else []
        kinds = {kind for row in rows for kind in row.technologies}
        if "FSK" in name and "Bluetooth" in kinds:
            names = ["Bluetooth"]
        elif name and about and about.low_mhz > _LOWER_WIFI_MHZ and kinds == {"Wi-Fi"}:
            names = names if any(row.about and are_near(row.about, about) for row in rows) else ["Wi-Fi"]
        names = [n for n in names if not about or any(are_near(Span(*each), about) for each in TECHNOLOGIES[n].mhz)]
        return names[0] if len(names) == 1 else ""


def _all_headed(table: Table, roles: Sequence[str], words: str) -> bool:
    return all(re.search(words, column.heading, re.IGNORECASE) for column in table.of(*roles))


def _band_name(span: Span | None) -> str:
    if not span:
        return ""
    if span.low_mhz >= 2000:
        return f"{span.low_mhz // 100 / 10:g} GHz"
    return f"{display.plain(round(span.low_mhz, 2 * (span.low_mhz < 100)))} MHz"


def _name(key: _Key, text: str) -> str:
    name = key.name
    if name == "802.15.4" and (word := re.search(r"(?i)zigbee|thread", text)):
        name = word[0].title()
    adds_nothing = name.lower() in key.owner.lower() or (name.endswith("adio") and key.owner)
    return key.owner if adds_nothing else f"{key.owner} {name}".strip()


def says_together(sentence: str, *, of_this_device: bool = False) -> bool:
    """Whether it says that radios do transmit together; and not, as the rules do, that some may."""
    if not _AT_ONCE.search(sentence) or re.search(r"(?i)\b(not|cannot|no|never|only one)\b|n['’]t", sentence):
        return False
    is_a_rule = re.search(r"(?i)\b(if|when|where|must|shall|sum|ratios?|SAR|N/?A|none|exclusion|exempt\w*)\b", sentence)
    return not of_this_device or (bool(_BOTH.search(sentence)) and not is_a_rule)


def _says_concurrent(sentence: str) -> bool:
    """Whether it has Wi-Fi's bands transmit together."""
    if (bands := _TWO_BANDS.search(sentence)) and "+" in bands[0] and not _NEVER.search(sentence):
        return True
    of_wifi = set(technologies_in(sentence)) <= {"Wi-Fi"} and re.search(r"(?i)(both|two|dual|tri)[ -]bands?", sentence)
    return bool(bands or of_wifi) and says_together(sentence)


def _mimo_antennas(modes: Sequence[Record]) -> dict[Record, str]:
    """Where a MIMO mode has a row for each antenna, the antennas transmit together: the antenna of each such row."""
    mimo = {name for name in {mode.subject.name for mode in modes} if MIMO.search(name)}
    if len({found[1].upper() for name in mimo if (found := _ONE_ANTENNA.search(name))}) < 2:
        return {}
    return {mode: found[1].upper() for mode in modes if (found := _ONE_ANTENNA.search(mode.subject.name))}


def _split(radio: Radio, summed: Sequence[Record | None]) -> list[Radio]:
    """Modes that one sum adds up are of different radios. Each other mode goes with the one it is most like."""
    anchors = [record for record in radio.records if record in summed]
    if len(anchors) < 2:
        return [radio]
    parts: dict[Record, list[Record]] = {anchor: [] for anchor in anchors}
    for record in radio.records:
        parts[max(anchors, key=partial(_likeness, record))].append(record)
    return [Radio(radio.name, records, radio.named) for records in parts.values()]


def _likeness(record: Record, anchor: Record) -> tuple[int, ...]:
    suits = affinity(anchor.subject, record.subject) or 0
    is_namesake = anchor.subject.name == record.subject.name != ""
    return anchor is record, is_namesake, suits > 0, anchor.table is record.table, suits


def _told_apart(radios: list[Radio]) -> list[Radio]:
    """Radios of one name get their band, their first mode or their table's title added."""
    marks = (
        lambda record: _band_name(record.subject.about),
        lambda record: record.subject.name,
        lambda record: radio_name(record.table.grid.title)[:40] if record.table else "",
    )
    for name in [name for name, count in Counter(radio.name for radio in radios).items() if count > 1]:
        same = [radio for radio in radios if radio.name == name]
        tries = ([mark(radio.records[0]) for radio in same] for mark in marks)
        numbers = [str(number + 1) for number in range(len(same))]
        telling = next((each for each in tries if all(each) and len(set(each)) == len(same)), numbers)
        for radio, mark in zip(same, telling, strict=True):
            radio.name = mark if name.lower() in mark.lower() or name == technology_of(mark) else f"{name} {mark}"
    return radios


def _kinds(radio: Radio) -> set[str]:
    of_modes = {each for record in radio.records[:20] for each in record.subject.technologies}
    return of_modes or set(technologies_in(radio.name))


def _never_together(sentence: str, radios: Sequence[Radio]) -> Iterator[frozenset[Radio]]:
    clauses = re.split(r"(?i)\b(?:but|while|whereas|however|although)\b|, (?:and|so) ", sentence)
    clause = next(filter(_NEVER.search, clauses), "")
    named = technologies_in(clause)
    of_other_things = re.search(r"(?i)antennas|band|chain|channel|\bmodes|\d ?G|other (ant|transm)|SAR|\bif\b", clause)
    if len(named) == 1 or not clause or (not named and of_other_things):
        return
    kinds = {radio: _kinds(radio) for radio in radios}
    # "Wi-Fi or Bluetooth cannot send together with LTE" says nothing of the first two.
    sides = [set(technologies_in(each)) for each in re.split(r"(?i)\b(?:with|as)\b", clause, maxsplit=1)]
    for one, other in itertools.combinations(radios, 2):
        both = kinds[one] | kinds[other]
        across = len(sides) < 2 or not all(sides) or all(both & side for side in sides)
        if not named or (kinds[one] and kinds[other] and kinds[one] != kinds[other] and both <= set(named) and across):
            yield frozenset((one, other))
