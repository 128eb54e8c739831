"""The frequency ranges in which a radio transmits, to start a list of its antenna's gains."""

import json
import math
from contextlib import suppress
from typing import Any

from rfexposure import display
from rfexposure.bands.names import find_band, parse_band
from rfexposure.errors import InputError
from rfexposure.units.quantities import Span, parse_frequency

_WIDEST_GAP = 1.2  # Modes whose frequencies are nearer than this factor share a range, as on a data sheet.


def antenna_ranges(data: bytes) -> dict[str, list[str]]:
    """From a radio's keys as they are being typed: a mode that has no frequency yet is passed over.

    >>> antenna_ranges(b'{"modes": [{"name": "LTE B12"}, {"band": "LTE B5"}, {"frequency": "2.4 GHz"}, {}]}')
    {'ranges': ['699-849 MHz', '2400 MHz']}
    """
    try:
        radio = json.loads(data)
        modes = radio["modes"] if isinstance(radio.get("modes"), list) else [radio]
        spans = sorted(filter(None, (_span(mode, radio) for mode in modes)))
    except (ValueError, AttributeError, RecursionError):
        raise InputError("This is not a radio. Send its keys as JSON.") from None
    ranges: list[tuple[float, float]] = []
    for low, high in spans:
        if ranges and low <= ranges[-1][1] * _WIDEST_GAP:
            ranges[-1] = ranges[-1][0], max(high, ranges[-1][1])
        else:
            ranges.append((low, high))
    return {"ranges": [_text(*each) for each in ranges]}


def _span(mode: dict[str, Any], radio: dict[str, Any]) -> Span | None:
    with suppress(InputError):
        for owner in (mode, radio):
            if owner.get("frequency"):
                return parse_frequency(str(owner["frequency"]))
            if owner.get("band"):
                return parse_band(str(owner["band"])).span
    band = find_band(str(mode.get("name", "")))
    return band.span if band else None


def _text(low_mhz: float, high_mhz: float) -> str:
    ends = (math.floor(low_mhz), math.ceil(high_mhz)) if low_mhz >= 100 else (low_mhz, high_mhz)
    return f"{'-'.join(dict.fromkeys(map(display.plain, ends)))} MHz"
