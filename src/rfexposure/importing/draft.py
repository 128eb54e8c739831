"""A device drafted from a document: for evaluating as it is, or for writing out as a device file."""

import itertools
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

from rfexposure import display
from rfexposure.bands.names import find_band
from rfexposure.documents.formats.plain import Box, refusal
from rfexposure.documents.notation import shown
from rfexposure.documents.roles.accounts.modes import distance_cm
from rfexposure.documents.roles.identifiers import identifiers_of
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import Record, Unread, Value
from rfexposure.errors import InputError, KeyPath, quoted
from rfexposure.importing.confirmation import to_confirm
from rfexposure.importing.modes import Mode, mode_of
from rfexposure.importing.scenarios import Placed, placed_radios, scenarios_of
from rfexposure.importing.studies import antenna_of, other_mode, require_distances
from rfexposure.notes import Note, Remark, grouped
from rfexposure.rules.exemptions import exemptions
from rfexposure.rules.rule_set import rule_set

_DEFAULT_CM = 20.0
_MOST_UNREAD = 50
_MOST_HINTED = 200


class Draft(NamedTuple):
    name: str
    keys: dict[str, Any]  # Those of a device file. An empty string marks what the document does not give.
    radios: list[Placed]
    notes: list[Note]
    hints: Mapping[str, Sequence[str]] = {}  # Comments for a device file, by the id of their radio.

    @property
    def documents(self) -> list[str]:
        """Their names, without folders."""
        return [PurePath(name).name for name in dict.fromkeys(radio.document for radio in self.radios)]

    def place_of(self, path: KeyPath) -> str:
        radio = next((radio for radio in self.radios if path[:2] == ("radios", radio.id)), None)
        index = path[3] if len(path) > 3 and isinstance(path[3], int) else 0
        return place_in(radio.modes[index], path[-1]) if radio else self.name

    def sources(self) -> list[dict[str, Any]]:
        """For each value of each mode: where it stands, and whether a result of the document bears it out."""
        found = [
            (radio, index, key, value)
            for radio in self.radios
            for index, mode in enumerate(radio.modes)
            for key, values in (mode.sources | {"distance": _distances(mode)}).items()
            if key in mode.keys or key == "distance"
            for value in values
        ]
        boxes: dict[Value, Box] = {}
        for original, own in itertools.groupby(found, lambda each: each[0].original):
            boxes |= _boxes(original, [value for *_, value in own])
        return [
            {"radio": radio.id, "mode": index, "key": key, "document": radio.document}
            | _source(value, radio.modes[index].record, boxes.get(value))
            for radio, index, key, value in found
        ]


def _distances(mode: Mode) -> list[Value]:
    values = (*mode.record.held("distance"), *mode.record.values)
    return (
        [
            each
            for each in values
            if mode.distance_cm in {each.at_cm, round(each.linear, 3) if each.role == "distance" else -1}
        ][:1]
        if mode.distance_cm is not None
        else []
    )


def _boxes(original: bytes, values: Sequence[Value]) -> dict[Value, Box]:
    if not (sought := {value: each for value in values if (each := value.sought)}):
        return {}
    from rfexposure.documents.formats.pdf_places import placed  # Other formats do without PDFium.

    return {value: each.box for value, each in zip(sought, placed(original, [*sought.values()]), strict=True)}


def _source(value: Value, record: Record, box: Box | None) -> dict[str, Any]:
    working, spot = record.working, value.spot
    confirmed = working.confirmed if working else set()
    twins = (step for step in (working.steps if working else ()) if step.fits and step.code == "conversion")
    borne_out = value in confirmed or any(
        step.value is value and confirmed.intersection(step.expected.used) for step in twins
    )
    printed = f"{value.figure.printed or value.figure.spread} {shown(value.unit)}".strip()
    place = {"place": spot.place, "page": spot.page, "box": box and list(box)}
    return {
        "printed": printed,
        "label": value.label,
        "from": value.source,
        **place,
        "confirmed": borne_out,
    }


def place_in(mode: Mode, key: object) -> str:
    return next((value.spot for value in mode.sources.get(str(key), ())), mode.record.spot).place


