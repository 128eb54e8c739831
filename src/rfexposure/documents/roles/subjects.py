"""What a row, a label or a sentence speaks of, and how well two of them suit each other."""

import itertools
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from rfexposure.bands.names import find_band
from rfexposure.bands.table import Band
from rfexposure.bands.technology import TECHNOLOGIES, technologies_in
from rfexposure.units.quantities import Span

if TYPE_CHECKING:
    from rfexposure.documents.roles.records import Value

SAME_BAND = 1.25  # Frequencies within this ratio of each other.
_ROUGHLY = re.compile(r"(?i)(?<![\d.])(?:([2-6](?:\.\d)?|60) ?G(?:Hz)?|(\d{3,4}(?:\.\d+)?) ?M(?:Hz)?)(?![a-z])")
_DESIGNATOR = re.compile(
    r"\b(?i:radio|module|modem|transmitter|transceiver|chip|card|slot|unit)[ _#-]*(?:\d|[A-D])\b(?!\.\d)"
    r"|\b(?:[PS]CC|(?i:front(?:haul)?(?![ -]end)|rear|backhaul))\b"
    r"|\b(?i:second|third|another|additional|further)(?=(?: [\w./-]+){0,3} (?i:radio|module|modem|transmitter))"
)
_MODE_WORDS = re.compile(
    r"(?i)\b(?:(?:low|mid|high)\w* ch\w*|ch(?:annel)?\.? ?\d+|\w*[fp]sk"
    r"|ofdm|dsss|fhss|[uv]hf|srd|band (?:\d+|[IVX]+))(?![a-z])"
)
# A number after "radio" or "module" tells radios apart.
_VARIANT = re.compile(
    r"(?i)\b(low|mid|high)\w*|\b(ch|channel|mode|band|ant|antenna|chain|\w*[fp]sk|\w*qam|ofdm|dsss|fhss|cck|[kmg]?(hz|bps)"
    r"|fcc|ised|ic|eu|ce|canada|usa?|min|typ|top|bottom|worst|case|max|tx|siso|mimo|sf|bw|[uv]hf)(?![a-z])"
    r"|(?<!radio )(?<!module )(?<!transmitter )\d+([kmg](hz|bps)?\b)?|[\W_]"
)
_CAPTION = re.compile(
    r"(?i)^(?:tab(?:le|\.) ?[\d.]+ ?[.:-]? *|[\d.]+[.)] +)?(?:(?:calculated|mpe|ratios?|results?) )*(?:for )?"
)
MIMO = re.compile(r"(?i)MIMO|\bCDD\b|\b[2-8] ?TX?\b|\b[2-8]x[2-8]\b|beam ?form")


class Subject(NamedTuple):
    name: str = ""
    section: str = ""  # The title that it stands under.
    stated: Span | None = None  # By its own figures.

    @property
    def technologies(self) -> tuple[str, ...]:
        return technologies_in(self.name) or technologies_in(self.section)

    @property
    def band(self) -> Band | None:
        return find_band(self.name) or (find_band(f"{self.section} {self.name}") if self.section else None)

    @property
    def about(self) -> Span | None:
        """Its frequencies, if only roughly."""
        if self.stated or self.name or self.section:
            return self.stated or _roughly(self.name, self.section)
        return None


@lru_cache(maxsize=4096)
def _roughly(name: str, section: str) -> Span | None:
    if band := Subject(name, section).band:
        return band.span
    found = _ROUGHLY.findall(name) or _ROUGHLY.findall(section)
    mhz = [float(low) * 1000 if low else float(high) for low, high in found]
    return Span(min(mhz), max(mhz) * (1.15 if max(mhz) == 5000 else 1)) if mhz else None


@lru_cache(maxsize=8192)
def names_a_mode(text: str) -> bool:
    return bool(technologies_in(text) or _MODE_WORDS.search(text) or _ROUGHLY.search(text))


