"""Whose radios a document is about: maker, model, FCC ID, ISED number and report number.

A wrong identifier is worse than none, so one that the document gives in several ways is left out.
"""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexposure.bands.technology import technologies_in
from rfexposure.documents.formats.plain import Row
from rfexposure.documents.roles.reading import Radio, Reading

KEYS = ("maker", "model", "fcc_id", "ised_id", "report_number")
_NUMBERS = ("fcc_id", "ised_id")
_SAMPLE = 50
_MOST_ROWS = 3_000
_LONGEST = 400
_NUMBER = r"(?:no\b\.?|number|num\b\.?|nr\b\.?|#)"
_SUBJECT = r"(?:(?:EUT|DUT|product|device|module|equipment) )?"
_CODES = {
    "fcc_id": (
        rf"FCC[ _-]?(?:ID(?:entifier)?\b(?: {_NUMBER})?)",
        r"(?:[A-Z][A-Z0-9]{2}|[2-9][A-Z0-9]{4})[A-Z0-9-]{0,13}[A-Z0-9]",
    ),
    "ised_id": (
        rf"(?:ISED(?: Canada)?|IC|Industry Canada)(?: ?/ ?(?:ISED|IC))?"
        rf"(?: cert(?:ification|\.)?)?(?: ?ID| ?{_NUMBER})?",
        r"\d{3,6}[A-Z]?-(?!\d\d?\b)[A-Z0-9][A-Z0-9.-]{0,13}(?<![.-])",  # A test site's ends in a digit or two.
    ),
    "report_number": (
        rf"(?:test )?report(?: (?:reference|ref\b\.?|ID\b|identifier|serial)(?: ?{_NUMBER})?| ?{_NUMBER})?",
        r"(?=[\w./-]*\d)(?!\d{1,4}[./-]\d\d?[./-]\d{1,4}(?![\w./-]))[A-Za-z0-9][\w./-]{2,40}(?<![./-])",
    ),
}
_LEADER = r"[ .…_]*[:：#\t][\s:：]*"
_CODE_PATTERNS = {
    key: re.compile(rf"(?<![\w-])(?i:{label})(?P<leader>{_LEADER}| +)(?P<code>{code})(?![\w/-]|\.\w)")
    for key, (label, code) in _CODES.items()
}
# Of each key, the first kind of label that the document has decides.
_NAMES = {
    "tested": rf"(?:test(?:ed)?|main|basic|primary) model(?: name| ?{_NUMBER})?|model tested",
    "model": rf"{_SUBJECT}model(?: name| ?{_NUMBER})?(?:\(s\))?(?: ?/ ?(?:type(?: ref\w*\.?)?|HVIN))?"
    r"|M/N|type designation",
    "hvin": "HVIN",
    "manufacturer": rf"{_SUBJECT}(?:manufacturer|maker)(?:['’]s)?(?: name| ?/ ?factory)?|manufactured by",
    "applicant": r"(?:name of )?(?:applicant|grantee|client|customer)(?:['’]s)?(?: name)?|prepared for|issued to",
}
_NAME_LABEL = "|".join(f"(?P<{kind}>{label})" for kind, label in _NAMES.items())
_NAMED = re.compile(rf"(?i)(?:^(?:[\d.]+ +|[-•*] *)?|\t|  |[,;|] )(?:{_NAME_LABEL}){_LEADER}(?=(?P<name>[^\t\n]+))")
_NEXT_LABEL = re.compile(
    r"(?i)[,;|]? +(?:FCC ID|(?:test )?report \w+\.?|page \d|model \w+\.?|serial \w+\.?|[\w/.]+) ?[:：]|  | \| | page \d"
)
_HEADING = re.compile(rf"(?i)(?:{_NAME_LABEL}|{'|'.join(label for label, _ in _CODES.values())}) ?:?")
_CODE_HEADING = re.compile(rf"(?i)(?:{'|'.join(label for label, _ in _CODES.values())}) ?:?")
_FIRM = re.compile(
    r"(?i)[^:：]+\b(?:ltd|limited|inc|co|corp|corporation|llc|gmbh|ag|ab|oy|a/?s|[bn]\.?v|s\.?(?:a|r\.?[lo]))\.?"
)
_NOTHING = re.compile(
    r"(?i)\W*(?:n\.?/?a|none|nil|tb[acd]|pending|unknown|x+|(?:not|same|see|refer|as above|please)\b.*)?\W*"
    r"|address\b.*|.*[:：]|.*XXXX.*|\d+"
)
_OTHERS = re.compile(
    r"(?i)\b(?:antennas?|adapt[eo]rs?|batter(?:y|ies)|accessor\w+|ancillary|auxiliary|peripherals?|support\w*|host"
    r"|instrument\w*|(?:test|measur\w+) equipment|equipment (?:list|used)|calibrat\w+|probes?|power supply|analy[sz]er"
    r"|lab|laborator\w+|facilit\w+|site|firm|accredit\w+|CAB|history|references?|related|original|previous)\b"
)
_CONTAINED = re.compile(r"(?i)\bcontain|\brefer|\bsee\b|\bcertified\b|\bapproved\b|\bintegrat|\bco-?locat|\bhost")
_BEFORE_A_REPORT = re.compile(r"(?i)(?:^|\t|  |[|;] ?|\d |\b(?:FCC|ISED|RF|MPE|SAR|exposure|evaluation) )$")


