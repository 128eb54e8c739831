"""The cures that the page offers, with each radio under the name that the form shows."""

from typing import Any

from rfexposure.device.model import Device, Item
from rfexposure.device.resolve import resolve
from rfexposure.errors import InputError
from rfexposure.evaluation.engine import evaluate
from rfexposure.readers.device_file import parse_device
from rfexposure.solving.cures import cures
from rfexposure.web.names import radio_names


def offers(data: bytes) -> dict[str, list[dict[str, Any]]]:
    try:
        device = parse_device(data, "device")
        # A cure's text names radios by their ids, so the names stand in for the ids while it is worked out.
        names = radio_names(device)
        found = [] if _has_slipped_unit(device) else [each.to_dict() for each in cures(evaluate(_keyed(device, names)))]
    except InputError:
        return {"cures": []}
    ids = {name: id_ for id_, name in names.items()}
    for path in (change["path"] for cure in found for change in cure["changes"]):
        if path[0] == "radios":
            path[1] = ids[path[1]]
    return {"cures": found}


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
