"""A report's separate table of tune-up powers, for the modes that it evaluates at a lower power."""

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rfexposure import display, physics
from rfexposure.errors import InputError
from rfexposure.notes import Remark
from rfexposure.readers.tables.around import TableMode
from rfexposure.readers.tables.listing import Listing
from rfexposure.readers.tables.safe_reading import RowReader
from rfexposure.units import quantities

_ROUNDING_DB = 0.05
_SAME_BAND = 1.25  # Frequencies within this ratio of each other.

TuneUps = dict[str, list[dict[str, Any]]]  # The keys of each row, by its name without spaces or case.


def tune_ups_in(listings: Sequence[Listing]) -> TuneUps:
    found: TuneUps = {}
    for listing in listings:
        reader = RowReader(listing, (), hides_percent=False)
        for entry in listing.entries:
            with contextlib.suppress(InputError):  # The table is reported as passed over.
                keys = reader.read(entry).keys
                if "power" in keys and ("tolerance" in keys or _is_tuned(listing)):
                    found.setdefault(_folded(listing.label(entry, "band", "mode")), []).append(keys)
    return found


def add_tune_ups(tune_ups: TuneUps, listing: Listing, modes: Sequence[TableMode]) -> Iterator[Remark]:
    if not tune_ups or _is_tuned(listing):
        return
    raised = []
    for mode in (mode for mode in modes if "power" in mode.keys):
        rows = tune_ups.get(_folded(listing.label(mode.entry, "band", "mode")), [])
        try:
            own_dbm = _highest_dbm(mode.keys)
            highest_dbm = max((_highest_dbm(row) for row in rows if _same_band(row, mode.keys)), default=own_dbm)
        except InputError:  # A figure out of range is refused with its cell, once the device is built.
            continue
        if highest_dbm > own_dbm + _ROUNDING_DB:
            mode.keys.pop("tolerance", None)
            mode.keys["power"] = f"{display.plain(round(highest_dbm, 4))} dBm"
            raised.append(mode.keys.get("name", "a row"))
    if raised:
        message = (
            f"The table of tune-up powers is higher, and is used for {display.listed(list(dict.fromkeys(raised)))}."
        )
        yield Remark("columns-disagree", "warning", message)


def _is_tuned(listing: Listing) -> bool:
    return any(column.has("tuneup") for column in listing.of("power"))


def _folded(name: str) -> str:
    return re.sub(r"[\W_]|^ieee", "", name.casefold())


def _highest_dbm(keys: Mapping[str, Any]) -> float:
    power_mw, _ = quantities.parse_power(keys["power"])
    return physics.db_from_linear(power_mw) + quantities.parse_tolerance(keys.get("tolerance", "0 dB"))


def _same_band(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    if "frequency" not in one or "frequency" not in other:
        return True
    low, high = sorted(quantities.parse_frequency(keys["frequency"]).low_mhz for keys in (one, other))
    return high < low * _SAME_BAND
