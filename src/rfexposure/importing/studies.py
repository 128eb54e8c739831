"""Dishes, probe readings and reported SAR as the keys of a mode, and a dish's antenna as those of its radio."""

from collections.abc import Sequence
from typing import Any

from rfexposure import display
from rfexposure.documents.notation import shown
from rfexposure.documents.roles.chargers import span_text
from rfexposure.documents.roles.probes import Taken, restates
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import Record, Value
from rfexposure.documents.roles.relations.estimate import as_result, given
from rfexposure.documents.roles.relations.working import FORMULA_SLACK
from rfexposure.documents.roles.reported_sar import peak_of
from rfexposure.errors import InputError, Problem
from rfexposure.importing.modes import Mode
from rfexposure.notes import Remark
from rfexposure.rules.rule_set import rule_set
from rfexposure.units.quantities import UT_PER


def other_mode(record: Record, reading: Reading) -> Mode:
    keys: dict[str, Any] = {"name": record.subject.name}
    sources: dict[str, Sequence[Value]] = {}
    if span := record.subject.stated:
        keys["frequency"], sources["frequency"] = span_text(span), record.of("frequency")
    distances = [each.linear for each in record.of("distance", "length")]
    for value in record.of("power", "gain", "loss", "duty", "sar"):
        keys[value.role], sources[value.role] = " over ".join([value.text, *value.ideas]), [value]
        distances += [value.at_cm] if value.at_cm is not None else []
    if peak := peak_of(record):
        keys["sar_peak"] = [f"{each:g} mm" for each in peak]
    if readings := reading.probed.get(record):
        keys["measured"], sources["measured"] = _entries(readings), record.of("reading")
        taken = [each.value.at_cm for each in readings if each.value.at_cm is not None]
        usual = min(taken) if taken and reading.cited.portable else max([*taken, rule_set("fcc").mobile_from_cm.value])
        if not distances:
            distances = [usual]
            record.remarks = [
                Remark("assumed-distance", "info", f"No separation is given, so {display.distance(usual)} is assumed.")
            ]
    return Mode(record, keys, sources, min(distances, default=None), record.remarks, None)


def _entries(readings: Sequence[Taken]) -> list[dict[str, str]]:
    """The fields of one place share an entry. A magnetic field that only restates a flux density is left out."""
    entries: dict[tuple[str, str, float | None], list[dict[str, str]]] = {}
    for index, taken in enumerate(readings):
        value, near = taken.value, readings[max(index - 12, 0) : index + 12]
        if any(restates(taken, each) and as_result(value).meets(given(each.value), FORMULA_SLACK) for each in near):
            continue
        key = "b" if value.unit in UT_PER else value.kind
        own = entries.setdefault((taken.position, taken.load, value.at_cm), [])
        if not (entry := next((each for each in own if key not in each), None)):
            entry = {label: text for label, text in (("position", taken.position), ("load", taken.load)) if text}
            entry["distance"] = "" if value.at_cm is None else display.distance(value.at_cm)
            own.append(entry)
        # A meter that shows nothing shows less than its last digit.
        number = value.figure.upper or abs(value.figure.number) or value.figure.half
        entry[key] = value.text if number == value.figure.number else f"{display.plain(number)} {shown(value.unit)}"
    return [entry for own in entries.values() for entry in own]


def require_distances(reading: Reading) -> None:
    """Where the readings are evaluated as they stand, and no file has a line to fill in."""
    if lacking := next((each for own in reading.probed.values() for each in own if each.value.at_cm is None), None):
        cure = 'Add a column "Distance (cm)", or run `import` and complete the lines marked FILL IN.'
        message = f"Nothing says how far from the device this reading was taken. {cure}"
        raise InputError(Problem(message, place=lacking.value.spot.place))


def antenna_of(modes: Sequence[Mode]) -> dict[str, Any]:
    """Of what the modes differ in, the highest efficiency and the smallest feed give the most exposure."""
    keys = {}
    for role, choose in (("diameter", min), ("efficiency", max), ("subreflector", min)):
        if values := [each for mode in modes for each in mode.record.of(role)]:
            keys[role] = choose(values, key=lambda each: each.linear).text
    return {"antenna": keys} if "diameter" in keys else {}
