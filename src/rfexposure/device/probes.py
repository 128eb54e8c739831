"""Several readings in one mode, as a probe takes them around a coil."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from rfexposure.errors import InputError, Problem, quoted, suggestion
from rfexposure.units.quantities import parse_distance, parse_reading

MOST_READINGS = 2000
LABELS = ("position", "load")
_QUANTITIES = {"value": "ehs", "e": "e", "h": "h", "b": "h", "s": "s"}  # What each key may hold.
KEYS = (*LABELS, "distance", *_QUANTITIES)

Entry = str | dict[str, str]


class Probe(NamedTuple):
    """Where one of a mode's readings was taken."""

    position: str = ""
    load: str = ""


def readings_of(entry: Mapping[str, Any] | str) -> Iterator[tuple[Probe, str]]:
    """Each as text with its distance. Raises `InputError` at the key that is wrong."""
    if isinstance(entry, str):
        parse_reading(entry)
        yield Probe(), entry
        return
    if unknown := next((key for key in entry if key not in KEYS), None):
        raise InputError(Problem(f"{quoted(unknown)} is not a key here. {suggestion(unknown, KEYS)}", (unknown,)))
    if not (keys := [key for key in entry if key in _QUANTITIES]):
        raise InputError('No reading is given. Add one, as in "h: 0.35 A/m" or "value: 2 V/m at 20 cm".')
    key = "distance"
    try:
        if "distance" in entry:
            parse_distance(entry[key])
        for key in keys:
            yield (
                Probe(*(entry.get(label, "") for label in LABELS)),
                _with_distance(key, entry[key], entry.get("distance")),
            )
    except InputError as error:
        raise InputError(Problem(str(error), (key,))) from None


def _with_distance(key: str, text: str, distance: str | None) -> str:
    if distance:
        if "@" in text or " at" in text.lower():
            raise InputError("The distance is given twice, here and in `distance`. Keep one of them.")
        text = f"{text} at {distance}"
    if parse_reading(text).quantity not in _QUANTITIES[key]:
        raise InputError(f"{quoted(text)} is not in a unit of {key.upper()}. Correct its key or its unit.")
    return text
