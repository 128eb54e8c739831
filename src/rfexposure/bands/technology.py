"""Which kind of radio a name speaks of, and where such radios transmit."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from rfexposure.bands.names import find_band
from rfexposure.bands.table import CELLULAR
from rfexposure.units.quantities import Span


class Technology(NamedTuple):
    words: str  # A regular expression, for text in capitals.
    mhz: tuple[tuple[float, float], ...]  # Generous outlines of its bands. They find slips, and set no limit.


_ISM_2400 = (2400, 2500)
TECHNOLOGIES = {
    "Cellular": Technology(
        r"(?<![A-Z])(V?O?LTE|[EP]?GSM)|GPRS|CDMA|UMTS|HS[DU]?PA|\bEDGE\b(?! [A-Z]{4})|NB-? ?IOT|\bCAT[-. ]?(M|NB)|EMTC"
        r"|WWAN|CELLULAR|\b(5G ?)?NR\b(?!\.)",
        ((380, 7125),),
    ),
    "Wi-Fi": Technology(
        r"WI-? ?FI|WLAN|802\.11|U-?NII|\b11[ABGN]|\b(V?HT|HE)(20|40|80|160)", ((750, 930), (2400, 7125), (57000, 71000))
    ),
    "Bluetooth": Technology(
        r"BLUETOOTH|(?<![A-Z])(BT|BLE|BTLE|B?EDR|BDR)(?![A-Z])|\bLE ?[-_]?\d|DQPSK|8-?DPSK|\b\d?-?DH[135]", (_ISM_2400,)
    ),
    "LoRa": Technology(r"(?<![A-Z])LORA", ((137, 1020), _ISM_2400)),
    "802.15.4": Technology(r"ZIGBEE|THREAD|802\.15\.4", ((779, 928), _ISM_2400, (3100, 10600))),
    "NFC": Technology(r"\bNFC", ((13, 14),)),
    "RFID": Technology(r"RFID", ((0.1, 0.15), (13, 14), (430, 440), (840, 960), _ISM_2400, (5725, 5875))),
    "UWB": Technology(r"\bUWB", ((3100, 10600),)),
    "Z-Wave": Technology(r"\bZ-?WAVE", ((860, 930),)),
    "Sigfox": Technology(r"SIGFOX", ((860, 930),)),
    "DECT": Technology(r"\bDECT", ((1780, 1930),)),
}
_PATTERNS = {name: re.compile(technology.words) for name, technology in TECHNOLOGIES.items()}
_ANY = re.compile("|".join(technology.words for technology in TECHNOLOGIES.values()))
_SLACK = 1.25  # "2.4 GHz" and "5 GHz" are names of bands, and lie a little outside them.


@lru_cache(maxsize=131072)
def technologies_in(name: str) -> tuple[str, ...]:
    """
    >>> technologies_in("Wi-Fi + BT combo"), technologies_in("n77"), technologies_in("SAW filter")
    (('Wi-Fi', 'Bluetooth'), ('Cellular',), ())
    """
    text = name[:200].upper()
    named = tuple(each for each, pattern in _PATTERNS.items() if pattern.search(text)) if _ANY.search(text) else ()
    if not named and (band := find_band(name)) and band.family in CELLULAR:
        return ("Cellular",)
    return named


def technology_of(name: str) -> str:
    """Empty if it names none, or several."""
    named = technologies_in(name)
    return named[0] if len(named) == 1 else ""


@lru_cache(maxsize=131072)
def _ranges(name: str) -> tuple[tuple[float, float], ...]:
    band = find_band(name)
    outlines = [each for technology in technologies_in(name) for each in TECHNOLOGIES[technology].mhz]
    return (*outlines, *([band.span] if band and (outlines or band.family) and not band.assumed else []))


def likely_span(span: Span, names: Iterable[str | None]) -> Span | None:
    """The frequency that was meant, if this one is a thousand times off for the first name that tells.

    >>> likely_span(Span(2.4, 2.4), ["Wi-Fi"]), likely_span(Span(13.56, 13.56), ["NFC", "Wi-Fi module"])
    (Span(low_mhz=2400.0, high_mhz=2400.0), None)
    """
    if not (ranges := next(filter(None, (_ranges(name) for name in names if name)), ())):
        return None

    def meant(mhz: float) -> float:
        tries = (round(mhz * factor, 9) for factor in (1, 1000, 1 / 1000))
        return next((each for each in tries if any(low / _SLACK <= each <= high * _SLACK for low, high in ranges)), mhz)

    likely = Span(*map(meant, span))
    return likely if likely.low_mhz <= likely.high_mhz and not all(map(math.isclose, likely, span)) else None