def read_modes(
    reading: Reading, given: Collection[str] = (), *, for_antenna: bool = False
) -> tuple[list[Mode], list[Note], list[Unread]]:
    """`given` names the roles that the user gives, which the document's text then need not."""
    if reading.problems or not (reading.modes or reading.others):
        raise InputError(*reading.problems) if reading.problems else _no_modes(reading)
    portable = _is_portable(reading)
    modes = [mode_of(record, portable=portable, given=given, for_antenna=for_antenna) for record in reading.modes]
    modes += (other_mode(record, reading) for record in reading.others)
    remarks = (
        (remark, mode.record.table.grid.place if mode.record.table else reading.plain.name, mode.record.name)
        for mode in modes
        if mode.remarks or mode.record.taken or not mode.record.table
        for remark in (*mode.remarks, *_from_text(mode, given))
    )
    unread = [each for each in reading.unread if each.raises and not (each.kind == "length" and "distance" in given)]
    unread = [*unread, *(mode.unread for mode in modes if mode.unread)][:_MOST_UNREAD]
    unread += to_confirm(reading, modes, given)
    notes = [*reading.notes, *grouped(remarks)]
    for each in unread:
        cure = each.cure or "If it bears on the exposure, add it to a device file from `import`."
        notes.append(
            Note(
                each.code,
                "warning",
                f"{each.what} It could raise the exposure, so no pass is given. {cure}",
                each.spot.place,
            )
        )
    return modes, list(dict.fromkeys(notes)), unread


def unread_line(unread: Unread, name: str) -> str:
    """As a device file lists it: without the document's folder."""
    return f"{PurePath(name).name}{unread.spot.place.removeprefix(name)}: {unread.what}"


def _from_text(mode: Mode, given: Collection[str]) -> Iterator[Remark]:
    record = mode.record
    if not record.table and not (record.of("reading", "diameter") and len(record.spot.row.texts) > 1):
        yield Remark("read-from-text", "info", "The figures were read from running text. Check them against it.")
    for value in record.taken if record.table else ():
        if value.role in {"gain", "distance", "tolerance"} and value.role not in given:
            if value.source == "assumed":
                yield Remark("assumed-distance", "info", f"No distance is given, and its figures hold at {value.text}.")
            else:
                message = f"The {value.role} is not in the table: {value.text} is taken from {value.spot.place}."
                yield Remark(f"{value.role}-from-text", "info", message)


def _no_modes(reading: Reading) -> InputError:
    plain = reading.plain
    if sum(any(row.cells) for row in plain.rows) == 1 and not plain.report:
        return refusal(plain.name, "No table of modes was found: there is only one row. Add a row for each mode.")
    if doubt := next(
        (each for record in reading.records for each in record.doubts if each.role in {"power", "eirp", "erp"}), None
    ):
        return refusal(doubt.spot.place, doubt.message)
    if reading.unread and "`sar`" in reading.unread[0].cure:
        return refusal(plain.name, f"{reading.unread[0].what} {reading.unread[0].cure}")
    headings = dict.fromkeys(quoted(c.heading) for each in reading.tables for c in each.columns if c.heading)
    message = "No table of modes was found: none has a column of power or EIRP, and the text gives none."
    if headings:
        message += f" Its headings are {display.listed(list(headings), 12)}."
    if any(note.code == "assumed-encoding" for note in plain.notes):
        message += " It was read as Windows-1252: if that is wrong, give --encoding, such as gbk."
    cure = 'If one holds the power, name it, as in --column "Pout=power dBm".' if headings else "Check the file."
    return refusal(plain.name, f"{message} {cure}")


def _is_portable(reading: Reading) -> bool:
    sample = reading.modes[:200]
    if (has_sar := any(each.of("sar") for each in reading.others)) or not sample:
        return has_sar
    if any((distance_cm(mode) or _DEFAULT_CM) < _DEFAULT_CM or mode.of("value") for mode in sample):
        return True
    return reading.cited.portable and not any(mode.of("density", "e_field") or distance_cm(mode) for mode in sample)


def draft_device(
    reading: Reading, *, distance: str | None = None, to_file: bool = False, for_antenna: bool = False
) -> Draft:
    """`distance` replaces the document's. A draft `to_file` marks what is missing."""
    name = reading.plain.name
    modes, notes, unread = read_modes(reading, ["distance"] * bool(distance), for_antenna=for_antenna)
    if not to_file:
        require_distances(reading)
    radios = placed_radios(reading, [mode._replace(distance_cm=None) for mode in modes] if distance else modes)
    default_cm = min(_DEFAULT_CM if radio.distance_cm is None else radio.distance_cm for radio in radios)
    if not distance and any(radio.distance_cm is None for radio in radios):
        if _is_portable(reading):  # No distance is usual for those, unless the document gives one for the others.
            distance = "" if default_cm >= _DEFAULT_CM else None
        if distance is None:
            message = f"No distance is given, so {display.distance(default_cm)} is assumed. Check it."
            notes.append(Note("assumed-distance", "info", message, name))
    scenarios, from_document = scenarios_of(reading, radios, default_cm)
    if reading.cited.on_a_limb:
        scenarios = [each | {"body": "extremity"} if default_cm < _DEFAULT_CM else each for each in scenarios]
    if any("body" in each for each in scenarios):
        message = "The document applies the limits for limbs, and so does this. They do not hold for head or trunk."
        notes.append(Note("body-from-text", "info", message, name))
    notes += _grouping_notes(name, radios, from_document=from_document)
    keys = _identity(reading, notes) if to_file else {}
    keys |= {
        "rules": rules_of(reading) or ["fcc"],
        "distance": display.distance(default_cm) if distance is None else distance,
    }
    if unread:
        keys["unread"] = [{"what": unread_line(each, name), "settled": ""} for each in unread]
    identifiers = identifiers_of(reading) if to_file else {}
    keys["radios"] = {radio.id: _radio(name, radio, identifiers.get(radio.radio)) for radio in radios}
    needs_gain = not (_is_portable(reading) and exempts_without_gain(keys["rules"]))
    for mode in (mode for radio in radios for mode in radio.modes) if to_file else ():
        # The letter of a Wi-Fi standard only hints at the channels that a module uses.
        if "frequency" not in mode.keys and not find_band(re.sub(r"802\.11\S*", "Wi-Fi", mode.keys.get("name", ""))):
            mode.keys["frequency"] = ""
        if needs_gain and "power" in mode.keys:
            mode.keys.setdefault("gain", "")
    return Draft(name, keys | {"scenarios": scenarios}, radios, notes, dict(_held_gains(radios)) if to_file else {})


