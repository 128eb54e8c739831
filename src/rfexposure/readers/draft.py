"""A device drafted from a document's tables: for evaluating as it is, or for writing out as a device file."""

import re
from collections.abc import Iterable, Iterator
from pathlib import PurePath
from typing import Any, NamedTuple

from rfexposure import display
from rfexposure.bands.names import find_band
from rfexposure.documents.formats import read_plain
from rfexposure.errors import KeyPath
from rfexposure.notes import Note
from rfexposure.readers.tables import context
from rfexposure.readers.tables.around import TableMode
from rfexposure.readers.tables.glossary import parse_overrides
from rfexposure.readers.tables.layout import Layout, find_layout
from rfexposure.readers.tables.modes import read_modes
from rfexposure.readers.tables.radios import TableRadio, radios_of
from rfexposure.readers.tables.scenarios import scenarios_of
from rfexposure.rules.exemptions import exemptions
from rfexposure.rules.rule_set import rule_set

_DEFAULT_CM = 20.0


class Draft(NamedTuple):
    name: str
    keys: dict[str, Any]  # Those of a device file. An empty string marks what the document does not give.
    radios: list[TableRadio]
    notes: list[Note]

    def place_of(self, path: KeyPath) -> str:
        radio = next((radio for radio in self.radios if path[:2] == ("radios", radio.id)), None)
        if not radio:
            return self.name
        index = path[3] if len(path) > 3 and isinstance(path[3], int) else 0
        return mode_place(radio, radio.modes[index], path[-1])


def mode_place(radio: TableRadio, mode: TableMode, key: object) -> str:
    columns = [column for column in radio.listing.of(str(key)) if column.position < len(mode.entry.cells)]
    return mode.entry.place_of(columns[0].position if columns else 0)


def layout_of(
    data: bytes, name: str, encoding: str | None = None, columns: Iterable[str] = (), *, only: bool = True
) -> Layout:
    """Unless this is the `only` document, `columns` may name headings that it lacks."""
    overrides = parse_overrides(columns)
    return find_layout(read_plain(data, name, encoding), overrides, all_used=only)


def draft_device(layout: Layout, *, distance: str | None = None, to_file: bool = False) -> Draft:
    """`distance` replaces the document's. A draft `to_file` also takes the rules cited, and marks what is missing."""
    name = layout.plain.name
    tables, notes = read_modes(layout, distance=distance is None)
    if distance is not None:
        for mode in (mode for table in tables for mode in table.modes):
            mode.distance_cm = None
    radios = radios_of(layout, tables)
    default_cm = min(_DEFAULT_CM if radio.distance_cm is None else radio.distance_cm for radio in radios)
    scenarios, from_document = scenarios_of(layout, radios, default_cm)
    for scenario in scenarios:
        if scenario["distance"] == display.distance(default_cm):
            del scenario["distance"]
    keys: dict[str, Any] = {"distance": distance or _distance(name, radios, default_cm, notes)}
    notes += _grouping_notes(name, radios, from_document=from_document)
    keys["radios"] = {radio.id: _radio(name, radio) for radio in radios}
    if to_file:
        keys = _cited(context.whole_text(layout), name, notes) | keys
        for radio in radios:
            _mark_missing(keys["radios"][radio.id]["modes"], needs_gain=_needs_gain(radio, keys["rules"]))
    return Draft(name, keys | {"scenarios": scenarios}, radios, notes)


def _distance(name: str, radios: list[TableRadio], default_cm: float, notes: list[Note]) -> str:
    """Empty where a portable radio has none, since no distance is usual for those."""
    lacking = [radio for radio in radios if radio.distance_cm is None]
    if any(map(_is_portable, lacking)):
        return ""
    if lacking:
        message = f"No distance is given, so {display.distance(default_cm)} is assumed. Check it."
        notes.append(Note("assumed-distance", "info", message, name))
    return display.distance(default_cm)


def _mark_missing(modes: list[dict[str, Any]], *, needs_gain: bool) -> None:
    for mode in modes:
        # The letter of a Wi-Fi standard only hints at the channels that a module uses.
        if "frequency" not in mode and not find_band(re.sub(r"802\.11\S*", "Wi-Fi", mode.get("name", ""))):
            mode["frequency"] = ""
        if needs_gain and "power" in mode:
            mode.setdefault("gain", "")


def _is_portable(radio: TableRadio) -> bool:
    listing = radio.listing
    return not listing.of("density", "e_field") and any(c.has("sar", "exemption") for c in listing.columns)


def _needs_gain(radio: TableRadio, rules: list[str]) -> bool:
    tests = [test for id_ in rules for test in exemptions(rule_set(id_))]
    return not (_is_portable(radio) and tests and all(test.compares == ["conducted"] for test in tests))


def _grouping_notes(name: str, radios: list[TableRadio], *, from_document: bool) -> Iterator[Note]:
    modes = [mode for radio in radios for mode in radio.modes]
    if len(modes) > 1 and not all(mode.radio for mode in modes):
        groups = [f"{radio.id} ({display.counted(len(radio.modes), 'mode')})" for radio in radios]
        together = ", and all radios transmit at once" if len(radios) > 1 and not from_document else ""
        message = (
            f"No column names the radios, so rows are grouped by table and technology: {display.listed(groups, 12)}. "
            f"A radio uses one mode at a time{together}. Check that this is so."
        )
        yield Note("radios-grouped", "info", message, name)
    if from_document:
        message = "The radios that transmit together are those of the document's own table of sums."
        yield Note("options-from-document", "info", message, name)


def _cited(text: str, name: str, notes: list[Note]) -> dict[str, Any]:
    keys: dict[str, Any] = {"format": 1}
    if len(ids := set(re.findall(r"FCC ID ?: ?([A-Z0-9][A-Z0-9-]{3,18})\b", text))) == 1:
        keys["device"] = {"fcc_id": ids.pop()}
    keys["rules"] = context.cited_rules(text) or ["fcc"]
    if context.stated_population(text) == "occupational":
        keys["population"] = "occupational"
        message = "The document applies the occupational limits, and so does this file. Consumer products must not."
        notes.append(Note("population-from-text", "warning", message, name))
    return keys


def _radio(name: str, radio: TableRadio) -> dict[str, Any]:
    listing, file_name = radio.listing, PurePath(name).name
    keys: dict[str, Any] = {"name": radio.name}
    if identity := re.search(r"FCC ID:? ?([A-Z0-9-]{4,19})\b", listing.caption):
        keys["fcc_id"] = identity[1]
    keys["source"] = f"{file_name}, page {listing.page}" if listing.page else file_name
    return keys | {"modes": [_mode(mode) for mode in radio.modes]}


def _mode(mode: TableMode) -> dict[str, Any]:
    """A "Band 2" with no frequency needs the "LTE" of its section or radio to name a band."""
    keys, label = dict(mode.keys), mode.keys.get("name", "")
    whole = f"{mode.entry.section or mode.radio} {label}"
    if "frequency" not in keys and not find_band(label) and find_band(whole):
        keys["name"] = whole
    return keys
