"""The keys of a device file that set a mode's power, gain or duty cycle, and their text at a lower value."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.device.model import Device
from rfexposure.device.resolve import Member
from rfexposure.errors import KeyPath
from rfexposure.solving.edits import value_at
from rfexposure.units import quantities

Quantity = Literal["power", "gain", "duty"]

_DUTY_DIGITS = 2
_NOUNS = {"eirp": "EIRP", "erp": "ERP", "field": "field strength"}


def duty_at(step: int, digits: int) -> float:
    """The duty cycles of so many significant digits, counted down from 100% at step 0.

    >>> [duty_at(step, 2) for step in (0, -1, -90, -91)]
    [1.0, 0.99, 0.1, 0.099]
    """
    decade, rest = divmod(step, 9 * 10 ** (digits - 1))
    return float(f"{10 ** (digits - 1) + rest}e{decade - digits + 1}")


def duty_step(duty: float, digits: int) -> int:
    """The last step that is not above it.

    >>> duty_at(duty_step(0.4307, 2), 2), duty_at(duty_step(0.29, 2), 2)
    (0.43, 0.29)
    """
    mantissa, exponent = f"{duty:.11e}".replace(".", "").split("e")
    lowest: int = 10 ** (digits - 1)
    return int(exponent) * 9 * lowest + int(mantissa[:digits]) - lowest


class Knob(NamedTuple):
    """One figure as it is written. Several modes can share it."""

    quantity: Quantity
    path: KeyPath
    radio: str
    part: str  # The mode, range or scenario that it is for; empty if it is the whole radio's.
    present: float  # In decibels, or the duty cycle as a fraction.
    unit: str = ""  # All that follows the number.
    chains_db: tuple[float, ...] = ()  # For a list of gains: each one's difference from the highest.

    @property
    def noun(self) -> str:
        if self.quantity == "power":
            return _NOUNS.get(str(self.path[-1]), "power")
        return "antenna gain" if self.quantity == "gain" else "duty cycle"

    def at(self, step: int) -> float:
        """The round figures that are offered: tenths of a decibel, or two digits of a duty cycle."""
        return duty_at(step, _DUTY_DIGITS) if self.quantity == "duty" else step / 10

    def step_of(self, value: float) -> int:
        return duty_step(value, _DUTY_DIGITS) if self.quantity == "duty" else math.floor(round(value * 10, 9))

    def lowered(self, steps: int) -> float:
        """By so many steps from no change: that many tenths of a decibel, or that share of the duty cycle."""
        if self.quantity == "duty":
            return duty_at(duty_step(self.present * self.at(-steps), 6), 6)
        return display.rounded_down(self.present - steps / 10, 3)

    def share(self, value: float) -> float:
        """Of the present EIRP."""
        return value / self.present if self.quantity == "duty" else physics.linear_from_db(value - self.present)

    def text(self, value: float) -> str:
        return display.percent(value) if self.quantity == "duty" else f"{display.plain(value)}{self.unit}"

    def changes(self, value: float) -> dict[KeyPath, str]:
        if not self.chains_db:
            return {self.path: self.text(value)}
        values = (display.rounded_down(value + each, 3) for each in self.chains_db)
        return {(*self.path, index): self.text(each) for index, each in enumerate(values)}


def knobs_of(device: Device, member: Member, emission: Emission, quantity: Quantity) -> list[Knob]:
    """None for a reading or a reported SAR, which no such key changes, nor for the gain of a dish."""
    written = emission.as_written or emission
    if not written.stated_mw:
        return []
    if quantity == "gain":
        return [] if emission.dish else list(_gains(device, member, written))
    key = "duty" if quantity == "duty" else written.kind
    path, part = _place(member, written, key)
    if quantity == "duty":
        return [Knob(quantity, path, member.id, part, written.duty)]
    present, unit = physics.db_from_linear(written.stated_mw), " dBm"
    if key == "field":
        unit = f" dBuV/m at {display.plain(quantities.parse_reading(written.stated).distance_cm / 100)} m"
        present -= physics.db_from_linear(quantities.parse_field(f"0{unit}"))
    elif (spread_db := quantities.parse_power(written.stated).tolerance_db) is not None:
        share = display.percent(physics.linear_from_db(spread_db) - 1)
        unit = f" dBm ± {share}" if "%" in written.stated else f"±{display.plain(spread_db)} dBm"
    return [Knob(quantity, path, member.id, part, present, unit)]


def _place(member: Member, written: Emission, key: str) -> tuple[KeyPath, str]:
    """The radio's default if the mode takes that, and otherwise the mode's own key."""
    modes = member.radio.modes
    if not modes or (getattr(member.radio, key) and not getattr(modes[int(written.path[3])], key)):
        return ("radios", member.id, key), ""
    return (*written.path, key), written.name * (len(modes) > 1)


def _gains(device: Device, member: Member, written: Emission) -> Iterator[Knob]:
    antenna = member.radio.antenna
    if member.overrides and (gain := value_at(device, (*member.path, "gain"))):
        number = int(member.path[1])
        scenario = value_at(device, ("scenarios", number, "name")) or f"Scenario {number + 1}"
        yield _gain((*member.path, "gain"), member.id, scenario, gain)
    elif antenna and isinstance(antenna.gain, dict):
        low, high = written.span or (0, 0)
        for key, gain in antenna.gain.items():
            if (span := quantities.parse_frequency(key)).low_mhz <= high and low <= span.high_mhz:
                yield _gain(("radios", member.id, "antenna", "gain", key), member.id, key, gain)
    elif antenna and isinstance(antenna.gain, str | list):
        yield _gain(("radios", member.id, "antenna", "gain"), member.id, "", antenna.gain)
    elif written.kind == "power" and written.gains_dbi:
        path, part = _place(member, written, "gain")
        yield _gain(path, member.id, part, value_at(device, path))


def _gain(path: KeyPath, radio: str, part: str, gain: str | list[str]) -> Knob:
    if isinstance(gain, str):
        return Knob("gain", path, radio, part, quantities.parse_gain(gain), " dBi")
    highest = max(gains := list(map(quantities.parse_gain, gain)))
    return Knob("gain", path, radio, part, highest, " dBi", tuple(each - highest for each in gains))