@lru_cache(maxsize=8192)
def name_in(text: str) -> str:
    """The words of a label or a sentence that name a mode or a radio.

    >>> name_in("The highest power in LTE Band 12 is"), name_in("(WLAN 2.4 GHz): gain =")
    ('LTE Band 12', 'WLAN 2.4 GHz')
    """
    words = re.findall(r"[^\s,;:()\[\]=]+", text[-200:])
    kept = {index for index, word in enumerate(words) if names_a_mode(word.rstrip("."))}
    for index, pair in enumerate(itertools.pairwise(words)):
        joined = " ".join(pair)
        if _DESIGNATOR.match(joined) or _MODE_WORDS.fullmatch(joined) or _ROUGHLY.fullmatch(joined):
            kept |= {index, index + 1}
        elif index in kept and re.fullmatch(r"B\d\d?|n\d\d?|LE|[IVX]+|\d{3,4}|MIMO|SISO", pair[1]):
            kept.add(index + 1)
    name = " ".join(dict.fromkeys(words[index] for index in sorted(kept)))
    designator = designator_of(text)
    return name if designator.lower() in name.lower() else f"{designator} {name}".strip()


def stated_span(values: "Iterable[Value]") -> Span | None:
    spans = [value.span for value in values if value.role == "frequency" and value.unit and not value.has("roughly")]
    return Span(min(spans)[0], max(span[1] for span in spans)) if len(spans) > 1 else next(iter(spans), None)


@lru_cache(maxsize=8192)
def stem_of(name: str) -> str:
    """Without the words that tell one radio's modes apart.

    >>> stem_of("Link low channel, GFSK 2402 MHz"), stem_of("Ch 6")
    ('Link', '')
    """
    return " ".join(word for word in _VARIANT.sub(" ", name).split() if len(word) > 1 or word == name)


def radio_name(caption: str) -> str:
    """
    >>> radio_name("Table 9. EC25-AF (FCC ID XMR201808EC25AF) at 38 cm"), radio_name("Calculated MPE Ratio for EM12-G")
    ('EC25-AF', 'EM12-G')
    """
    return re.sub(r"( ?\(FCC ID[^()]*\))?( at [\d.]+ [cm]?m)?(: exemption)? ?:?$", "", _CAPTION.sub("", caption[:200]))


@lru_cache(maxsize=8192)
def designator_of(text: str) -> str:
    """What tells one of several like radios.

    >>> designator_of("WLAN module 2"), designator_of("Radio 2.4 GHz"), designator_of("A second LTE modem")
    ('Module 2', '', 'Second')
    """
    return found[0].title() if (found := _DESIGNATOR.search(text)) else ""


def are_near(one: Span, other: Span) -> bool:
    return one.low_mhz <= other.high_mhz * SAME_BAND and other.low_mhz <= one.high_mhz * SAME_BAND


@lru_cache(maxsize=8192)
def words_of(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w[\w.-]*\w|\w", text.casefold().replace("wi-fi", "wifi")))


def affinity(one: Subject, other: Subject) -> int | None:
    """None if they cannot be the same transmitter, and 0 if nothing tells."""
    score, kinds, spans = 0, (one.technologies, other.technologies), (one.about, other.about)
    if all(kinds):
        if not set(kinds[0]) & set(kinds[1]):
            return None
        score += 4
    if spans[0] and spans[1]:
        if not are_near(spans[0], spans[1]):
            return None
        score += 2 + 2 * (spans[0].low_mhz <= spans[1].high_mhz and spans[1].low_mhz <= spans[0].high_mhz)
        score += 2 * (spans[0] == spans[1])
    for named, span in zip(kinds, reversed(spans), strict=True):
        ranges = [Span(*each) for name in named for each in TECHNOLOGIES[name].mhz]
        if ranges and span and not all(spans) and not any(are_near(span, each) for each in ranges):
            return None
    names = words_of(one.name), words_of(other.name)
    if all(names):
        score += 8 if names[0] == names[1] else 4 * (names[0] <= names[1] or names[1] <= names[0])
    return score