class _Found(NamedTuple):
    kind: str
    text: str
    before: str = ""  # The words that lead up to its label.
    running: bool = False  # In a page's header or footer.


def identifiers_of(reading: Reading) -> dict[Radio, dict[str, str]]:
    """For each radio, those of `KEYS` that the document gives."""
    found = list(_found(reading.plain.rows[:_MOST_ROWS]))
    named = _named(found, reading.radios)
    own = {radio: _own(radio, named.get(radio, ())) for radio in reading.radios}
    whole = {
        "maker": _only(found, "applicant") or _only(found, "manufacturer"),  # The latter may be a mere factory.
        "model": _only(found, "tested") or _only(found, "model") or _only(found, "hvin"),
        "fcc_id": _only(found, "fcc_id"),
        "ised_id": _only(found, "ised_id"),
        "report_number": _only([each for each in found if each.running], "report_number")
        or _only(found, "report_number"),
    }
    ids = [each for each in found if each.kind == "fcc_id"]
    if len({each.text for each in ids}) > 1 or any(_CONTAINED.search(e.before) for e in found if e.kind in _NUMBERS):
        whole = {}  # It is about a host, whose maker and numbers are not those of its modules.
    for key in _NUMBERS:  # One that is given only for a radio is not the others'.
        if all(technologies_in(each.before) for each in found if each.kind == key) and any(
            key in o for o in own.values()
        ):
            whole.pop(key, None)

    def keys(radio: Radio) -> dict[str, str]:
        differs = any(whole.get(key) not in {None, "", text} for key, text in own[radio].items())
        merged = ({} if differs else whole) | own[radio]
        return {key: merged[key] for key in KEYS if merged.get(key)}

    return {radio: keys(radio) for radio in reading.radios}


def _only(found: Sequence[_Found], kind: str) -> str:
    texts = {re.sub(r"\W", "", each.text.casefold()): each.text for each in reversed(found) if each.kind == kind}
    return next(iter(texts.values())) if len(texts) == 1 else ""


def _own(radio: Radio, named: Sequence[_Found]) -> dict[str, str]:
    """The numbers in its rows, or in its table's title, or else those `named` for it."""
    in_rows: list[_Found] = []
    titles = set()
    for record in radio.records[:_SAMPLE]:
        if record.table:
            titles.add(record.table.grid.title[:_LONGEST])
            cells = zip(record.table.grid.headings, record.entry.cells if record.entry else (), strict=False)
            for heading, cell in cells:
                if _CODE_HEADING.fullmatch(heading):
                    in_rows += _codes(f"{heading}\t{cell}"[:_LONGEST], running=False)
    in_titles = [
        each
        for title in titles
        for each in _codes(title, running=False)
        if not _CONTAINED.search(each.before) and (not technologies_in(each.before) or _suits(each.before, radio))
    ]
    found = {key: _only(in_rows, key) or _only(in_titles, key) or _only(named, key) for key in _NUMBERS}
    return {key: text for key, text in found.items() if text}


def _suits(words: str, radio: Radio) -> bool:
    technologies = set(technologies_in(words))
    return any(technologies.intersection(each.subject.technologies) for each in radio.records[:_SAMPLE])


