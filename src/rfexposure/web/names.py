"""What the page calls each radio. `nameOf` in static/device.js gives the form the same names."""

from collections import Counter

from rfexposure.device.model import Device


def radio_names(device: Device) -> dict[str, str]:
    """By id, and no two alike: namesakes get their ids."""
    plain = {id_: radio.name or id_ for id_, radio in device.radios.items()}
    counts = Counter(plain.values())
    names = {id_: f"{name} ({id_})" if counts[name] > 1 else name for id_, name in plain.items()}
    return names if len(set(names.values())) == len(names) else {id_: id_ for id_ in names}
