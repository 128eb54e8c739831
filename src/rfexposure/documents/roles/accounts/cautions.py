"""Words that can raise the exposure as a figure can, where the modes do not reflect them."""

import re
from collections.abc import Iterator

from rfexposure.documents.figures import Passage
from rfexposure.documents.layout import Spot
from rfexposure.documents.roles.accounts.modes import distance_cm
from rfexposure.documents.roles.accounts.radios import says_together
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import SOURCES, Record, Unread
from rfexposure.documents.roles.relations.powers import levels_of
from rfexposure.errors import quoted
from rfexposure.rules.rule_set import rule_set

_SAMPLE = 300
_EACH = re.compile(r"(?i)\b(per|each|single)[ -](\w+ )?(chain|port|path|element)|\bper antenna")
_CHAINS = re.compile(
    r"(?i)\b[2-8] ?(x ?[2-8]\b|TX?\b|T[2-8]R)|\b([2-8]|two|three|four|eight)[ -](\w+ )?(chain|port|elem)"
)
_COUNTS = {"two": 2, "both": 2, "second": 2, "three": 3, "four": 4}
_SEVERAL = re.compile(
    r"\b(?i:(two|three|four|both|second))(?:,? (?:such|of these|identical|separate|independent|[A-Z\d][\w.-]*)){0,3}"
    r" (?i:radio|module|transmitter|modem)"
)
_WORN = re.compile(r"(?i)\b(can|may) (also )?be (worn|carried on)")
_LEVEL = r"\b(?:powers?|output|EIRP|ERP|gains?|levels?|values|figures|watts|wattage)\b"
_COUNT = r"(?:two|three|four|five|six|seven|eight|nine|ten|[2-9]|\d+\.\d+|10)"
_DOUBLED = r"\b(?:(?:doubl|tripl|trebl|quadrupl)e[ds]\b(?! as)|twice (?:this|that|as (?:high|much|strong)))"
_TIMES = (
    rf"(?:{_DOUBLED}|\b(?:doubl|tripl)(?:e|ing)\b(?!-| (?:side|insul|band|conv|ridge|check))|\btwice\b(?! (?:a|per)\b)"
    rf"|\b{_COUNT}(?:[ -]?fold|(?: times| ?[x×])(?= (?:the|as|this|that|higher|more|greater)\b|$))"
    r"|(?<![\d)] )\bx ?[2-4]\b(?! ?[x*/.])"
    rf"|\b(?:multiplied|increased|raised|scaled|higher) by (?:a factor of )?(?:half|{_COUNT})\b"
    r"(?![\d.]* ?(?:dB|%))|half as (?:much|high) again|[a-z] per ?cent (?:higher|more|above))"
)
_MULTIPLIED = re.compile(rf"(?i){_DOUBLED}|{_LEVEL}[^;]{{0,50}}{_TIMES}|{_TIMES}[^;]{{0,30}}{_LEVEL}")
_NO_LEVEL = r"\b(?:limit|threshold|distance|separation|wavelength|bandwidth|rate)s?\b"
_NO_RISE = re.compile(
    rf"(?i)(?:\bnot|never|n['’]t|already|{_NO_LEVEL})(?: \w+){{0,3}} {_TIMES}"
    rf"|{_TIMES}(?: (?:than|as|the|\S+-g|general|SAR|MPE))* {_NO_LEVEL}|(?:measured|tested|checked) twice"
)
_OF_CHAINS = re.compile(r"(?i)chain|antennas|ports|MIMO|streams")
_OVER_A_DIPOLE = re.compile(
    r"(?i)\b(?:ref(?:erred|erenced?)?|relative|related|respect|compared|re|(?:over|above|against)(?! the))\b[.:]?"
    r"(?: \S+){0,4}? dipole|dipole.(?:referenced?|related)|(?:\b(?:in|are|is|as|means?)|gains?:) dBd\b"
)
_CONVERTED = re.compile(
    r"(?i)converted|\bnot (?:\w+ ){0,3}(?:dipole|dBd)|=|(?:\bERP\b|effective radiated).*(?:dipole|dBd)"
)
_COMBINED = re.compile(
    r"(?i)\b(?:two|three|four|both|[2-4]) (?:[\w-]+ ){0,3}(?:amplifier|HPA|BUC|TWTA?|SSPA|transmitter|polari[sz]ation)s"
    r"|phase.combin|\b(?:per|each) (?:polari[sz]ation|amplifier|HPA)|\bone of (?:the )?\w+ carriers"
    r"|\b(?:two|three|four|five|six|seven|eight|nine|ten|\d+(?= such)) (?:such|identical) (?:antennas|dishes)"
)
_OVER_AN_AREA = re.compile(r"(?i)\barea|densit|near.?field|surface")  # As where a study puts its 4P/A into words.
_SPARE = re.compile(r"(?i)redundan|stand.?by|spare|back.?up|one at a time|only one|receiv|\b1 ?[:+] ?1\b")
_DENIED = re.compile(r"(?i)\b(no|not|never|cannot|if|when)\b|n['’]t")


