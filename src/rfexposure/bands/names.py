"""Find the band in a name such as "LTE B26 (814-824)" or "WLAN 5.8G 802.11a".

A name with several bands gets the range that spans them all. One that could mean different bands ("5G",
"Zigbee", "802.11n"), or that holds a band we do not know, gets none.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from rfexposure.bands.table import CELLULAR, Band, band_names, bands
from rfexposure.errors import InputError, quoted, suggestion
from rfexposure.units.numbers import normalise
from rfexposure.units.quantities import Span, parse_frequency

Key = tuple[str, str]

_ONES = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = [tens + ones for tens in ("", "X", "XX") for ones in _ONES]
_UMTS_BY_MHZ = {"850": "V", "900": "VIII", "1700": "IV", "1900": "II", "2100": "I"}
_UNII_5_GHZ = ["1", "2A", "2C", "3", "4"]
_UNII_BY_GHZ = {
    "5.1": ["1"],
    "5.2": ["1"],
    "5.3": ["2A"],
    "5.5": ["2C"],
    "5.6": ["2C"],
    "5.8": ["3"],
    "5.9": ["4"],
    "5": _UNII_5_GHZ,
    "5.0": _UNII_5_GHZ,
    "6": ["5", "6", "7", "8"],
}

_WIFI = r"WI-? ?FI|WLAN|802\.11|\bU-?NII|\b(?:V?HT|HE)(?:20|40|80|160)\b"
_UMTS = r"W-?CDMA|UMTS|\bHS[DU]?PA\+?|\b3G\b"
_LTE = r"LTE|E-UTRA|EMTC|\bCAT[-. ]?(?:M|NB)[12]?|\bNB[- ]?IOT|\bNB[12]\b|\b4G\b|\b[FT]DD"
_NR = r"\b(?:5G ?)?NR\b|\b5G\b|\bFR[12]\b"
_GSM = r"GSM|GPRS|EDGE|\bDCS|\bPCS"
_CELLULAR = rf"{_GSM}|{_UMTS}|{_LTE}|\bNR\b|CDMA|CELLULAR"
_2_4_GHZ = r"(?<![\d.])2[.,]4(?:5? ?G|(?![\d.]| ?M))|\b2G4\b|\b24[0-8]\d\b"
# A band's number, and not a bandwidth, a power or a count of slots.
_NUMBER = r"(?:\d{1,4}(?![\d.]|\s?(?:[KMG]HZ|M\b|DB|TX|RB|SLOT))|[IVX]+\b)"
_MORE = rf"(?:[A-C]?\s?(?:[/,&+]|AND)\s?(?:BAND ?|B|N)?{_NUMBER})*"
_BLUETOOTH = r"BLUETOOTH|\bBT(?:LE)?(?![A-Z])|\bBLE(?![A-Z])|\bEDR\b"
_ZIGBEE = r"ZIGBEE|THREAD|802\.15\.4"
_SUB_GHZ = r"LORA|SIGFOX|\bISM|\bSRD|\bUS915|\bEU868|Z-?WAVE"
_DECT = {"UPCS": r"\bUPCS\b|DECT ?(?:6\.0|US)", "EU": r"DECT ?\(?EU"}
_SHORT_RANGE = "|".join([_BLUETOOTH, _ZIGBEE, _SUB_GHZ, *_DECT.values()])
_MAY_NAME_ONE = re.compile(rf"{_WIFI}|{_CELLULAR}|{_NR}|{_SHORT_RANGE}|^BAND|^[BN]\d|\d ?G")  # A quick first look.


@lru_cache(maxsize=131072)
def find_band(text: str) -> Band | None:
    """The band that a name holds, if it holds one.

    >>> find_band("NB-IOT Band 71").span, find_band("802.11n HT20")
    (Span(low_mhz=663.0, high_mhz=698.0), None)
    """
    name = normalise(text[:200]).upper().replace("_", " ")
    if not _MAY_NAME_ONE.search(name):
        return None
    wifi = re.search(_WIFI, name)
    keys = [*(_wifi(name) if wifi else ()), *_cellular(name, beside_wifi=bool(wifi)), *_short_range(name)]
    if not keys and re.fullmatch(r"(ISM )?[\d.,]+ ?GHZ( ISM)?( BAND)?|2[.,]4 ?G", name):
        keys = list(_wifi(name))
    elif wifi and not any(family == "Wi-Fi" for family, _ in keys):
        return None
    found = [bands()[key] for key in dict.fromkeys(keys) if key in bands()]
    if not found or len(found) < len(set(keys)):
        return None
    whole = Span(min(band.span.low_mhz for band in found), max(band.span.high_mhz for band in found))
    assumed = not re.search(f"{_LTE}|{_NR}", name) and (found[0].family == "LTE" or name in {"N20", "N40"})
    label = found[0].name if len(found) == 1 else " + ".join(band.name for band in found)
    return Band(found[0].family, label, _part(name, whole) if len(found) == 1 else whole, assumed)


def is_cellular(name: str, band: Band | None) -> bool:
    return band.family in CELLULAR if band and band.family else bool(re.search(_CELLULAR, name[:200].upper()))


def parse_band(text: str) -> Band:
    """The value of a `band` key: a name, or a frequency range."""
    if band := find_band(text):
        return band
    try:
        span = parse_frequency(text)
    except InputError:
        pass
    else:
        if span.low_mhz < span.high_mhz:
            return Band("", text, span)
    cure = suggestion(text, band_names(), 'Write a name such as "LTE B12" or "U-NII-3", or give `frequency`.')
    raise InputError(f"{quoted(text)} is not the name of one known band. {cure}")


def is_outside(span: Span, band: Band) -> bool:
    """Whether a stated frequency contradicts the band that is named beside it."""
    if band.assumed and any(b.family == "Wi-Fi" and _overlap(span, b.span) for b in bands().values()):
        return False
    if band.family == "Wi-Fi" and _overlap(span, band.span) and span.low_mhz < span.high_mhz:
        return False  # Channels straddle the U-NII edges.
    return span.low_mhz < band.span.low_mhz or span.high_mhz > band.span.high_mhz


def _overlap(one: Span, other: Span) -> bool:
    return one.low_mhz <= other.high_mhz and other.low_mhz <= one.high_mhz


def _part(name: str, whole: Span) -> Span:
    """The part of a band that a range in its name picks out. A range that pokes out of it is kept whole."""
    parts = [
        Span(float(low), float(high))
        for low, high in re.findall(r"(?<![\d.])(\d{3,5}(?:\.\d+)?) ?(?:MHZ)? ?[-~] ?(\d{3,5}(?:\.\d+)?)", name)
    ]
    parts = [part for part in parts if part.low_mhz < part.high_mhz and _overlap(part, whole)]
    return Span(min(p.low_mhz for p in parts), max(p.high_mhz for p in parts)) if parts else whole


def _cellular(name: str, *, beside_wifi: bool) -> Iterator[Key]:
    """Each number belongs to the technology named last before it."""
    families = {"GSM": _GSM, "UMTS": _UMTS, "LTE": _LTE, "NR": r"\bNR\b" if beside_wifi else _NR}
    marks = list(re.finditer("|".join(f"(?P<{family}>{words})" for family, words in families.items()), name))
    family = str(marks[0].lastgroup) if marks else ""  # For "Band 5 WCDMA".
    if beside_wifi and not marks:
        return
    starts = [0, *(mark.end() for mark in marks)]
    ends = [*(mark.start() for mark in marks), len(name)]
    for mark, start, end in zip([None, *marks], starts, ends, strict=True):
        if mark and not (family == "UMTS" and mark[0].endswith("DD")):
            family = str(mark.lastgroup)
        text = name[start:end]
        if family == "GSM":
            numbers = re.findall(r"(?<![\d.])(P?\d{3,4})(?![\d.]| ?(?:MHZ)? ?[-~] ?\d{3})", text)
            yield from (("GSM", number) for number in numbers if ("GSM", number) in bands())
            continue
        lead = r"^[ -]*|" if mark and mark[0] not in {"3G", "4G", "5G"} else ""
        prefix = r"\bBANDS? ?-?[BN]?|\bB ?|\bN|\bCA ?" if family else r"^BAND ?N?|^[BN](?=\d)"
        for match in re.finditer(rf"(?:{lead}{prefix})({_NUMBER}{_MORE}(?:[A-C](?:-N?\d+[A-C])*)?)", text):
            last = "N" if match[0].removesuffix(match[1]).endswith("N") else ""
            for letter, number in re.findall(r"(N?)(\d+|\b[IVX]+\b)", match[1].replace("AND", " ")):
                last = letter or ("" if f"B{number}" in match[1] else last)
                yield _cellular_key("NR" if last else family, number)


def _cellular_key(family: str, number: str) -> Key:
    if family == "UMTS" or (not family and number in _ROMAN):
        if number.isdigit() and int(number) < len(_ROMAN):
            number = _ROMAN[int(number)]
        return "UMTS", _UMTS_BY_MHZ.get(number, number)
    return family or "LTE", str(_ROMAN.index(number)) if number in _ROMAN else number.lstrip("0")


def _wifi(name: str) -> Iterator[Key]:
    parts: list[str] = []
    for numbers in re.findall(r"U-?NII[- ]?(\d[AC]?(?: ?[/,&+] ?\d[AC]?)*)\b", name):
        for part in re.findall(r"\d[AC]?", numbers):
            parts += ["2A", "2C"] if part == "2" else [part]
    if not parts:
        ghz = re.findall(r"(?<![\d.,])([56](?:[.,]\d)?)(?= ?(?:/ ?[\d.]+ ?)*G(?:HZ)?\b)", name)
        ghz += ["6"] * bool(re.search(r"FI ?6E", name))
        parts = [part for each in ghz for part in _UNII_BY_GHZ.get(each.replace(",", "."), ["?"])]
    low = bool(re.search(_2_4_GHZ, name))
    if not parts and not low:
        letters = re.search(r"802\.11 ?((?:[A-Z]{1,2}\b/?)+)", name)
        standards = set(letters[1].split("/")) if letters else set()
        low = bool(standards & {"B", "G"})
        parts = _UNII_5_GHZ if standards & {"A", "AC"} else []
    yield from (("Wi-Fi", f"U-NII-{part}") for part in parts)
    if low:
        yield "Wi-Fi", "2.4"


def _short_range(name: str) -> Iterator[Key]:
    if re.search(_BLUETOOTH, name):
        yield "Bluetooth", "2.4"
    zigbee = re.search(_ZIGBEE, name)
    if zigbee or re.search(_SUB_GHZ, name):
        if re.search(r"(?<![\d.])(?:915|902 ?[-~] ?928)(?!\d)", name):
            yield ("802.15.4", "915") if zigbee else ("ISM", "902-928")
        if re.search(r"(?<![\d.])(?:868|863 ?[-~] ?870)(?!\d)", name):
            yield ("802.15.4", "868") if zigbee else ("SRD", "863-870")
        if zigbee and re.search(_2_4_GHZ, name):
            yield "802.15.4", "2.4"
    if region := next((region for region, words in _DECT.items() if re.search(words, name)), None):
        yield "DECT", region
