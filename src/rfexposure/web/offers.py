"""What would pass: the cures, and each scenario's least distance. Radios go by the names that the form shows."""

from collections.abc import Iterator, Sequence
from typing import Any

from rfexposure import display
from rfexposure.device.model import Device, Item
from rfexposure.device.resolve import resolve
from rfexposure.errors import InputError, KeyPath
from rfexposure.evaluation.engine import evaluate
from rfexposure.evaluation.result import Result, ScenarioResult
from rfexposure.exhibit.conclusion import compliance_distance_cm
from rfexposure.readers.device_file import parse_device
from rfexposure.solving.cures import Cure, cures
from rfexposure.solving.distance import distance_text
from rfexposure.solving.edits import edited, value_at
from rfexposure.solving.scenario_distance import scenario_distance
from rfexposure.web.names import radio_names

_MOST_DISTANCES = 12


def offers(data: bytes) -> dict[str, list[dict[str, Any]]]:
    try:
        device = parse_device(data, "device")
        if _has_slipped_unit(device):
            return {"cures": [], "distances": []}
        # A cure's text names radios by their ids, so the names stand in for the ids while it is worked out.
        names = radio_names(device)
        result = evaluate(_keyed(device, names))
        ids = {name: id_ for id_, name in names.items()}
        return {
            "cures": [_offer(result.device, each, ids) for each in cures(result)],
            "distances": [*_distances(result)],
        }
    except InputError:
        return {"cures": [], "distances": []}


def _offer(device: Device, cure: Cure, ids: dict[str, str]) -> dict[str, Any]:
    """The gains of several chains are replaced together, since the form may hold them as one text."""
    cured = edited(device, cure.changes)
    paths = dict.fromkeys(path[:-1] if isinstance(path[-1], int) else path for path in cure.changes)

    def by_id(path: KeyPath) -> KeyPath:
        return ("radios", ids[str(path[1])], *path[2:]) if path[0] == "radios" else path

    changes = [{"path": by_id(path), "value": value_at(cured, path)} for path in paths]
    return {"kind": cure.kind, "text": cure.text, "changes": changes}


def _distances(result: Result) -> Iterator[dict[str, Any]]:
    """Of the worst scenarios first, if there are many."""
    by_number: dict[int, list[ScenarioResult]] = {}
    for each in sorted(result.scenarios, key=lambda each: each.worst.badness, reverse=True):
        if not each.situation.unsettled:
            by_number.setdefault(each.situation.number, []).append(each)
    for number, scenarios in list(by_number.items())[:_MOST_DISTANCES]:
        text, remark = _distance_words(scenarios)
        yield {"number": number, "scenario": scenarios[0].situation.name, "text": text, "remark": remark}


def _distance_words(scenarios: Sequence[ScenarioResult]) -> tuple[str, str]:
    found = scenario_distance(scenarios)[0].separation
    modes = [mode for each in scenarios for radio in each.radios for mode in radio.modes]
    remarks = found._replace(nearer=()).remarks
    if any(mode.emission.stated_mw is None for mode in modes):
        remarks.append("a measured value says nothing of a smaller distance")
    if all(mode.beam for mode in modes) and all(
        each.minimum_distance_cm is not None and not each.needs_distance for each in scenarios
    ):
        remarks.append("the limit is met all along the beam, but nearer than this the method decides nothing")
    elif remark := _floor_remark(scenarios, found.least_mm):
        remarks.append(remark)
    windows = [" to ".join(dict.fromkeys(map(distance_text, each))) for each in found.nearer]
    if found.least_mm is None:
        text = ", or ".join(windows) or "No distance gets a pass"
    elif found.least_mm == 0:
        text = "None: it passes at contact"
    else:
        text = ", or ".join([*windows, distance_text(found.least_mm) + " and more" * bool(windows)])
    remark = "; ".join(remarks)
    return text, remark[:1].upper() + remark[1:]


def _floor_remark(scenarios: Sequence[ScenarioResult], least_mm: int | None) -> str:
    """Where it is the method that ends there, and not the limit that is reached."""
    reaches = [compliance_distance_cm(each) for each in scenarios]
    if not least_mm or None in reaches or (reach_cm := max(each or 0 for each in reaches)) > least_mm / 10 - 0.1:
        return ""
    return f"the far-field ratio reaches 1 at {display.needed_distance(reach_cm)}, but decides nothing that near"


def _has_slipped_unit(device: Device) -> bool:
    """Nothing cures that, and it is the only outcome that an id can decide."""
    return any(note.code == "implausible-frequency" for note in resolve(device)[1])


def _keyed(device: Device, names: dict[str, str]) -> Device:
    def item(each: Item) -> Item:
        if isinstance(each, str):
            return names[each]
        if "one_of" in each:
            return {"one_of": list(map(item, each["one_of"]))}
        return each | {"radio": names[each["radio"]]}

    scenarios = [
        each.model_copy(update={"radios": each.radios and list(map(item, each.radios))})
        for each in device.scenarios or ()
    ]
    radios = {names[id_]: radio for id_, radio in device.radios.items()}
    return device.model_copy(update={"radios": radios, "scenarios": scenarios or None})