def cautions(reading: Reading) -> Iterator[Unread]:
    yield from _more_terms(reading)
    if not (modes := reading.modes[:_SAMPLE]):
        for text, spot in _sentences(reading) if reading.others else ():
            is_a_formula = not reading.probed and _OVER_AN_AREA.search(text) and not re.search(_DOUBLED, text)
            if _MULTIPLIED.search(text) and not (is_a_formula or _NO_RISE.search(text)):
                yield Unread(spot, f"{quoted(text)} speaks of a multiple of a level, which the modes do not have.")
        yield from _combined(reading)
        return
    texts = [*_sentences(reading), *((" ".join(each.entry.cells), each.spot) for each in modes if each.entry)]
    texts += [(heading, each.spot) for each in modes[:1] if each.table for heading in each.table.grid.headings]
    has_chains = any(_CHAINS.search(text) for text, _ in texts) and not any(map(_counts_its_chains, modes))
    is_mobile = all((distance_cm(mode) or 1e9) >= rule_set("fcc").mobile_from_cm.value for mode in modes)
    units = [{gain.unit for gain in mode.held("gain")} for mode in modes]
    is_isotropic = any(each and "dbd" not in each for each in units)
    is_summed = any(map(_sums_its_chains, modes))
    for text, spot in texts:
        plain = not _DENIED.search(text)
        several = max((_COUNTS[each.lower()] for each in _SEVERAL.findall(text)), default=0) if plain else 0
        if has_chains and _EACH.search(text):
            yield Unread(spot, f"{quoted(text)} speaks of one of several chains, but the modes count only one.")
        elif _MULTIPLIED.search(text) and not (_NO_RISE.search(text) or (is_summed and _OF_CHAINS.search(text))):
            yield Unread(spot, f"{quoted(text)} speaks of a multiple of a level, which the modes do not have.")
        elif is_isotropic and _OVER_A_DIPOLE.search(text) and not _CONVERTED.search(text):
            yield Unread(spot, f"{quoted(text)} refers gains to a dipole, but they were not read as dBd.")
        elif several > len(reading.radios) or (len(reading.radios) == 1 and says_together(text, of_this_device=True)):
            yield Unread(spot, f"{quoted(text)} speaks of more radios than were found.")
        elif is_mobile and plain and _WORN.search(text):
            yield Unread(spot, f"{quoted(text)} speaks of portable use, but no short distance was found.")


def _combined(reading: Reading) -> Iterator[Unread]:
    """Several amplifiers, polarizations, carriers or dishes, where no total is stated."""
    powers = [value for record in reading.others if record.of("diameter") for value in record.of("power")]
    if powers and not all(re.search(r"(?i)total|combined|aggregate", each.label) for each in powers):
        for row in reading.plain.rows:
            text = " ".join(row.texts)
            if _COMBINED.search(text) and not _SPARE.search(text):
                what = f"{quoted(text)} speaks of several signals at the dish, but the power may be that of one."
                yield Unread(Spot(row, 0), what, 'State their sum, as in "Total power at the feed: 40 W".')


def _more_terms(reading: Reading) -> Iterator[Unread]:
    for total in reading.totals if reading.radios else ():
        if total.value and not total.guessed and len(total.terms) > len(reading.radios):
            yield Unread(
                total.value.spot, f"The sum of {total.value.figure.printed} has more terms than there are radios."
            )


def _sentences(reading: Reading) -> Iterator[tuple[str, Spot]]:
    """Each with the place where its passage begins, unless one line holds it."""
    for block in reading.numbered.blocks:
        if isinstance(block, Passage) and block.lines:
            lines = {" ".join(line.text.split())[:25]: line.spot for line in block.lines}
            yield from ((each, lines.get(each[:25], block.lines[0].spot)) for each in block.sentences)


def _sums_its_chains(mode: Record) -> bool:
    summed = any(len(level.values) > 1 for level in levels_of(mode))
    return summed or bool(mode.held("chains", "array")) or any(each.has("total") for each in mode.held(*SOURCES))


def _counts_its_chains(mode: Record) -> bool:
    return _sums_its_chains(mode) or any(each.has("total", "directional") for each in (*mode.values, *mode.taken))
