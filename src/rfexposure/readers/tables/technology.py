"""What the name of a mode says of its radio."""

import re

from rfexposure.bands.technology import technology_of as technology_of
from rfexposure.readers.tables.glossary import LABELS, meaning_of

_DESIGNATOR = re.compile(
    r"\b(?i:radio|module|modem|transmitter|transceiver|chip|card|slot)[ _#-]*(?:\d|[A-D])\b(?!\.\d)"
)


def names_a_mode(text: str) -> bool:
    return len(text) < 40 and bool(technology_of(text)) and meaning_of(text).quantity in {"", *LABELS, "frequency"}


def designator_of(name: str) -> str:
    """What tells one of several like radios.

    >>> designator_of("WLAN module 2"), designator_of("Radio 2.4 GHz")
    ('Module 2', '')
    """
    return found[0].title() if (found := _DESIGNATOR.search(name)) else ""