def _held_gains(radios: Sequence[Placed]) -> Iterator[tuple[str, list[str]]]:
    """A radiated power needs no gain until the product gets another antenna, so a comment keeps the document's."""
    for radio in radios:
        radiated = [mode for mode in radio.modes[:_MOST_HINTED] if not mode.keys.keys() & {"power", "gain"}]
        held: dict[str, list[str]] = {}
        for mode in radiated:
            keys = mode_of(mode.record, portable=True).keys
            if text := ", ".join(f"{key}: {keys[key]}" for key in ("gain", "chains", "loss") if key in keys):
                held.setdefault(text.replace("'", ""), []).append(mode.record.name)
        if held:
            each = "; ".join(f"{display.listed(list(dict.fromkeys(names)))} `{text}`" for text, names in held.items())
            yield radio.id, [f"Before you give an `antenna`, give the modes what their radiated power holds: {each}."]


def exempts_without_gain(rules: Sequence[str]) -> bool:
    tests = [test for id_ in rules for test in exemptions(rule_set(id_))]
    return bool(tests) and all(test.compares == ["conducted"] for test in tests)


def rules_of(reading: Reading) -> list[str]:
    """Those that it cites, each in the edition that its arithmetic follows."""
    by_market = {rule_set(id_).market: id_ for id_ in reading.cited.rules}
    for record in reading.modes[:200]:
        if (working := record.working) and (
            record.of("value") or (working.test and working.test.procedure == "sar_exclusion")
        ):
            by_market[rule_set("fcc-v06").market] = "fcc-v06"
        elif working and working.test and working.basis:
            by_market[working.basis.rules.market] = working.basis.rules.id
    return list(by_market.values())


def _grouping_notes(name: str, radios: Sequence[Placed], *, from_document: bool) -> Iterator[Note]:
    if sum(len(radio.modes) for radio in radios) > 1 and not all(each.radio.named for each in radios):
        groups = [f"{radio.id} ({display.counted(len(radio.modes), 'mode')})" for radio in radios]
        together = ", and all radios transmit at once" if len(radios) > 1 and not from_document else ""
        message = (
            f"No column names the radios, so modes are grouped by technology and band: {display.listed(groups, 12)}. "
            f"A radio uses one mode at a time{together}. Check that this is so."
        )
        yield Note("radios-grouped", "info", message, name)
    if from_document and len(radios) > 1:
        message = "Which radios transmit together is taken from the document's own sums and words."
        yield Note("options-from-document", "info", message, name)


def _identity(reading: Reading, notes: list[Note]) -> dict[str, Any]:
    keys: dict[str, Any] = {"format": 1}
    if len(ids := set(re.findall(r"FCC ID ?: ?([A-Z0-9][A-Z0-9-]{3,18})\b", reading.numbered.text))) == 1:
        keys["device"] = {"fcc_id": ids.pop()}
    if reading.cited.population == "occupational":
        keys["population"] = "occupational"
        message = "The document applies the occupational limits, and so does this file. Consumer products must not."
        notes.append(Note("population-from-text", "warning", message, reading.plain.name))
    return keys


def _radio(name: str, radio: Placed, identifiers: Mapping[str, str] | None) -> dict[str, Any]:
    record, file_name = radio.modes[0].record, PurePath(name).name
    keys: dict[str, Any] = {"name": radio.radio.name, **(identifiers or {})}
    if (
        identifiers is None
        and record.table
        and (identity := re.search(r"FCC ID:? ?([A-Z0-9-]{4,19})\b", record.table.grid.title))
    ):
        keys["fcc_id"] = identity[1]
    keys["source"] = f"{file_name}, page {record.spot.page}" if record.spot.page else file_name
    return keys | antenna_of(radio.modes) | {"modes": [mode.keys for mode in radio.modes]}