def _named(found: Sequence[_Found], radios: Sequence[Radio]) -> dict[Radio, list[_Found]]:
    """The numbers that follow words which can mean only one of the radios."""
    named: dict[Radio, list[_Found]] = {}
    numbers = [each for each in found if each.kind in _NUMBERS][:_SAMPLE]
    for each in numbers:
        if technologies_in(each.before):
            meant = [radio for radio in radios if _suits(each.before, radio)]
        else:  # A host of one module.
            meant = [*radios] if all(_CONTAINED.search(o.before) for o in numbers if o.kind == each.kind) else []
        if len(meant) == 1:
            named.setdefault(meant[0], []).append(each)
    return named


def _found(rows: Sequence[Row]) -> Iterator[_Found]:
    elsewhere = False  # Under a title that announces an antenna, the lab or its instruments.
    for line, row in _lines(rows):
        found = [*_codes(line, running=row.furniture), *_names(line)]
        if row.furniture:
            yield from found
        elif not found and _is_title(line):
            elsewhere = bool(_OTHERS.search(line))
        else:
            # An antenna or a lab has no FCC ID, but a list of support equipment has.
            yield from (each for each in found if not elsewhere or (each.kind == "fcc_id" and "\t" not in line))


def _is_title(line: str) -> bool:
    return len(line) < 60 and not re.search(r"[\t,]|[:：].|\.$|\.{4}", line) and not line[:1].islower()


def _lines(rows: Sequence[Row]) -> Iterator[tuple[str, Row]]:
    """Cells are parted by tabs. Headings over a single row are set before their cells."""
    for index, row in enumerate(rows):
        texts = [" ".join(each[:_LONGEST].split("\n")) for each in row.texts]
        labels = [bool(_HEADING.fullmatch(each)) for each in texts]
        if labels == [True]:
            below = [text for each in rows[index + 1 : index + 3] for text in each.texts][:1]
            if below and _FIRM.fullmatch(below[0][:_LONGEST]):
                yield f"{texts[0]}\t{below[0]}"[:_LONGEST], row
        elif len(texts) == 1:
            yield from ((line[:_LONGEST], row) for line in row.texts[0].split("\n"))
        elif any(map(all, itertools.pairwise(labels))) or (any(labels) and _heads_a_list(texts)):
            entries = list(itertools.takewhile(lambda each: len(each.texts) > 1, rows[index + 1 : index + 3]))
            # A list of instruments has makers and models too, but no number of a grant.
            if len(entries) == 1 and any(map(_CODE_HEADING.fullmatch, texts)) and not any(map(_OTHERS.search, texts)):
                pairs = zip(row.cells, entries[0].cells, strict=False)
                yield from ((f"{heading}\t{cell}"[:_LONGEST], row) for heading, cell in pairs)
        elif texts:
            yield "\t".join(texts)[:_LONGEST], row


def _heads_a_list(texts: Sequence[str]) -> bool:
    """Three cells or more that are all words, as headings are, and not labels beside their values."""
    return len(texts) > 2 and not any(re.search(r"[\d:：]", each) for each in texts)


def _codes(line: str, *, running: bool) -> Iterator[_Found]:
    for key, pattern in _CODE_PATTERNS.items():
        start = 0
        for match in pattern.finditer(line):
            before, code, start = line[start : match.start()], match["code"], match.end()
            bare = not match["leader"].strip(" ")
            if (bare and not re.search(r"\d", code)) or (_NOTHING.fullmatch(code) and not code.isdecimal()):
                continue
            if key == "report_number":
                unlabelled = bare and line[: match.start("leader")].lower().endswith("report")
                if not running and (unlabelled or _OTHERS.search(before) or not _BEFORE_A_REPORT.search(before)):
                    continue
            elif key == "ised_id" and _OTHERS.search(before) and not running:
                continue
            yield _Found(key, code, before, running)


def _names(line: str) -> Iterator[_Found]:
    for match in _NAMED.finditer(line):
        name = _NEXT_LABEL.split(match["name"])[0].strip(" ,;|")
        kind = next(kind for kind in _NAMES if match[kind])
        is_nothing = _NOTHING.fullmatch(name) and not (name.isdecimal() and kind in {"tested", "model", "hvin"})
        if len(name) <= 80 and not (is_nothing or _HEADING.fullmatch(name) or _OTHERS.search(line[: match.start()])):
            yield _Found(kind, name)
