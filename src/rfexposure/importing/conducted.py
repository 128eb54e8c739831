"""A mode's radiated power as the conducted power that gives it."""

from typing import Any

from rfexposure import display, physics
from rfexposure.errors import InputError
from rfexposure.units import quantities


def worked_back(keys: dict[str, Any]) -> tuple[str, dict[str, Any]] | None:
    """The key that `power` replaces, and the new keys. None for several chains, whose array gain is open.

    >>> worked_back({"eirp": "30 dBm", "gain": "3 dBi", "loss": "1 dB"})
    ('eirp', {'power': '28 dBm', 'gain': '3 dBi', 'loss': '1 dB'})
    """
    kind = next((each for each in ("eirp", "erp", "field") if each in keys), None)
    if not kind or not isinstance(keys.get("gain"), str) or "chains" in keys:
        return None
    try:
        text = keys[kind]
        mw, spread_db = (quantities.parse_field(text), None) if kind == "field" else quantities.parse_power(text)
        net_db = quantities.parse_gain(keys["gain"]) - quantities.parse_decibels(keys.get("loss", "0 dB"))
    except InputError:  # The check of the device names it, with its cell.
        return None
    eirp_dbm = physics.db_from_linear(physics.eirp_from_erp(mw) if kind == "erp" else mw) + (spread_db or 0)
    power = f"{display.plain(round(eirp_dbm - net_db, 4))} dBm"
    return kind, dict(("power", power) if key == kind else (key, each) for key, each in keys.items())
